using MobilitySim.Optimization;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control.Triggers;

/// <summary>What the planner is asked for.</summary>
/// <param name="Call">Why, and for how long.</param>
/// <param name="HeightsAreDue">Whether the update chooses heights too.</param>
/// <param name="Solver">The solver in force.</param>
internal sealed record Request(UpdateCall Call, bool HeightsAreDue, SolverKind Solver);

/// <summary>Asks the rule in force whether an update is due, follows the user's controls, and adds the heights' own period.</summary>
internal sealed class UpdateTrigger
{
    private readonly Func<A3Rule> _newA3;
    private readonly Timekeeping _time;
    private readonly bool _choosesHeights;
    private readonly Cadence? _heightTurns;
    private IUpdateRule _rule;
    private A3Rule? _a3;
    private SolverKind _solver;
    private TimeSpan _heldFor;

    public UpdateTrigger(IUpdateRule rule, SolverKind solver, Func<A3Rule> newA3, HeightSettings heights, Timekeeping time)
    {
        (_rule, _newA3, _time) = (rule, newA3, time);
        _choosesHeights = heights.Control == HeightControl.Optimize;
        _heightTurns = _choosesHeights && heights.Period is Period period ? time.Every(period) : null;
        Follow(new SolverChanged(solver));
    }

    private IUpdateRule RuleInForce => _a3 ?? _rule;

    public TimeSpan NextCheck(TimeSpan after)
    {
        (TimeSpan byRule, TimeSpan forHeights) = (RuleInForce.NextCheck(after), _heightTurns?.Next(after) ?? TimeSpan.MaxValue);
        return byRule < forHeights ? byRule : forHeights;
    }

    /// <summary>Null if no update is due.</summary>
    public Request? Check(Situation now, LiveEvent[] events)
    {
        bool isAsked = false;
        foreach (LiveEvent happened in events)
        {
            isAsked |= Follow(happened);
        }

        UpdateCall? call = RuleInForce.Check(now) ?? (isAsked ? new UpdateCall(UpdateCause.Manual, _heldFor) : null);
        bool heightsAreDue = _choosesHeights && (_heightTurns?.IsDue(now.Time) ?? call is not null);
        if (call is null)
        {
            return heightsAreDue
                ? new Request(new UpdateCall(UpdateCause.Heights, _heldFor), HeightsAreDue: true, _solver)
                : null;
        }

        _heldFor = call.HeldFor;
        return new Request(now.Time == TimeSpan.Zero ? call with { Cause = UpdateCause.Start } : call, heightsAreDue, _solver);
    }

    /// <summary>Returns whether the event calls for an update at once.</summary>
    private bool Follow(LiveEvent happened)
    {
        if (happened is PeriodChanged change)
        {
            _rule = new PeriodRule(_time.Every(change.Period));
        }
        else if (happened is SolverChanged(SolverKind solver))
        {
            (_solver, _a3) = (solver, solver == SolverKind.A3 ? _newA3() : null);
        }

        return happened is SolverChanged or OptimiseNow;
    }
}
