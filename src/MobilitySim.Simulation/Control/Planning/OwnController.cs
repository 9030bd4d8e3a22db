using System.Diagnostics;
using MobilitySim.Optimization;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control.Forecasting;
using MobilitySim.Simulation.Control.Power;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>A user's controller, with its decisions checked, filled in where they are silent, and given their promise.</summary>
/// <param name="users">The user's own.</param>
/// <param name="power">Fits levels as long as the user has given none; null unless the network plans the powers.</param>
/// <param name="routes">Where the UAVs will go, before any command.</param>
/// <param name="settings">The latency and the range of heights.</param>
internal sealed class OwnController(IController users, UpdatePowers? power, Routes routes, ScenarioSettings settings)
    : IController,
        IDisposable
{
    private readonly DecidedStations _decided = new();
    private Dictionary<int, double>? _givenLevels;
    private PowerMemory? _powerMemory;
    private Routes _routes = routes;
    private TimeSpan _decidedAt;

    public Decision Decide(Observation observation)
    {
        long started = Stopwatch.GetTimestamp();
        Decision given = users.Decide(observation)
            ?? throw new InvalidOperationException("A controller must not return null; Decision.Hold changes nothing.");
        if (given.IsHold)
        {
            return given;
        }

        UavState[] flying = observation.Now.Flying;
        HashSet<int> newcomers = Newcomers(observation);
        _givenLevels = _givenLevels?.Where(entry => !newcomers.Contains(entry.Key)).ToDictionary();
        int[] association = Accept(given, observation) ?? HeldStations(observation, newcomers);
        _decided.Remember(flying, association);
        _decidedAt = observation.Time;
        double[]? levels = _givenLevels is { } byUav
            ? Array.ConvertAll(flying, uav => byUav.GetValueOrDefault(uav.Uav, 1))
            : null;
        Solution solution = observation.Score(association, levels);
        return new Decision
        {
            Solution = levels is null ? WithFittedLevels(solution, observation) : solution,
            HeightsM = given.HeightsM,
            SolveTime = Stopwatch.GetElapsedTime(started),
        };
    }

    public void Dispose() => (users as IDisposable)?.Dispose();

    /// <summary>Those that have started since the last decision. One that has been away starts afresh too.</summary>
    private HashSet<int> Newcomers(Observation observation) =>
        [.. observation.Now.Flying.Select(uav => uav.Uav).Where(uav => !(observation.Now.Links[uav]?.DecidedAt <= _decidedAt))];

    /// <summary>Checks every list, keeps the levels and the heights, and returns the stations if there are any.</summary>
    private int[]? Accept(Decision given, Observation observation)
    {
        int[] uavs = Array.ConvertAll(observation.Now.Flying, uav => uav.Uav);
        try
        {
            if (given.LevelsDb is { } levelsDb)
            {
                _givenLevels = uavs.Zip(DecisionChecks.Levels(levelsDb, uavs.Length)).ToDictionary();
            }

            if (given.HeightsM is { } heightsM)
            {
                DecisionChecks.Heights(heightsM, uavs.Length, settings.Heights);
                _routes = _routes.With(uavs.Zip(heightsM));
            }

            return given.Stations is { } stations ? DecisionChecks.Stations(stations, uavs.Length, observation.Capacities) : null;
        }
        catch (ArgumentException refusal)
        {
            string time = FormattableString.Invariant($"{observation.Time.TotalSeconds}");
            throw new ArgumentException($"The controller's decision at {time} s: {refusal.Message}", refusal);
        }
    }

    /// <summary>
    /// Each UAV keeps the station last decided, or else the one in force, or else takes the strongest with room.
    /// </summary>
    private int[] HeldStations(Observation observation, HashSet<int> newcomers)
    {
        UavState[] flying = observation.Now.Flying;
        Dictionary<int, int> decided = _decided.ByUav().Where(entry => !newcomers.Contains(entry.Key)).ToDictionary();
        int[] room = [.. observation.Capacities];
        var association = new int[flying.Length];
        int? Held(int uav) => decided.TryGetValue(uav, out int station) ? station : observation.Now.Links[uav]?.Station;

        foreach (
            (int index, UavState uav) in flying
                .Index()
                .OrderBy(entry => (!decided.ContainsKey(entry.Item.Uav), Held(entry.Item.Uav) is null))
        )
        {
            int user = observation.Now.Sensors.Band.GroundCount + index;
            association[index] =
                Held(uav.Uav) is int held && room[held] > 0
                    ? held
                    : LowestPowerAssociation.StrongestWithRoom(observation.Gains.Gains(user), room);
            room[association[index]]--;
        }

        return association;
    }

    private Solution WithFittedLevels(Solution chosen, Observation observation)
    {
        if (power is null)
        {
            return chosen;
        }

        var horizon = new Horizon(settings.Optimizer.Latency.Value, observation.ExpectedHold);
        var task = new PowerTask(observation.Known, _routes, horizon, chosen.Association);
        (Solution fitted, _powerMemory) = power.Fit(
            chosen,
            task,
            _powerMemory ?? power.Start(),
            observation.Trigger.GroundBudget
        );
        return fitted;
    }
}
