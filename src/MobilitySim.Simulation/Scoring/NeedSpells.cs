namespace MobilitySim.Simulation.Scoring;

/// <summary>
/// Follows each UAV's spells under the need. A spell is an unbroken run of ticks on which one UAV's rate is under it, so it ends
/// on a tick that meets the need, or that has no row of that UAV.
/// </summary>
internal sealed class NeedSpells(double? needKbps)
{
    private readonly Dictionary<int, (long LastTickIndex, long Ticks)> _latestByUav = [];

    /// <summary>Null without a need, and until some UAV flies.</summary>
    public long? LongestTicks { get; private set; }

    /// <summary>Takes rows in the order of time.</summary>
    /// <returns>How many ticks the UAV's spell has lasted, with this one. 0 if it is not under the need.</returns>
    public long Add(long tickIndex, in UavResult uav)
    {
        if (needKbps is null)
        {
            return 0;
        }

        long ticks = uav.RateKbps < needKbps ? Lengthen(tickIndex, uav.Uav) : 0;
        LongestTicks = Math.Max(LongestTicks ?? 0, ticks);
        return ticks;
    }

    private long Lengthen(long tickIndex, int uav)
    {
        (long lastTickIndex, long ticksBefore) = _latestByUav.GetValueOrDefault(uav);
        long ticks = lastTickIndex == tickIndex - 1 ? ticksBefore + 1 : 1;
        _latestByUav[uav] = (tickIndex, ticks);
        return ticks;
    }
}
