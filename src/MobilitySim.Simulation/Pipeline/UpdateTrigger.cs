using MobilitySim.Simulation.Policies;
using MobilitySim.Simulation.Scenarios;
using MobilitySim.Simulation.Settings;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Asks the scenario's rule whether an update is due, and adds the heights' own period.</summary>
internal sealed class UpdateTrigger(Scenario scenario) : IStage<TrackedFrame, TriggeredFrame>
{
    private readonly IUpdateRule _rule = IUpdateRule.For(scenario);
    private TickResult? _previous;

    /// <summary>Closes the loop for rules that watch what was achieved.</summary>
    public void Observe(TickResult result) => _previous = result;

    public TriggeredFrame Step(TrackedFrame frame)
    {
        UpdateCall? call = _rule.Check(frame, _previous);
        call = frame.Tick.Index == 0 && call is not null ? call with { Cause = UpdateCause.Start } : call;
        HeightSettings heights = scenario.Settings.Heights;
        bool heightsAreDue = heights.Control == HeightControl.Optimize && (heights.Period?.IsDue(frame.Tick.Index, scenario.Tick) ?? call is not null);
        return new TriggeredFrame(frame, call ?? (heightsAreDue ? new UpdateCall(UpdateCause.Heights, TimeSpan.Zero) : null), heightsAreDue);
    }
}
