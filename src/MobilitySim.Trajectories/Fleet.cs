using MobilitySim.Input;

namespace MobilitySim.Trajectories;

/// <summary>How the clocks of several files are lined up.</summary>
internal enum Alignment
{
    /// <summary>Each recorded file starts at zero. Times written for a simulation stand as written.</summary>
    Start,

    /// <summary>By the date and time in each file.</summary>
    Clock,
}

/// <summary>Puts the tracks of several files on one clock and into one local frame.</summary>
internal static class Fleet
{
    /// <param name="files">Cleaned files.</param>
    /// <param name="frame">Needed if any track is geographic.</param>
    /// <param name="alignment">How the files' clocks are lined up.</param>
    /// <param name="offsetsS">A delay for each file; missing ones are zero.</param>
    /// <param name="notes">Receives what the user should know.</param>
    public static Trajectory[] Assemble(
        IReadOnlyList<TrackFile> files,
        LocalFrame? frame,
        Alignment alignment,
        IReadOnlyList<double> offsetsS,
        ICollection<string> notes
    )
    {
        var members = files
            .SelectMany(
                (file, index) =>
                    Flyable(file, notes)
                        .Select(track =>
                            (
                                File: file,
                                Track: track,
                                ShiftS: ClockShiftS(file, track, alignment) + offsetsS.ElementAtOrDefault(index)
                            )
                        )
            )
            .ToList();
        if (members.Count > TrackFile.MostTracks)
        {
            throw new BadInputException(
                files[^1].Name,
                $"brings the fleet to {members.Count:N0} UAVs, more than the limit of {TrackFile.MostTracks:N0}"
            );
        }

        if (alignment == Alignment.Clock && files.Count > 1 && offsetsS.Count == 0)
        {
            NoteZones(files, notes);
        }

        double earliestS = members.Min(member => member.Track.Fixes[0].TimeS + member.ShiftS);
        if (Math.Abs(earliestS) > 1e-6 && alignment == Alignment.Start)
        {
            notes.Add($"The first UAV starts at {earliestS:0.###} s on the flight's clock; that is time 0 of the run.");
        }

        string[] names = UniqueNames([.. members.Select((member, index) => (member.Track.Name ?? $"{index}", member.File.Name))]);
        return
        [
            .. members.Select(
                (member, index) =>
                    new Trajectory(names[index], Localise(member.File, member.Track, member.ShiftS - earliestS, frame))
                    {
                        UtcAtZero = member.Track.UtcAt(earliestS - member.ShiftS),
                    }
            ),
        ];
    }

    /// <summary>Flies a fleet several times, each so much later than the one before. Each name ends in its copy's number.</summary>
    public static Trajectory[] Repeat(Trajectory[] fleet, int copies, double spacingS)
    {
        Trajectory Copy(Trajectory original, int copy)
        {
            Waypoint Later(Waypoint point) => point with { TimeS = Math.Round(point.TimeS + (copy * spacingS), 6) };
            return new Trajectory($"{original.Name}-{copy + 1}", [.. original.Waypoints.Select(Later)])
            {
                UtcAtZero = original.UtcAtZero,
            };
        }

        return [.. Enumerable.Range(0, copies).SelectMany(copy => fleet.Select(original => Copy(original, copy)))];
    }

    /// <summary>A clock that names no zone is taken as UTC, which may be hours off.</summary>
    private static void NoteZones(IReadOnlyList<TrackFile> files, ICollection<string> notes)
    {
        const double ShortestZoneS = 1800;
        static double StartS(TrackFile file) =>
            file.Tracks.Min(track => track.UnixTimeAtZeroS + track.Fixes[0].TimeS) ?? double.NaN;

        double earliestS = files.Select(StartS).Where(double.IsFinite).DefaultIfEmpty().Min();
        foreach (TrackFile file in files)
        {
            double lateS = StartS(file) - earliestS;
            string? doubt =
                file.Tracks.Any(track => track.HasLocalClock) ? "its clock names no zone, and is taken as UTC"
                : lateS >= ShortestZoneS ? "it or another file may be in local time"
                : null;
            if (doubt is not null)
            {
                notes.Add(
                    $"{file.Name}: starts {lateS:0.###} s after the first, but {doubt}; correct that with an --offset "
                        + "for each file."
                );
            }
        }
    }

    private static List<Track> Flyable(TrackFile file, ICollection<string> notes)
    {
        List<Track> tracks = [.. file.Tracks.Where(track => track.DurationS >= Track.ShortestS)];
        if (tracks.Count == 0 && file.Tracks.Count > 0)
        {
            throw new BadInputException(
                file.Name,
                "has no track that lasts any time; a UAV needs two positions at different times, even to hover"
            );
        }

        if (tracks.Count < file.Tracks.Count)
        {
            notes.Add($"{file.Name}: left out {Wording.Count(file.Tracks.Count - tracks.Count, "track")} of a single position.");
        }

        return tracks;
    }

    private static double ClockShiftS(TrackFile file, Track track, Alignment alignment) =>
        alignment == Alignment.Clock
            ? track.UnixTimeAtZeroS
                ?? throw new BadInputException(
                    file.Name,
                    "gives no date and time, so it cannot be aligned by clock; use --offset"
                )
        : track.IsOnScenarioClock ? 0
        : -file.Tracks.Where(other => !other.IsOnScenarioClock).Min(other => other.Fixes[0].TimeS);

    private static Waypoint[] Localise(TrackFile file, Track track, double shiftS, LocalFrame? frame)
    {
        var waypoints = track.Fixes.Select(fix =>
        {
            (double x, double y) =
                !track.IsGeographic ? (fix.East, fix.North)
                : frame is not null && frame.Reaches(fix.Geo) ? frame.ToLocal(fix.Geo)
                : throw new BadInputException(
                    file.Name,
                    $"the position {fix.North:0.#####}, {fix.East:0.#####} "
                        + $"is more than {LocalFrame.ReachM / 1000:N0} km from the network's origin"
                );

            // Unix times carry only microseconds; rounding there makes them equal to the same times counted from zero.
            return new Waypoint(Math.Round(fix.TimeS + shiftS, 6) + 0.0, x, y, Math.Max(0, fix.AltitudeM));
        });
        return [.. waypoints.DistinctBy(waypoint => waypoint.TimeS)];
    }

    private static string Stem(string fileName) =>
        Path.GetFileNameWithoutExtension(fileName.Replace(TrackFile.BuiltInPrefix, "", StringComparison.Ordinal));

    /// <summary>Where two files use one name, the file's name goes before it.</summary>
    private static string[] UniqueNames((string Name, string File)[] wanted)
    {
        string[] qualified =
        [
            .. wanted.Select(one =>
                wanted.Count(other => other.Name == one.Name) > 1 ? $"{Stem(one.File)}/{one.Name}" : one.Name
            ),
        ];
        return [.. qualified.Select((name, index) => qualified.Count(other => other == name) > 1 ? $"{name}/{index}" : name)];
    }
}
