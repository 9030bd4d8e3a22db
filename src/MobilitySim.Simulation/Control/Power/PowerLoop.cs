using MobilitySim.Optimization;
using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Control.Forecasting;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control.Power;

/// <summary>Levels by fleet index, and whether the control link's floor holds one of them up.</summary>
internal sealed record LoopLevels(TimeSpan Turn, Dictionary<int, double> ByUav, bool IsAtFloor, bool CutShort);

/// <summary>
/// Powers as a loop of their own. A few turns a second steer the price of harm, and are always taken. The others have no
/// memory, so they are worked out only if something happens while they are in force, and cost nothing otherwise.
/// </summary>
internal sealed class PowerLoop : ICarried
{
    private static readonly TimeSpan SteeringInterval = TimeSpan.FromMilliseconds(200);

    private readonly PowerPlanner _planner;
    private readonly Cadence _turns;
    private readonly Cadence _steeringTurns;
    private readonly TimeSpan _latency;
    private readonly Func<TimeSpan, Horizon, PowerTask> _taskAt;
    private readonly History<(PowerMemory Memory, LoopLevels Levels)> _steered = new();
    private PowerMemory _memory;
    private LoopLevels? _last;
    private LoopLevels? _carried;

    /// <param name="planner">Its own.</param>
    /// <param name="turns">When it measures.</param>
    /// <param name="latency">From a turn to the moment its levels take effect.</param>
    /// <param name="budget">At the start.</param>
    /// <param name="taskAt">What was known and in force at a recent time.</param>
    public PowerLoop(
        PowerPlanner planner,
        Cadence turns,
        TimeSpan latency,
        double budget,
        Func<TimeSpan, Horizon, PowerTask> taskAt
    )
    {
        (_planner, _turns, _latency, _taskAt) = (planner, turns, latency, taskAt);
        _steeringTurns =
            turns.Length < SteeringInterval
                ? turns with
                {
                    Length = turns.Length * Math.Ceiling(SteeringInterval / turns.Length),
                }
                : turns;
        _memory = new PowerMemory(new HarmAccount(budget) { Time = turns.First }, []);
    }

    /// <summary>How far back it may ask for a task.</summary>
    public static TimeSpan LookBack(TimeSpan latency) => latency + SteeringInterval;

    public TimeSpan NextSteering(TimeSpan after) => _steeringTurns.Next(after);

    public void SteerIfDue(TimeSpan time, double budget)
    {
        if (_steeringTurns.IsDue(time))
        {
            PowerTask task = TaskAt(time);
            (Solution solution, _memory) = _planner.DecideAndSteer(task, _memory, budget);
            _steered.Add(time, (_memory, LevelsOf(task, solution)));
            _steered.ForgetBefore(time - LookBack(_latency) - (3 * _turns.Time.Tick));
        }
    }

    /// <summary>The levels in force; null until the first have arrived.</summary>
    public LoopLevels? At(TimeSpan time)
    {
        TimeSpan latency = _turns.Time.When(_latency);
        if (time - latency < _turns.First)
        {
            return _carried;
        }

        TimeSpan turn = _turns.Last(time - latency);
        (PowerMemory memory, LoopLevels steered) = _steered.At(turn);
        if (steered.Turn == turn)
        {
            return steered;
        }

        if (_last?.Turn != turn)
        {
            PowerTask task = TaskAt(turn);
            _last = LevelsOf(task, task.Association.Length == 0 ? null : _planner.Decide(task, memory));
        }

        return _last;
    }

    public void HandOn(CarriedState state)
    {
        state.Put("loopMemory", _memory);
        state.Put("loopLevels", _steered.Latest.Levels);
    }

    public void TakeOver(CarriedState state)
    {
        _memory = state.Get<PowerMemory>("loopMemory") ?? _memory;
        _carried = state.Get<LoopLevels>("loopLevels");
    }

    private static LoopLevels LevelsOf(PowerTask task, Solution? solution) =>
        new(
            task.Known.Time,
            task.Known.Flying.Select(uav => uav.Uav).Zip(solution?.Levels ?? []).ToDictionary(),
            solution?.Feasible == false,
            solution?.CutShort == true
        );

    private PowerTask TaskAt(TimeSpan turn) => _taskAt(turn, new Horizon(_latency, _turns.Length));
}
