namespace MobilitySim.Trajectories.Cleaning;

/// <summary>Joins the lines of a map that are one flight, drawn in pieces for their colours or flight modes.</summary>
internal static class Joins
{
    private const double SamePlaceM = 1;

    // Pieces of a log that share no point lie one sample apart.
    private const int FewestSamples = 5;
    private const double LongestSampleM = 30;
    private const double LongestSampleS = 5;

    public static TrackFile Apply(TrackFile file, ReadOptions options)
    {
        if (!file.Unstated.HasFlag(Unstated.Pieces) || options.Lines == Lines.Separate)
        {
            return file;
        }

        List<Track> pieces = WithoutShadows([.. file.Tracks.Where(track => track.Fixes.Count > 0)], out int shadowCount);
        List<Track> joined = [];
        List<Track> lastPieces = [];
        foreach (Track piece in pieces)
        {
            int index = lastPieces.FindLastIndex(last => Continues(last, piece, options.Lines == Lines.Join));
            if (index >= 0)
            {
                joined[index].Fixes.AddRange(piece.Fixes.Skip(Repeats(joined[index].Fixes[^1], piece.Fixes[0]) ? 1 : 0));
                lastPieces[index] = piece;
            }
            else if (joined.Count < TrackFile.MostTracks)
            {
                joined.Add(piece with { Fixes = [.. piece.Fixes] });
                lastPieces.Add(piece);
            }
            else
            {
                // Too many either way, which the cleaner refuses.
                return file;
            }
        }

        if (joined.Count == pieces.Count && shadowCount == 0)
        {
            return file;
        }

        string shadows = shadowCount > 0 ? ", without their shadows on the ground" : "";
        string flights = joined.Count == 1 ? "one flight" : $"{joined.Count:N0} flights";
        return (file with { Tracks = joined }).Warning(
            $"{pieces.Count + shadowCount:N0} lines are taken as {flights}{shadows} (change with --lines separate)"
        );
    }

    private static List<Track> WithoutShadows(List<Track> lines, out int shadowCount)
    {
        static (GeoPoint, GeoPoint, int) Outline(Track line) => (line.Fixes[0].Geo, line.Fixes[^1].Geo, line.Fixes.Count);

        HashSet<(GeoPoint, GeoPoint, int)> inAir = [.. lines.Where(line => line.HasAltitudes).Select(Outline)];
        shadowCount = lines.RemoveAll(line => !line.HasAltitudes && inAir.Contains(Outline(line)));
        return lines;
    }

    private static bool Repeats(Fix end, Fix start) => end with { Line = 0 } == start with { Line = 0 };

    private static bool Continues(Track before, Track next, bool isWanted)
    {
        (Fix end, Fix start) = (before.Fixes[^1], next.Fixes[0]);
        bool isAlike = before.AltitudeReference == next.AltitudeReference && double.IsNaN(end.TimeS) == double.IsNaN(start.TimeS);
        if (!isAlike || isWanted)
        {
            return isAlike;
        }

        bool isTimed = double.IsFinite(end.TimeS);
        double gapM = before.KnownDistanceM(end, start);
        double reachM = Math.Max(SamePlaceM, 2 * Math.Max(SampleM(before, ^2), SampleM(next, 0)));
        if (!(gapM <= reachM) || before.HasAltitudes != next.HasAltitudes)
        {
            return false;
        }

        return isTimed ? start.TimeS - end.TimeS is >= 0 and <= LongestSampleS : !IsRoundTrip(before);
    }

    /// <summary>The length of one step of a recorded line, and 0 for a drawn one.</summary>
    private static double SampleM(Track line, Index step)
    {
        if (line.Fixes.Count < FewestSamples)
        {
            return 0;
        }

        int index = step.GetOffset(line.Fixes.Count);
        double stepM = line.HorizontalDistanceM(line.Fixes[index], line.Fixes[index + 1]);
        return stepM <= LongestSampleM ? stepM : 0;
    }

    /// <summary>The UAVs of one depot each end where the next begins.</summary>
    private static bool IsRoundTrip(Track line)
    {
        double FromStartM(Fix fix) => line.HorizontalDistanceM(line.Fixes[0], fix);
        return FromStartM(line.Fixes[^1]) <= SamePlaceM && line.Fixes.Max(FromStartM) > LongestSampleM;
    }
}
