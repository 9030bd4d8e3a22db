using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Settings;

namespace MobilitySim.Simulation.Policies;

/// <summary>A call for an update.</summary>
/// <param name="Cause">Why.</param>
/// <param name="HeldFor">How long the decision is expected to stay in force.</param>
/// <param name="Stations">Each UAV's station, by fleet index, as the rule itself has chosen, if it makes handovers.</param>
internal sealed record UpdateCall(UpdateCause Cause, TimeSpan HeldFor, IReadOnlyDictionary<int, int>? Stations = null);

/// <summary>Decides when to update. It is asked on every tick, and always calls for one on the first.</summary>
internal interface IUpdateRule
{
    /// <param name="frame">This tick.</param>
    /// <param name="previous">What the tick before achieved.</param>
    UpdateCall? Check(TrackedFrame frame, TickResult? previous);
}

/// <summary>Updates on the first tick at or after each multiple of the period.</summary>
internal sealed class PeriodRule(Period period, TimeSpan tick) : IUpdateRule
{
    public UpdateCall? Check(TrackedFrame frame, TickResult? previous) =>
        period.IsDue(frame.Tick.Index, tick) ? new UpdateCall(UpdateCause.Period, period.Length ?? tick) : null;
}
