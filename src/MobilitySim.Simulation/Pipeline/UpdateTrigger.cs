using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Calls for an update on the first tick, and on the first tick at or after each multiple of the period.</summary>
internal sealed class UpdateTrigger(Scenario scenario) : IStage<TrackedFrame, TriggeredFrame>
{
    public TriggeredFrame Step(TrackedFrame frame) => new(
        frame,
        frame.Tick.Index == 0 ? UpdateCause.Start : scenario.Settings.Optimizer.Period.IsDue(frame.Tick.Index, scenario.Tick) ? UpdateCause.Period : null);
}
