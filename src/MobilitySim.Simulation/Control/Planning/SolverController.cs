using System.Collections.Immutable;
using MobilitySim.Optimization;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control.Forecasting;
using MobilitySim.Simulation.Control.Power;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>The built-in controller: a solver chooses the stations, and heights and powers are planned around it.</summary>
/// <param name="solvers">Choose the association.</param>
/// <param name="forecaster">Looks ahead for those that want it.</param>
/// <param name="routes">Where the UAVs will go, before any command.</param>
/// <param name="heights">Chooses heights when they are due.</param>
/// <param name="settings">The rest of the policy.</param>
internal sealed class SolverController(
    SolverSet solvers,
    Forecaster forecaster,
    Routes routes,
    HeightPlanner heights,
    ScenarioSettings settings
) : IController, ICarried
{
    private readonly DecidedStations _decided = new();
    private TimeSpan _decidedAt;
    private Memory _memory = new(routes, Power: null);

    /// <summary>Null unless the network plans the powers.</summary>
    public required UpdatePowers? Power { get; init; }

    public required SolveTimer Timer { get; init; }

    public Decision Decide(Observation observation)
    {
        (Trigger trigger, Knowledge known) = (observation.Trigger, observation.Known);
        var problem = new Problem(known.Estimate, settings.Radio.GroundSinrTarget)
        {
            InForce = trigger.Stations is { } byRule ? DecidedStations.Pick(known.Flying, byRule) : Decided(observation),
        };

        // A second solve would add to a measured latency, and surprise a user's own solver.
        bool mayRepeat = !solvers.IsUsersOwn && !settings.Optimizer.Latency.IsMeasured;
        object? timedKind = mayRepeat ? (trigger.Solver, trigger.HeightsAreDue, Power is null) : null;
        ((Solution solution, double?[]? heightsM, _memory), TimeSpan solveTime) = Timer.Measure(timedKind, () =>
            Solve(problem, trigger, known)
        );
        if (trigger.Cause != UpdateCause.Heights)
        {
            _decided.Remember(known.Flying, solution.Association);
            _decidedAt = known.Time;
        }

        return new Decision
        {
            Solution = solution,
            HeightsM = heightsM,
            SolveTime = solveTime,
        };
    }

    public void HandOn(CarriedState state)
    {
        state.Put("decided", _decided.ByUav());
        state.Put("decidedAt", _decidedAt);
        state.Put("commanded", _memory.Routes.CommandedM);
        state.Put("powerMemory", _memory.Power);
    }

    public void TakeOver(CarriedState state)
    {
        if (state.Get<SortedDictionary<int, int>>("decided") is { Count: > 0 } decided)
        {
            _decided.Remember(decided.Keys.ToArray(), [.. decided.Values]);
        }

        _decidedAt = state.Get<TimeSpan>("decidedAt");
        ImmutableDictionary<int, double?> commandedM = state.Get<ImmutableDictionary<int, double?>>("commanded") ?? [];
        _memory = new Memory(_memory.Routes with { CommandedM = commandedM }, state.Get<PowerMemory>("powerMemory"));
    }

    /// <summary>The stations of the last decision, but for a UAV that has reconnected since. Null if they do not fit.</summary>
    private int[]? Decided(Observation observation)
    {
        Situation now = observation.Now;
        int[]? decided = _decided.OfAll(now.Flying);
        if (decided is null || now.Sensors.Band.Carrier is null)
        {
            return decided;
        }

        int StationOf(UavState uav, int station) =>
            now.Links[uav.Uav] is Link link && link.ReconnectedAt >= _decidedAt ? link.Station : station;
        int[] stations = [.. now.Flying.Zip(decided, StationOf)];
        return stations.CountBy(station => station).All(load => load.Value <= observation.Capacities[load.Key]) ? stations : null;
    }

    /// <summary>It remembers nothing itself, so that working it out twice changes nothing.</summary>
    private (Solution Solution, double?[]? HeightsM, Memory After) Solve(Problem problem, Trigger trigger, Knowledge known)
    {
        var horizon = new Horizon(settings.Optimizer.Latency.Value, trigger.HeldFor);
        if (!trigger.HeightsAreDue)
        {
            (Solution associated, Memory remembered) = Associate(problem, trigger, known, _memory, horizon);
            return (associated, null, remembered);
        }

        Solution proposal = SolverForHeights(trigger).Solve(problem with { Heights = heights.FreedomOf(known) });
        (double?[] commandedM, Routes commandedRoutes) = heights.Command(known, _memory.Routes, horizon, proposal);
        Memory commanded = _memory with { Routes = commandedRoutes };
        if (trigger.Cause == UpdateCause.Heights)
        {
            return (proposal, commandedM, commanded);
        }

        // The UAVs will take a while to reach new heights, so the association is fitted to where they are.
        (Solution here, Memory after) = Associate(problem, trigger, known, commanded, horizon);
        return (here with { ProvenOptimal = false, CutShort = here.CutShort || proposal.CutShort }, commandedM, after);
    }

    /// <summary>The solvers move one instant up and down, so predictive takes its proposal from exact.</summary>
    private ISolver SolverForHeights(Trigger trigger)
    {
        SolverKind kind = trigger.Solver == SolverKind.Predictive ? SolverKind.Exact : trigger.Solver;
        return trigger.Cause == UpdateCause.Heights ? solvers.Keeping : solvers.Of(kind, freesPowers: false);
    }

    private (Solution Solution, Memory After) Associate(
        Problem problem,
        Trigger trigger,
        Knowledge known,
        Memory memory,
        Horizon horizon
    )
    {
        bool predicts = trigger.Solver == SolverKind.Predictive && !solvers.IsUsersOwn;
        if (Power is null)
        {
            Problem posed = predicts
                ? problem with
                {
                    Forecast = forecaster.Forecast(known, memory.Routes, horizon, settings.Predictive.Draws),
                }
                : problem;
            return (solvers.Of(trigger.Solver, freesPowers: false).Solve(posed), memory);
        }

        // Only exact chooses its association for free powers. Levels for one instant are of no use in motion.
        Solution? chosen = predicts
            ? null
            : solvers.Of(trigger.Solver, freesPowers: trigger.Solver == SolverKind.Exact).Solve(problem);
        int[] start = chosen?.Association ?? problem.InForce ?? LowestPowerAssociation.Find(known.Estimate);
        var task = new PowerTask(known, memory.Routes, horizon, start);
        PowerMemory before = memory.Power ?? Power.Start();
        (Solution solution, PowerMemory after) = chosen is null
            ? Power.Join(problem.InForce, task, before, trigger.GroundBudget)
            : Power.Fit(chosen, task, before, trigger.GroundBudget);
        return (solution, memory with { Power = after });
    }

    /// <summary>What one update leaves to the next.</summary>
    private sealed record Memory(Routes Routes, PowerMemory? Power);
}
