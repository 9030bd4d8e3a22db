using MobilitySim.Optimization;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control.Triggers;

/// <summary>
/// Asks the rule in force whether an update is due, follows the user's controls, and adds the heights' own period.
/// </summary>
internal sealed class TriggerSchedule : ICarried
{
    private readonly Func<A3Rule> _newA3;
    private readonly Timekeeping _time;
    private readonly bool _choosesHeights;
    private readonly Cadence? _heightTurns;
    private IUpdateRule _rule;
    private A3Rule? _a3;
    private SolverKind _solver;
    private TimeSpan _heldFor;

    public TriggerSchedule(IUpdateRule rule, SolverKind solver, Func<A3Rule> newA3, HeightSettings heights, Timekeeping time)
    {
        _rule = rule;
        (_newA3, _time) = (newA3, time);
        _choosesHeights = heights.Control == HeightControl.Optimize;
        _heightTurns = _choosesHeights && heights.Period is Period period ? time.Every(period) : null;
        Follow(new SolverChanged(solver));
    }

    /// <summary>Whether updates choose the powers, which then fall due by the rule even under <c>a3</c>.</summary>
    public bool SetsPowers { get; init; }

    /// <summary>Of the update clock, which a new period keeps.</summary>
    public required double Phase { get; init; }

    private bool FollowsRule => _a3 is null || SetsPowers;

    public TimeSpan NextCheck(TimeSpan after)
    {
        TimeSpan byRule = FollowsRule ? _rule.NextCheck(after) : TimeSpan.MaxValue;
        return Moment.Earliest(byRule, _a3?.NextCheck(after), _heightTurns?.Next(after));
    }

    /// <summary>Null if no update is due.</summary>
    public Trigger? Check(Situation now, LiveEvent[] events, double groundBudget)
    {
        bool isAsked = false;
        foreach (LiveEvent happened in events)
        {
            isAsked |= Follow(happened);
        }

        Trigger? byRule = FollowsRule ? _rule.Check(now) : null;
        TimeSpan heldFor = byRule?.HeldFor ?? (FollowsRule ? _rule.HoldLeft(now.Time) : null) ?? _heldFor;
        Trigger? byA3 = _a3?.Check(now) is Trigger handover ? handover with { HeldFor = heldFor } : null;
        Trigger? call = byA3 ?? byRule ?? (isAsked ? new Trigger(UpdateCause.Manual, heldFor) : null);
        bool heightsAreDue = _choosesHeights && (_heightTurns?.IsDue(now.Time) ?? call is not null);
        if (call is null)
        {
            return heightsAreDue ? new Trigger(UpdateCause.Heights, heldFor) { HeightsAreDue = true, Solver = _solver } : null;
        }

        _heldFor = call.HeldFor;
        return call with
        {
            Cause = now.Time == _time.ControlStart ? UpdateCause.Start : call.Cause,
            HeightsAreDue = heightsAreDue,
            Solver = _solver,
            GroundBudget = groundBudget,
        };
    }

    public void HandOn(CarriedState state)
    {
        state.Put("heldFor", _heldFor);
        (_rule as ICarried)?.HandOn(state);
        _a3?.HandOn(state);
    }

    public void TakeOver(CarriedState state)
    {
        _heldFor = state.Get<TimeSpan>("heldFor");
        (_rule as ICarried)?.TakeOver(state);
        _a3?.TakeOver(state);
    }

    /// <summary>Returns whether the event calls for an update at once.</summary>
    private bool Follow(LiveEvent happened)
    {
        if (happened is PeriodChanged change)
        {
            _rule = new PeriodRule(_time.Every(change.Period).AtPhase(Phase));
        }
        else if (happened is SolverChanged(SolverKind solver))
        {
            (_solver, _a3) = (solver, solver == SolverKind.A3 ? _newA3() : null);
        }

        return happened is SolverChanged or OptimiseNow or BudgetChanged;
    }
}
