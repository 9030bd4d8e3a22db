namespace MobilitySim.Trajectories.Cleaning;

/// <summary>Drops positions that no aircraft could have reached.</summary>
internal static class Jumps
{
    // A receiver's ordinary scatter, which at a high logging rate would look like any speed at all.
    private const double ScatterM = 30;
    private const double LargestDroppedShare = 0.25;

    public static bool IsReachable(double distanceM, double timeS, double maxSpeedMps) =>
        distanceM <= ScatterM + (maxSpeedMps * timeS);

    /// <summary>Trusts the longest stretch without a jump, and works outwards from it.</summary>
    public static void Remove(Track track, double maxSpeedMps, CleaningLog log)
    {
        List<Fix> fixes = track.Fixes;
        bool Reachable(int from, int to) =>
            IsReachable(track.DistanceM(fixes[from], fixes[to]), Math.Abs(fixes[to].TimeS - fixes[from].TimeS), maxSpeedMps);

        int anchor = 0,
            longest = 0,
            firstJump = 0;
        for (int index = 1, start = 0; index <= fixes.Count; index++)
        {
            if (index == fixes.Count || !Reachable(index - 1, index))
            {
                (anchor, longest) = index - start > longest ? (start, index - start) : (anchor, longest);
                firstJump = firstJump == 0 ? index : firstJump;
                start = index;
            }
        }

        if (longest == fixes.Count)
        {
            return;
        }

        var isKept = new bool[fixes.Count];
        foreach (int direction in (ReadOnlySpan<int>)[-1, 1])
        {
            for (int index = anchor, trusted = anchor; index >= 0 && index < fixes.Count; index += direction)
            {
                isKept[index] = Reachable(trusted, index);
                trusted = isKept[index] ? index : trusted;
            }
        }

        List<Fix> kept = [.. fixes.Where((_, index) => isKept[index])];
        if (fixes.Count - kept.Count > LargestDroppedShare * fixes.Count)
        {
            (Fix from, Fix to) = (fixes[firstJump - 1], fixes[firstJump]);
            throw log.Refuse(
                to,
                $"moves {track.DistanceM(from, to):N0} m in {to.TimeS - from.TimeS:G3} s, "
                    + "and too many positions are like that to drop them. Check the units (--unit), "
                    + $"name a column of UAVs (--column uav=HEADER), or raise Flight:MaxSpeedMps from {maxSpeedMps}"
            );
        }

        log.Dropped(fixes.Count - kept.Count, $"that would take more than {maxSpeedMps} m/s to reach");
        fixes.Clear();
        fixes.AddRange(kept);
    }
}
