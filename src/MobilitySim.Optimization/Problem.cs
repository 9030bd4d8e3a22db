using MobilitySim.Radio;

namespace MobilitySim.Optimization;

/// <summary>
/// Choose each UAV's station, within the antenna limit, to maximise the least UAV SINR under MMSE beams,
/// with every ground user at <paramref name="GroundSinrTarget"/> (linear) or above. Under a scheduler, it is the least rate with the
/// UAVs' shares counted.
/// </summary>
internal sealed record Problem(Uplink Uplink, double GroundSinrTarget)
{
    public bool HasScheduler => Uplink.Access.Cells is not null;

    /// <summary>Null if the heights are fixed.</summary>
    public HeightFreedom? Heights { get; init; }

    /// <summary>The association now in force, for solvers that weigh the cost of changing it.</summary>
    public int[]? InForce { get; init; }

    /// <summary>
    /// Draws of the channel over the coming period, for solvers that look ahead. A UAV with no gain in one is off the air
    /// then.
    /// </summary>
    public IReadOnlyList<Uplink> Forecast { get; init; } = [];
}
