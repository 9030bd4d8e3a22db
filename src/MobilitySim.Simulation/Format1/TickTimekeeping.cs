using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Format1;

/// <summary>Everything waits for the next tick, and is scored there.</summary>
internal sealed class TickTimekeeping(TimeSpan tick) : Timekeeping(tick)
{
    public override TimeSpan When(TimeSpan due) => TimeSpan.FromTicks((due.Ticks + Tick.Ticks - 1) / Tick.Ticks * Tick.Ticks);

    public override Cadence Checks(Duration period) => new(Tick, this);

    public override ITurns Measurements(Duration period) => Checks(period);

    public override SpreadInstants ScoredInstants(RandomStream random) => new(Tick, Start: 0, Step: 0);

    public override double ConnectedShare(TimeSpan stillInterrupted) => 1 - Math.Clamp(stillInterrupted / Tick, 0, 1);
}
