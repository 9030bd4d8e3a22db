using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control.Triggers;

/// <summary>
/// Decides when to update. It is asked at its own times, at the other loops' events and when the UAVs in the air change; a
/// library user's is asked at every tick too. It always calls for an update at time zero.
/// </summary>
internal interface IUpdateRule
{
    /// <summary>The rule's first own time after this one; <see cref="TimeSpan.MaxValue"/> if it has none.</summary>
    TimeSpan NextCheck(TimeSpan after);

    Trigger? Check(Situation now);
}

/// <summary>Updates at each multiple of the period.</summary>
internal sealed class PeriodRule(Cadence cadence) : IUpdateRule
{
    public TimeSpan NextCheck(TimeSpan after) => cadence.Next(after);

    public Trigger? Check(Situation now) => cadence.IsDue(now.Time) ? new Trigger(UpdateCause.Period, cadence.Length) : null;
}
