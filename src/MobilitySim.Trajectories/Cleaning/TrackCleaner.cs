using MobilitySim.Input;

namespace MobilitySim.Trajectories.Cleaning;

/// <summary>
/// The one step that every decoded track passes. What comes out has rising times, possible speeds, and heights above
/// the ground, and the file's warnings say what it took to get there.
/// </summary>
internal static class TrackCleaner
{
    private const double ShortestLongGapS = 10,
        LongGapInUsualSteps = 20;

    public static TrackFile Clean(TrackFile file, ReadOptions options)
    {
        file = Joins.Apply(file, options);
        if (file.Tracks.Count > TrackFile.MostTracks)
        {
            throw TooMany(file, file.Tracks.Count);
        }

        List<(string? Track, string Message)> warnings = [];
        CleaningLog[] logs =
        [
            .. file.Tracks.Select(
                (track, index) => new CleaningLog(file, file.Tracks.Count > 1 ? track.Name ?? $"{index}" : null, warnings)
            ),
        ];
        file = file with { Tracks = [.. file.Tracks.Zip(logs, DropMissingFixes)] };
        foreach ((Track track, CleaningLog log) in file.Tracks.Zip(logs))
        {
            PlaceholderHeights.Clear(track, mayBeSeaLevel: file.Unstated.HasFlag(Unstated.Reference), log.Warn);
            PlaceholderHeights.ClearIfAllZero(track, options);
            PlaceholderHeights.DoubtLeadingZeros(track, options, log.Warn);
        }

        file = Plausibility.Check(file, options);
        warnings.InsertRange(0, file.Warnings.Select(warning => ((string?)null, warning)));
        List<Track> cleaned =
        [
            .. file
                .Tracks.Zip(logs)
                .Where(pair => pair.First.Fixes.Count > 0)
                .SelectMany(pair => Clean(pair.First, options, pair.Second)),
        ];
        if (cleaned.Count == 0)
        {
            throw new BadInputException(
                file.Name,
                string.Join(
                    "; ",
                    [
                        $"has no usable positions. Read as {file.Format}, it holds {file.Source}",
                        .. CleaningLog.Summarise(warnings),
                    ]
                )
            );
        }

        return cleaned.Count <= TrackFile.MostTracks
            ? file with
            {
                Tracks = cleaned,
                Warnings = CleaningLog.Summarise(warnings),
            }
            : throw TooMany(file, cleaned.Count);
    }

    private static IEnumerable<Track> Clean(Track track, ReadOptions options, CleaningLog log)
    {
        track = Altitudes.Fill(track, options, log);
        List<Track> pieces = Timing.HasUsableTimes(track, log) ? Timing.Order(track, log) : [Timing.Fly(track, options, log)];
        foreach (Track piece in pieces)
        {
            Jumps.Remove(piece, options.MaxSpeedMps, log);
            ReportGaps(piece, log);
            yield return Altitudes.Ground(piece, options, log);
        }
    }

    private static BadInputException TooMany(TrackFile file, int count) =>
        new(file.Name, $"has {count:N0} tracks, more than the limit of {TrackFile.MostTracks:N0}");

    private static Track DropMissingFixes(Track track, CleaningLog log)
    {
        // In local coordinates, 0, 0 is a place like any other.
        int dropped =
            track.RecordsWithoutFix
            + track.Fixes.RemoveAll(fix =>
                track.IsGeographic
                    ? !fix.HasPlace
                    : !(
                        Math.Abs(fix.North) <= Tables.Coordinates.LargestLocalM
                        && Math.Abs(fix.East) <= Tables.Coordinates.LargestLocalM
                    )
            );
        log.Dropped(dropped, "with no fix");
        return track with { FixesRead = track.Fixes.Count };
    }

    private static void ReportGaps(Track track, CleaningLog log)
    {
        // Waypoints are far apart by nature; only a log that is otherwise dense has gaps.
        double[] stepsS = [.. track.Fixes.Zip(track.Fixes.Skip(1), (from, to) => to.TimeS - from.TimeS).Order()];
        if (stepsS.Length == 0 || track.IsPlanned)
        {
            return;
        }

        double longS = Math.Max(ShortestLongGapS, LongGapInUsualSteps * stepsS[stepsS.Length / 2]);
        if (stepsS[^1] > longS)
        {
            log.Warn(
                $"{Wording.Count(stepsS.Count(stepS => stepS > longS), "gap")} in the record, "
                    + $"up to {stepsS[^1]:0.#} s, flown in a straight line"
            );
        }
    }
}
