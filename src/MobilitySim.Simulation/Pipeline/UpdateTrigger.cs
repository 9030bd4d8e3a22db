using MobilitySim.Optimization;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Policies;
using MobilitySim.Simulation.Scenarios;
using MobilitySim.Simulation.Settings;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Asks the rule in force whether an update is due, follows the user's controls, and adds the heights' own period.</summary>
internal sealed class UpdateTrigger : IStage<TrackedFrame, TriggeredFrame>
{
    private readonly Scenario _scenario;
    private IUpdateRule _rule;
    private A3Rule? _a3;
    private SolverKind _solver;
    private TimeSpan _heldFor;
    private TickResult? _previous;

    public UpdateTrigger(Scenario scenario)
    {
        _scenario = scenario;
        _rule = scenario.Plugins.Rule?.Invoke()
            ?? (
                scenario.Settings.Trigger.Kind == TriggerKind.Period
                    ? new PeriodRule(scenario.Settings.Optimizer.Period, scenario.Tick)
                    : new EventRule(scenario)
            );
        Follow(new SolverChanged(scenario.Settings.Optimizer.Solver));
    }

    /// <summary>Closes the loop for rules that watch what was achieved.</summary>
    public void Observe(TickResult result) => _previous = result;

    public TriggeredFrame Step(TrackedFrame frame)
    {
        bool isAsked = false;
        foreach (LiveEvent happened in frame.World.Fleet.Events)
        {
            isAsked |= Follow(happened);
        }

        UpdateCall? call = (_a3 ?? _rule).Check(frame, _previous)
            ?? (isAsked ? new UpdateCall(UpdateCause.Manual, _heldFor) : null);
        call = frame.Tick.Index == 0 && call is not null ? call with { Cause = UpdateCause.Start } : call;
        _heldFor = call?.HeldFor ?? _heldFor;
        HeightSettings heights = _scenario.Settings.Heights;
        bool heightsAreDue =
            heights.Control == HeightControl.Optimize
            && (heights.Period?.IsDue(frame.Tick.Index, _scenario.Tick) ?? call is not null);
        return new TriggeredFrame(
            frame,
            call ?? (heightsAreDue ? new UpdateCall(UpdateCause.Heights, TimeSpan.Zero) : null),
            heightsAreDue,
            _solver
        );
    }

    /// <summary>Returns whether the event calls for an update at once.</summary>
    private bool Follow(LiveEvent happened)
    {
        if (happened is PeriodChanged change)
        {
            _rule = new PeriodRule(change.Period, _scenario.Tick);
        }
        else if (happened is SolverChanged(SolverKind solver))
        {
            (_solver, _a3) = (solver, solver == SolverKind.A3 ? new A3Rule(_scenario) : null);
        }

        return happened is SolverChanged or OptimiseNow;
    }
}
