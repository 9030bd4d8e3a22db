namespace MobilitySim.Trajectories.Cleaning;

/// <summary>Fills in heights that come on only some fixes, as from a barometer that is slower than the receiver.</summary>
internal static class HeightGaps
{
    public const string Remedy = "filled in from the nearest that have one";

    private const double LargestM = 1e5;

    public static bool IsKnown(Fix fix) => Math.Abs(fix.AltitudeM) <= LargestM;

    /// <summary>
    /// Returns how many were filled in. The track must have a height. Before its first and after its last, the path is level.
    /// </summary>
    public static int Fill(Track track)
    {
        List<Fix> fixes = track.Fixes;
        int missingCount = fixes.Count(fix => !IsKnown(fix));
        if (missingCount == 0)
        {
            return 0;
        }

        IEnumerable<int> indices = Enumerable.Range(0, fixes.Count);
        int[] order = [.. track.MayBeShuffled ? indices.OrderBy(index => fixes[index].TimeS) : indices];
        int[] known = [.. indices.Where(place => IsKnown(fixes[order[place]]))];
        Level(fixes, order.AsSpan(..known[0]), fixes[order[known[0]]].AltitudeM);
        Level(fixes, order.AsSpan(known[^1]..), fixes[order[known[^1]]].AltitudeM);
        foreach ((int first, int last) in known.Zip(known.Skip(1)).Where(pair => pair.Second > pair.First + 1))
        {
            Bridge(track, order[first..(last + 1)]);
        }

        return missingCount;
    }

    /// <summary>Gives the timed fixes that lack a height one from these, which have a time and a height but no place.</summary>
    public static void FillFrom(Track track, List<Fix> heights)
    {
        Track merged = track with { Fixes = [.. track.Fixes, .. heights], MayBeShuffled = true };
        Fill(merged);
        for (int index = 0; index < track.Fixes.Count; index++)
        {
            track.Fixes[index] = merged.Fixes[index];
        }
    }

    private static void Level(List<Fix> fixes, ReadOnlySpan<int> indices, double altitudeM)
    {
        foreach (int index in indices)
        {
            fixes[index] = fixes[index] with { AltitudeM = altitudeM };
        }
    }

    /// <summary>A steady climb from the first of these fixes to the last.</summary>
    private static void Bridge(Track track, int[] indices)
    {
        Fix[] gap = Array.ConvertAll(indices, index => track.Fixes[index]);
        double[] progress = Progress(track, gap);
        for (int place = 1; place < gap.Length - 1; place++)
        {
            double share = progress[^1] > 0 ? progress[place] / progress[^1] : 0;
            track.Fixes[indices[place]] = gap[place] with { AltitudeM = double.Lerp(gap[0].AltitudeM, gap[^1].AltitudeM, share) };
        }
    }

    /// <summary>The time since the first fix or, where the times do not run on, the way from it.</summary>
    private static double[] Progress(Track track, Fix[] gap)
    {
        bool isTimed = gap[^1].TimeS > gap[0].TimeS && gap.Zip(gap.Skip(1)).All(leg => leg.Second.TimeS >= leg.First.TimeS);
        var progress = new double[gap.Length];
        for (int place = 1; place < gap.Length; place++)
        {
            progress[place] = isTimed
                ? gap[place].TimeS - gap[0].TimeS
                : progress[place - 1] + track.HorizontalDistanceM(gap[place - 1], gap[place]);
        }

        return progress;
    }
}
