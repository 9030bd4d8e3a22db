using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control.Triggers;

/// <summary>Updates at the start, and at each turn of the update clock.</summary>
internal sealed class PeriodRule(Cadence clock) : IUpdateRule
{
    public TimeSpan NextCheck(TimeSpan after) => clock.Next(after);

    public Trigger? Check(Situation now) =>
        clock.IsDue(now.Time) ? new Trigger(UpdateCause.Period, HoldLeft(now.Time) ?? clock.Length) : null;

    /// <summary>A clock that starts with the flight always expects a whole period, as the runs stored with it do.</summary>
    public TimeSpan? HoldLeft(TimeSpan now) => clock.Lead > TimeSpan.Zero ? clock.Next(now) - now : null;
}
