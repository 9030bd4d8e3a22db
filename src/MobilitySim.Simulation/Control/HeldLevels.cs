using System.Collections.Immutable;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control.Forecasting;
using MobilitySim.Simulation.Control.Power;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control;

/// <summary>
/// The UAVs' power levels and the budget in force: those of the last update, or those of a power loop of their own.
/// </summary>
internal sealed class HeldLevels : ICarried
{
    private readonly IEstimateSource _tracker;
    private readonly PowerLoop? _loop;
    private readonly TimeSpan _memory;
    private readonly History<(int[] Association, Routes Routes)> _inForce = new();
    private Routes _routes;
    private TimeSpan? _steppedAt;
    private bool _isAtFloor;

    public HeldLevels(ControlSetup setup, IEstimateSource tracker)
    {
        PowerSettings settings = setup.Settings.Power;
        (_tracker, _routes, Budget) = (tracker, setup.NewRoutes(), settings.GroundBudget.Value);
        _memory = setup.LookBack;
        if (settings.Period is Period period)
        {
            Cadence turns = setup.Time.EveryFromStart(period);
            _loop = new PowerLoop(setup.NewPowerPlanner(), turns, settings.Latency.Value, Budget, TaskAt);
        }
    }

    public double Budget { get; private set; }

    public TimeSpan? NextEvent(TimeSpan after) => _loop?.NextSteering(after);

    public void Follow(LiveEvent[] events)
    {
        foreach (LiveEvent happened in events)
        {
            Budget = happened is BudgetChanged change ? change.Budget.Value : Budget;
        }
    }

    public void Linked(TimeSpan time, Link[] links, Update? arrived)
    {
        _routes = arrived is null ? _routes : _routes.With(arrived.HeightCommands);
        _isAtFloor = arrived?.Solution is { Levels: not null } solution ? solution.IsAtFloor : _isAtFloor;
        _inForce.Add(time, (Array.ConvertAll(links, link => link.Station), _routes));
        _inForce.ForgetBefore(time - _memory);
    }

    /// <summary>Takes the loop's turn if it is one that steers. It may be called twice for one instant.</summary>
    public void Step(TimeSpan time)
    {
        if (_steppedAt != time)
        {
            _steppedAt = time;
            _loop?.SteerIfDue(time, Budget);
        }
    }

    /// <summary>Each flying UAV's level: that of an update, or else that of the power loop, or else open loop.</summary>
    public double[] At(TimeSpan time, UavState[] flying, Link[] links)
    {
        LoopLevels? ofLoop = _loop?.At(time);
        var levels = new double[links.Length];
        for (int index = 0; index < levels.Length; index++)
        {
            levels[index] = links[index].Level ?? ofLoop?.ByUav.GetValueOrDefault(flying[index].Uav, 1) ?? 1;
        }

        return levels;
    }

    public PowerState StateAt(TimeSpan time) =>
        _loop?.At(time) is LoopLevels levels
            ? new PowerState(Budget, levels.IsAtFloor, levels.CutShort)
            : new PowerState(Budget, _isAtFloor);

    public void HandOn(CarriedState state)
    {
        state.Put("isAtFloor", _isAtFloor);
        state.Put("commandedInForce", _routes.CommandedM);
        _loop?.HandOn(state);
    }

    public void TakeOver(CarriedState state)
    {
        _isAtFloor = state.Get<bool>("isAtFloor");
        _routes = _routes with { CommandedM = state.Get<ImmutableDictionary<int, double?>>("commandedInForce") ?? [] };
        _loop?.TakeOver(state);
    }

    private PowerTask TaskAt(TimeSpan turn, Horizon horizon)
    {
        (int[] association, Routes routes) = _inForce.At(turn);
        return new PowerTask(_tracker.At(turn), routes, horizon, association);
    }
}
