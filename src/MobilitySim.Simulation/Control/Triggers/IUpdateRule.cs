using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control.Triggers;

/// <summary>What a rule may look at.</summary>
/// <param name="Time">Now.</param>
/// <param name="StartsTick">Whether now is a tick's own time.</param>
/// <param name="Flying">The UAVs in the air, in fleet order.</param>
/// <param name="InForce">The last update whose association took effect.</param>
/// <param name="KnowledgeAt">Asks the tracker.</param>
/// <param name="ReportAt">Asks what the links achieve; null before they have achieved anything.</param>
internal sealed record Situation(
    TimeSpan Time,
    bool StartsTick,
    UavState[] Flying,
    Update? InForce,
    Func<TimeSpan, Knowledge> KnowledgeAt,
    Func<TimeSpan, LinkReport?> ReportAt
)
{
    public Knowledge Knowledge() => KnowledgeAt(Time);
}

/// <summary>A call for an update.</summary>
/// <param name="Cause">Why.</param>
/// <param name="HeldFor">How long the decision is expected to stay in force.</param>
/// <param name="Stations">Each UAV's station, by fleet index, as the rule itself has chosen, if it makes handovers.</param>
internal sealed record UpdateCall(UpdateCause Cause, TimeSpan HeldFor, IReadOnlyDictionary<int, int>? Stations = null);

/// <summary>
/// Decides when to update. It is asked at its own times, at the other loops' events and when the UAVs in the air change; a
/// library user's is asked at every tick too. It always calls for an update at time zero.
/// </summary>
internal interface IUpdateRule
{
    /// <summary>The rule's first own time after this one; <see cref="TimeSpan.MaxValue"/> if it has none.</summary>
    TimeSpan NextCheck(TimeSpan after);

    UpdateCall? Check(Situation now);
}

/// <summary>Updates at each multiple of the period.</summary>
internal sealed class PeriodRule(Cadence cadence) : IUpdateRule
{
    public TimeSpan NextCheck(TimeSpan after) => cadence.Next(after);

    public UpdateCall? Check(Situation now) =>
        cadence.IsDue(now.Time) ? new UpdateCall(UpdateCause.Period, cadence.Length) : null;
}
