using System.Diagnostics;
using MobilitySim.Optimization;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control.Forecasting;
using MobilitySim.Simulation.Control.Power;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>A user's controller, with its decisions checked, filled in where they are silent, and given their promise.</summary>
/// <param name="users">The user's own.</param>
/// <param name="memory">What earlier decisions left, its own and the solvers'.</param>
/// <param name="settings">The latency and the range of heights.</param>
internal sealed class OwnController(IController users, ControllerMemory memory, ScenarioSettings settings)
    : IController,
        ICarried,
        IDisposable
{
    private Dictionary<int, double>? _givenLevels;
    private TimeSpan? _heightsChosenAt;

    /// <summary>Fits levels as long as the user has given none; null unless the network plans the powers.</summary>
    public required UpdatePowers? Power { get; init; }

    /// <summary>Decides when the user's controller names a solver.</summary>
    public required Lazy<SolverController> BuiltIn { get; init; }

    /// <summary>Null where a solver that is used chooses the heights each time.</summary>
    public required Cadence? HeightTurns { get; init; }

    /// <summary>Is told each answer, holds too.</summary>
    public Action<TimeSpan, Answer>? Answered { get; init; }

    public Decision Decide(Observation observation)
    {
        long started = Stopwatch.GetTimestamp();
        Answer answer = users.Decide(observation)?.AsAnswer()
            ?? throw new InvalidOperationException("A controller must not return null; Decision.Hold changes nothing.");
        Answered?.Invoke(observation.Time, answer);
        if (answer.IsHold)
        {
            return Decision.Hold;
        }

        if (answer.Use is SolverKind solver)
        {
            return LeaveTo(solver, answer.UseFor, observation);
        }

        (int[] association, double?[]? heightsM) = Accept(answer, observation);
        UavState[] flying = observation.Now.Flying;
        memory.Remember(observation.Time, flying, association);
        double[]? levels = _givenLevels is { } byUav
            ? Array.ConvertAll(flying, uav => byUav.GetValueOrDefault(uav.Uav, 1))
            : null;
        Solution solution = observation.Score(association, levels);
        return new Decision
        {
            Solution = levels is null ? WithFittedLevels(solution, observation) : solution,
            HeightsM = heightsM,
            SolveTime = Stopwatch.GetElapsedTime(started),
        };
    }

    public void HandOn(CarriedState state)
    {
        memory.HandOn(state);
        state.Put("givenLevels", _givenLevels);
        state.Put("heightsChosenAt", _heightsChosenAt);
    }

    public void TakeOver(CarriedState state)
    {
        memory.TakeOver(state);
        _givenLevels = state.Get<Dictionary<int, double>>("givenLevels");
        _heightsChosenAt = state.Get<TimeSpan?>("heightsChosenAt");
    }

    public void Dispose() => (users as IDisposable)?.Dispose();

    private Decision LeaveTo(SolverKind solver, TimeSpan? heldFor, Observation observation)
    {
        _givenLevels = null;
        bool hasTurnCome =
            HeightTurns is null || _heightsChosenAt is not TimeSpan last || HeightTurns.Next(last) <= observation.Time;
        _heightsChosenAt = hasTurnCome ? observation.Time : _heightsChosenAt;
        Trigger trigger = observation.Trigger with
        {
            Solver = solver,
            HeldFor = heldFor ?? observation.ExpectedHold,
            HeightsAreDue = settings.Heights.Control == HeightControl.Optimize && hasTurnCome,
        };
        return BuiltIn.Value.Decide(observation.For(trigger));
    }

    /// <summary>Those that have started since the last decision. One that has been away starts afresh too.</summary>
    private HashSet<int> Newcomers(Situation now) =>
        [.. now.Flying.Select(uav => uav.Uav).Where(uav => !(now.Links[uav]?.DecidedAt <= memory.DecidedAt))];

    /// <summary>Checks every list, keeps the levels and the heights, and returns all stations and any commands.</summary>
    private (int[] Association, double?[]? HeightsM) Accept(Answer answer, Observation observation)
    {
        int[] uavs = Array.ConvertAll(observation.Now.Flying, uav => uav.Uav);
        HashSet<int> newcomers = Newcomers(observation.Now);
        _givenLevels = _givenLevels?.Where(entry => !newcomers.Contains(entry.Key)).ToDictionary();
        try
        {
            if (answer.LevelsDb is { } levelsDb)
            {
                KeepLevels(levelsDb, uavs, observation.Now);
            }

            double?[]? heightsM = answer.Heights is { } orders ? KeepHeights(orders, uavs) : null;
            int?[] given = answer.Stations ?? new int?[uavs.Length];
            int[] stations = given.Contains(null) ? FillInStations(given, observation, newcomers) : [.. given.OfType<int>()];
            return (DecisionChecks.Stations(stations, uavs.Length, observation.Capacities), heightsM);
        }
        catch (ArgumentException refusal)
        {
            string time = FormattableString.Invariant($"{observation.Time.TotalSeconds}");
            throw new ArgumentException($"The controller's decision at {time} s: {refusal.Message}", refusal);
        }
    }

    private void KeepLevels(double?[] levelsDb, int[] uavs, Situation now)
    {
        double[] levels = DecisionChecks.Levels([.. levelsDb.Select(levelDb => levelDb ?? 0)], uavs.Length);
        double Held(int uav) => _givenLevels?.GetValueOrDefault(uav, 1) ?? now.Links[uav]?.Level ?? 1;

        _givenLevels = uavs.Index()
            .ToDictionary(uav => uav.Item, uav => levelsDb[uav.Index] is null ? Held(uav.Item) : levels[uav.Index]);
    }

    private double?[] KeepHeights(HeightOrder?[] orders, int[] uavs)
    {
        DecisionChecks.Heights([.. orders.Select(order => order?.HeightM)], uavs.Length, settings.Heights);
        Routes routes = memory.Plans.Routes;
        double?[] heightsM =
        [
            .. uavs.Zip(orders, (uav, order) => order is null ? routes.CommandedM.GetValueOrDefault(uav) : order.Value.HeightM),
        ];
        memory.Plans = memory.Plans with { Routes = routes.With(uavs.Zip(heightsM)) };
        return heightsM;
    }

    /// <summary>
    /// A UAV that is given no station keeps the one last decided, or else the one in force, or else takes the strongest with
    /// room.
    /// </summary>
    private int[] FillInStations(int?[] given, Observation observation, HashSet<int> newcomers)
    {
        UavState[] flying = observation.Now.Flying;
        Dictionary<int, int> decided = memory.Decided.ByUav().Where(entry => !newcomers.Contains(entry.Key)).ToDictionary();
        int[] room = [.. observation.Capacities];
        var association = new int[flying.Length];
        int? Held(int uav) => decided.TryGetValue(uav, out int station) ? station : observation.Now.Links[uav]?.Station;

        var byClaim = flying
            .Index()
            .OrderBy(entry => (given[entry.Index] is null, !decided.ContainsKey(entry.Item.Uav), Held(entry.Item.Uav) is null));
        foreach ((int index, UavState uav) in byClaim)
        {
            int user = observation.Now.Sensors.Band.GroundCount + index;
            association[index] =
                (given[index] ?? Held(uav.Uav)) is int wanted && room[wanted] > 0
                    ? wanted
                    : LowestPowerAssociation.StrongestWithRoom(observation.Gains.Gains(user), room);
            room[association[index]]--;
        }

        return association;
    }

    private Solution WithFittedLevels(Solution chosen, Observation observation)
    {
        if (Power is null)
        {
            return chosen;
        }

        var horizon = new Horizon(settings.Optimizer.Latency.Value, observation.ExpectedHold);
        var task = new PowerTask(observation.Known, memory.Plans.Routes, horizon, chosen.Association);
        PowerMemory before = memory.Plans.Power ?? Power.Start();
        (Solution fitted, PowerMemory after) = Power.Fit(chosen, task, before, observation.Trigger.GroundBudget);
        memory.Plans = memory.Plans with { Power = after };
        return fitted;
    }
}
