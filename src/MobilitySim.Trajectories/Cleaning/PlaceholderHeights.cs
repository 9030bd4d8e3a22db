using System.Runtime.InteropServices;

namespace MobilitySim.Trajectories.Cleaning;

/// <summary>Finds the numbers that programs write for a height that they do not know.</summary>
internal static class PlaceholderHeights
{
    private const double ShortestLeapM = 20;
    private const double TimesNextStep = 5;
    private const int FewestSamples = 10;
    private const double LongestSampleM = 30;

    // A plan may rise straight up from 0, but seldom beyond the first of these, and never beyond the second.
    private const double UsualTakeOffM = 150;
    private const double HighestTakeOffM = 500;

    // Remote ID writes the first. The others are the ends of a field's range.
    private static readonly double[] Marks = [-1000, -999, -999.9, -9999, -99999, -32768, 9999, 32767, 65535, 99999];

    /// <summary>
    /// Makes them unknown. A receiver writes 0 until it has a fix, so that counts too if the next height is a leap away.
    /// </summary>
    public static void Clear(Track track, bool mayBeSeaLevel, Action<string> warn)
    {
        Span<Fix> fixes = CollectionsMarshal.AsSpan(track.Fixes);
        bool doubtsZero = mayBeSeaLevel || track.AltitudeReference == AltitudeReference.SeaLevel;
        SortedSet<double> cleared = [];
        for (int start = 0, end; start < fixes.Length; start = end)
        {
            double heightM = fixes[start].AltitudeM;
            end = start + 1;
            while (end < fixes.Length && fixes[end].AltitudeM == heightM)
            {
                end++;
            }

            bool isDoubted = heightM == 0 ? doubtsZero : Math.Abs(heightM) >= 999 && Marks.Contains(heightM);
            if (isDoubted && IsCutOff(track, start, end))
            {
                cleared.Add(heightM);
                Forget(fixes[start..end]);
            }
        }

        if (cleared.Count > 0)
        {
            warn($"an altitude of {string.Join(" or ", cleared)} that the path leaps to or from is taken as unknown");
        }
    }

    /// <summary>A program that knows no altitudes may write 0 above sea level for all of them.</summary>
    public static void ClearIfAllZero(Track track, ReadOptions options)
    {
        bool isAboveSea = (options.AltitudeReference ?? track.AltitudeReference) == AltitudeReference.SeaLevel;
        bool knowsGround = (options.GroundElevationM ?? track.GroundElevationM) is not null;
        if (isAboveSea && !knowsGround && track.Fixes.TrueForAll(fix => fix.AltitudeM is 0 or double.NaN))
        {
            Forget(CollectionsMarshal.AsSpan(track.Fixes));
        }
    }

    /// <summary>
    /// The first altitude above sea level becomes the ground, so a 0 there matters most. Several, before a path that stays
    /// high, are a receiver's. Others may be a take-off from the shore.
    /// </summary>
    public static void DoubtLeadingZeros(Track track, ReadOptions options, Action<string> warn)
    {
        List<Fix> fixes = track.Fixes;
        bool startsOnGround =
            track is { AltitudeReference: AltitudeReference.SeaLevel, GroundElevationM: null } && options.LeavesGroundOpen;
        int first = fixes.FindIndex(fix => Math.Abs(fix.AltitudeM) > 0);
        if (!startsOnGround || first < 1 || fixes[0].AltitudeM != 0)
        {
            return;
        }

        double leapM = fixes[first].AltitudeM;
        double stepS = Math.Abs(fixes[first].TimeS - fixes.Take(first).Last(fix => fix.AltitudeM == 0).TimeS);
        if (leapM <= UsualTakeOffM || leapM <= Speeds.FastestClimbMps * stepS)
        {
            return;
        }

        if (first > 1 && !fixes.Skip(first).Any(fix => fix.AltitudeM <= UsualTakeOffM))
        {
            Forget(CollectionsMarshal.AsSpan(fixes)[..first]);
            warn(
                $"the first altitudes of 0, before a leap to {leapM:N0} m, are taken as unknown "
                    + "(keep them with --ground-elevation 0)"
            );
        }
        else
        {
            warn(
                $"the path leaps from a first altitude of 0 to {leapM:N0} m; if that 0 stands for none, give --ground-elevation"
            );
        }
    }

    private static void Forget(Span<Fix> fixes)
    {
        foreach (ref Fix fix in fixes)
        {
            fix = fix with { AltitudeM = double.NaN };
        }
    }

    /// <summary>Whether a run of equal heights has neighbours, and is a leap away from each.</summary>
    private static bool IsCutOff(Track track, int start, int end)
    {
        bool isRun = end - start > 1;
        bool? before = Leaps(track, start, direction: -1, isRun);
        bool? after = Leaps(track, end - 1, direction: 1, isRun);
        return (before ?? after) == true && after != false;
    }

    /// <summary>Null where there is no neighbour with a height.</summary>
    private static bool? Leaps(Track track, int doubted, int direction, bool isRun)
    {
        List<Fix> fixes = track.Fixes;
        int next = NextWithHeight(fixes, doubted, direction);
        if (next < 0)
        {
            return null;
        }

        // In a small unit, every step seems a leap.
        double riseM = Math.Abs(fixes[next].AltitudeM - fixes[doubted].AltitudeM);
        int onward = NextWithHeight(fixes, next, direction);
        bool isLikeOthers =
            onward >= 0
            && Math.Abs(fixes[onward].AltitudeM - fixes[next].AltitudeM) * TimesNextStep > riseM
            && fixes[onward].AltitudeM != fixes[doubted].AltitudeM;
        return !isLikeOthers && riseM > ReachM(track, fixes[doubted], fixes[next], isRun);
    }

    /// <summary>-1 if there is none.</summary>
    private static int NextWithHeight(List<Fix> fixes, int from, int direction)
    {
        int index = from + direction;
        while ((uint)index < fixes.Count && !double.IsFinite(fixes[index].AltitudeM))
        {
            index += direction;
        }

        return index < fixes.Count ? index : -1;
    }

    /// <summary>How far an aircraft could climb or sink between a doubted height and the next.</summary>
    private static double ReachM(Track track, Fix doubted, Fix next, bool isRun)
    {
        // No path goes a kilometre underground, however long it has for that.
        if (doubted.AltitudeM < 0)
        {
            return 10 * ShortestLeapM;
        }

        double stepM = track.HorizontalDistanceM(doubted, next);
        double stepS = Math.Abs(next.TimeS - doubted.TimeS);
        bool isLog = track.Fixes.Count >= FewestSamples || doubted.AltitudeM != 0;
        if (double.IsFinite(stepS))
        {
            return (isLog ? ShortestLeapM : HighestTakeOffM) + (Speeds.FastestClimbMps * stepS);
        }

        // Without times, only a short step aside tells a recorded line from a plan that takes off.
        double leapM =
            !isLog || stepM is 0 or > LongestSampleM ? HighestTakeOffM
            : isRun ? ShortestLeapM
            : UsualTakeOffM;
        return leapM + (Speeds.FastestClimbMps * stepM / ReadOptions.UsualSpeedMps);
    }
}
