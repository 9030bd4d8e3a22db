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
/// <param name="memory">What earlier decisions left.</param>
/// <param name="heights">Chooses heights when they are due.</param>
/// <param name="settings">The rest of the policy.</param>
internal sealed class SolverController(
    SolverSet solvers,
    Forecaster forecaster,
    ControllerMemory memory,
    HeightPlanner heights,
    ScenarioSettings settings
) : IController, ICarried
{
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
        TimeSpan savedTime = default;
        ((Solution solution, double?[]? heightsM, memory.Plans), TimeSpan solveTime) = Timer.Measure(timedKind, () =>
        {
            TimeSpan savedBefore = Power?.SavedTime ?? default;
            var solved = Solve(problem, trigger, known);
            savedTime = (Power?.SavedTime ?? default) - savedBefore;
            return solved;
        });
        if (trigger.Cause != UpdateCause.Heights)
        {
            memory.Remember(known.Time, known.Flying, solution.Association);
        }

        return new Decision
        {
            Solution = solution,
            HeightsM = heightsM,

            // A real network would have had to draw its own forecasts.
            SolveTime = solveTime + savedTime,
        };
    }

    public void HandOn(CarriedState state) => memory.HandOn(state);

    public void TakeOver(CarriedState state) => memory.TakeOver(state);

    /// <summary>The stations of the last decision, but for a UAV that has reconnected since. Null if they do not fit.</summary>
    private int[]? Decided(Observation observation)
    {
        Situation now = observation.Now;
        int[]? decided = memory.Decided.OfAll(now.Flying);
        if (decided is null || !Array.Exists(now.Links, link => link?.ReconnectedAt is not null))
        {
            return decided;
        }

        int StationOf(UavState uav, int station) =>
            now.Links[uav.Uav] is Link link && link.ReconnectedAt >= memory.DecidedAt ? link.Station : station;
        int[] stations = [.. now.Flying.Zip(decided, StationOf)];
        return stations.CountBy(station => station).All(load => load.Value <= observation.Capacities[load.Key]) ? stations : null;
    }

    /// <summary>Works out a decision without storing it, so that the timer may repeat the work.</summary>
    private (Solution Solution, double?[]? HeightsM, Plans After) Solve(Problem problem, Trigger trigger, Knowledge known)
    {
        var horizon = new Horizon(settings.Optimizer.Latency.Value, trigger.HeldFor);
        if (!trigger.HeightsAreDue)
        {
            (Solution associated, Plans remembered) = Associate(problem, trigger, known, memory.Plans, horizon);
            return (associated, null, remembered);
        }

        Solution proposal = SolverForHeights(trigger).Solve(problem with { Heights = heights.FreedomOf(known) });
        (double?[] commandedM, Routes commandedRoutes) = heights.Command(known, memory.Plans.Routes, horizon, proposal);
        Plans commanded = memory.Plans with { Routes = commandedRoutes };
        if (trigger.Cause == UpdateCause.Heights)
        {
            return (proposal, commandedM, commanded);
        }

        // The UAVs will take a while to reach new heights, so the association is fitted to where they are.
        (Solution here, Plans after) = Associate(problem, trigger, known, commanded, horizon);
        return (here with { ProvenOptimal = false, CutShort = here.CutShort || proposal.CutShort }, commandedM, after);
    }

    /// <summary>The solver that proposes heights. They are searched on one instant, so exact stands in for predictive.</summary>
    private ISolver SolverForHeights(Trigger trigger)
    {
        SolverKind kind = trigger.Solver == SolverKind.Predictive ? SolverKind.Exact : trigger.Solver;
        return trigger.Cause == UpdateCause.Heights ? solvers.Keeping : solvers.Of(kind, freesPowers: false);
    }

    private (Solution Solution, Plans After) Associate(
        Problem problem,
        Trigger trigger,
        Knowledge known,
        Plans plans,
        Horizon horizon
    )
    {
        bool predicts = trigger.Solver == SolverKind.Predictive && !solvers.IsUsersOwn;
        if (Power is null)
        {
            Problem posed = predicts
                ? problem with
                {
                    Forecast = forecaster.Forecast(known, plans.Routes, horizon, settings.Predictive.Draws),
                }
                : problem;
            return (solvers.Of(trigger.Solver, freesPowers: false).Solve(posed), plans);
        }

        // Only exact chooses its association for free powers, by a method that knows nothing of a fleet's shares. Levels for one
        // instant are of no use in motion.
        bool freesPowers = trigger.Solver == SolverKind.Exact && !(problem.HasScheduler && problem.Uplink.UavCount > 1);
        Solution? chosen = predicts ? null : solvers.Of(trigger.Solver, freesPowers).Solve(problem);
        int[] start = chosen?.Association ?? problem.InForce ?? LowestPowerAssociation.Find(known.Estimate);
        var task = new PowerTask(known, plans.Routes, horizon, start);
        PowerMemory before = plans.Power ?? Power.Start();
        (Solution solution, PowerMemory after) = chosen is null
            ? Power.Join(problem.InForce, task, before, trigger.GroundBudget)
            : Power.Fit(chosen, task, before, trigger.GroundBudget);
        return (solution, plans with { Power = after });
    }
}
