using System.Runtime.InteropServices;

namespace MobilitySim.Trajectories.Cleaning;

/// <summary>Finds the numbers that programs write for a height that they do not know.</summary>
internal static class PlaceholderHeights
{
    private const double ShortestLeapM = 20;
    private const double FastestClimbMps = 15;
    private const double TimesNextStep = 5;
    private const int FewestSamples = 10;

    // Remote ID writes the first. The others are the ends of a field's range.
    private static readonly double[] Marks = [-1000, -999, -999.9, -9999, -99999, -32768, 9999, 32767, 65535, 99999];

    /// <summary>
    /// Makes them unknown. A receiver writes 0 until it has a fix, so that counts too if the next height is a leap away.
    /// </summary>
    public static void Clear(Track track, bool mayBeSeaLevel, CleaningLog log)
    {
        Span<Fix> fixes = CollectionsMarshal.AsSpan(track.Fixes);
        bool doubtsZero =
            (mayBeSeaLevel || track.AltitudeReference == AltitudeReference.SeaLevel) && fixes.Length >= FewestSamples;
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
            if (isDoubted && IsCutOff(fixes, start, end))
            {
                cleared.Add(heightM);
                foreach (ref Fix fix in fixes[start..end])
                {
                    fix = fix with { AltitudeM = double.NaN };
                }
            }
        }

        if (cleared.Count > 0)
        {
            log.Warn($"an altitude of {string.Join(" or ", cleared)} that the path leaps to or from is taken as unknown");
        }
    }

    /// <summary>Whether a run of equal heights has neighbours, and is a leap away from each.</summary>
    private static bool IsCutOff(Span<Fix> fixes, int start, int end)
    {
        bool? before = Leaps(fixes, start, direction: -1);
        bool? after = Leaps(fixes, end - 1, direction: 1);
        return (before ?? after) == true && after != false;
    }

    /// <summary>Null where there is no neighbour with a height.</summary>
    private static bool? Leaps(Span<Fix> fixes, int doubted, int direction)
    {
        int next = doubted + direction;
        if ((uint)next >= fixes.Length || !double.IsFinite(fixes[next].AltitudeM))
        {
            return null;
        }

        // No path goes a kilometre underground, however long it has for that. In a small unit, every step seems a leap.
        double riseM = Math.Abs(fixes[next].AltitudeM - fixes[doubted].AltitudeM);
        double onwardM =
            (uint)(next + direction) < fixes.Length ? Math.Abs(fixes[next + direction].AltitudeM - fixes[next].AltitudeM) : 0;
        double reachM = ShortestLeapM + (FastestClimbMps * Math.Abs(fixes[next].TimeS - fixes[doubted].TimeS));
        bool isLikeOthers = onwardM * TimesNextStep > riseM && fixes[next + direction].AltitudeM != fixes[doubted].AltitudeM;
        return !isLikeOthers && riseM > (fixes[doubted].AltitudeM < 0 ? 10 * ShortestLeapM : reachM);
    }
}
