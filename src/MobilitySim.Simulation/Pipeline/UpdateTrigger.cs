using MobilitySim.Simulation.Scenarios;
using MobilitySim.Simulation.Settings;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Calls for an update on the first tick, and on the first tick at or after each multiple of the period.</summary>
internal sealed class UpdateTrigger(Scenario scenario) : IStage<TrackedFrame, TriggeredFrame>
{
    public TriggeredFrame Step(TrackedFrame frame)
    {
        long index = frame.Tick.Index;
        UpdateCause? cause = index == 0 ? UpdateCause.Start : scenario.Settings.Optimizer.Period.IsDue(index, scenario.Tick) ? UpdateCause.Period : null;
        HeightSettings heights = scenario.Settings.Heights;
        bool heightsAreDue = heights.Control == HeightControl.Optimize && (heights.Period?.IsDue(index, scenario.Tick) ?? cause is not null);
        return new TriggeredFrame(frame, cause ?? (heightsAreDue ? UpdateCause.Heights : null), heightsAreDue);
    }
}
