using MobilitySim.Optimization;

namespace MobilitySim.Simulation.Exchange;

/// <summary>A call for an update.</summary>
/// <param name="Cause">Why.</param>
/// <param name="HeldFor">How long the decision is expected to stay in force.</param>
/// <param name="Stations">Each UAV's station, by fleet index, where the rule makes its own handovers.</param>
internal sealed record Trigger(UpdateCause Cause, TimeSpan HeldFor, IReadOnlyDictionary<int, int>? Stations = null)
{
    /// <summary>This and the budget are as they stand now, since a live run may change them.</summary>
    public SolverKind Solver { get; init; }

    public double GroundBudget { get; init; }

    public bool HeightsAreDue { get; init; }
}
