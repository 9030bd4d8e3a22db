using MobilitySim.Optimization;

namespace MobilitySim.Simulation.Exchange;

/// <summary>One call of the controller that did not end in a hold.</summary>
/// <param name="Time">When it was triggered, and the time of all that it knew.</param>
/// <param name="Cause">Why.</param>
/// <param name="Uavs">The fleet index of each UAV in the decision.</param>
/// <param name="Decision">The controller's answer.</param>
internal sealed record Update(TimeSpan Time, UpdateCause Cause, int[] Uavs, Decision Decision)
{
    public Solution Solution => Decision.Solution ?? throw new InvalidOperationException("An update's decision is complete.");

    /// <summary>Each UAV's command, by fleet index; null sends it back to its plan. Empty if no heights were decided.</summary>
    public IEnumerable<(int Uav, double? HeightM)> HeightCommands => Decision.HeightsM is { } heightsM ? Uavs.Zip(heightsM) : [];

    /// <summary>The beams that belong to it, by slot. Null where beams are always fresh.</summary>
    public Beam?[]? Beams { get; init; }

    /// <summary>The triggers that came while the solver was busy, and that this update answers.</summary>
    public int MergedTriggers { get; init; }
}
