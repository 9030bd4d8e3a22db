using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control.Triggers;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Planning;

/// <param name="GroundSinrTarget">Linear.</param>
/// <param name="Latency">From an update to the moment its decision takes effect.</param>
/// <param name="ForecastDraws">For <c>predictive</c>.</param>
internal sealed record PlannerOptions(double GroundSinrTarget, Latency Latency, int ForecastDraws);

/// <summary>Turns a request into a decision, from what the tracker knows. It belongs to one thread at a time.</summary>
/// <param name="solvers">Choose the association.</param>
/// <param name="forecaster">Looks ahead for those that want it.</param>
/// <param name="routes">Where the UAVs will go, before any command.</param>
/// <param name="heights">Chooses heights when they are due.</param>
/// <param name="beamformer">Null where beams are always fresh, so that a decision needs none of its own.</param>
/// <param name="options">The rest of the policy.</param>
internal sealed class Planner(
    SolverShelf solvers,
    Forecaster forecaster,
    Routes routes,
    HeightPlanner heights,
    Beamformer? beamformer,
    PlannerOptions options
)
{
    private IReadOnlyDictionary<int, int>? _latestStations;
    private Routes _routes = routes;

    public Order Decide(Request request, Knowledge known)
    {
        int[] uavs = Array.ConvertAll(known.Flying, uav => uav.Uav);
        var problem = new Problem(known.Estimate, options.GroundSinrTarget)
        {
            InForce = StationsOf(uavs, request.Call.Stations ?? _latestStations),
        };

        // A second solve would add to a measured latency, and surprise a user's own solver.
        bool mayRepeat = !solvers.IsUsersOwn && !options.Latency.IsMeasured;
        object? timedKind = mayRepeat ? (request.Solver, request.HeightsAreDue) : null;
        (Plan plan, TimeSpan solveTime) = SolveTimer.Measure(timedKind, () => Solve(problem, request, known));
        (Decision decision, _routes) = (plan.Decision, plan.Routes);
        if (request.Call.Cause != UpdateCause.Heights)
        {
            _latestStations = uavs.Zip(decision.Association).ToDictionary();
        }

        var update = new Update(known.Time, request.Call.Cause, uavs, decision, solveTime)
        {
            CommandedHeightsM = plan.CommandedHeightsM,
        };
        return new Order(update, beamformer?.DesignBySlot(known, decision.Association));
    }

    /// <summary>Null if one of the UAVs has none.</summary>
    private static int[]? StationsOf(int[] uavs, IReadOnlyDictionary<int, int>? stations) =>
        stations is not null && Array.TrueForAll(uavs, stations.ContainsKey)
            ? Array.ConvertAll(uavs, uav => stations[uav])
            : null;

    private Plan Solve(Problem problem, Request request, Knowledge known)
    {
        var horizon = new Horizon(options.Latency.Value, request.Call.HeldFor);
        if (!request.HeightsAreDue)
        {
            return new Plan(Associate(problem, request.Solver, known, _routes, horizon), _routes);
        }

        Decision proposal = SolverForHeights(request).Solve(problem with { Heights = heights.FreedomOf(known) });
        (double?[] commandedM, Routes commandedRoutes) = heights.Command(known, _routes, horizon, proposal);
        if (request.Call.Cause == UpdateCause.Heights)
        {
            return new Plan(proposal, commandedRoutes, commandedM);
        }

        // The UAVs will take a while to reach new heights, so the association is fitted to where they are.
        Decision here = Associate(problem, request.Solver, known, commandedRoutes, horizon);
        return new Plan(
            here with
            {
                ProvenOptimal = false,
                CutShort = here.CutShort || proposal.CutShort,
            },
            commandedRoutes,
            commandedM
        );
    }

    /// <summary>The solvers move one instant up and down, so predictive takes its proposal from exact.</summary>
    private ISolver SolverForHeights(Request request) =>
        request.Call.Cause == UpdateCause.Heights
            ? solvers.Keeping
            : solvers.Of(request.Solver == SolverKind.Predictive ? SolverKind.Exact : request.Solver);

    private Decision Associate(Problem problem, SolverKind solver, Knowledge known, Routes expected, Horizon horizon)
    {
        if (solver == SolverKind.Predictive)
        {
            problem = problem with { Forecast = forecaster.Forecast(known, expected, horizon, options.ForecastDraws) };
        }

        return solvers.Of(solver).Solve(problem);
    }

    /// <summary>An answer, before any of it is remembered, so that working it out twice changes nothing.</summary>
    private sealed record Plan(Decision Decision, Routes Routes, double?[]? CommandedHeightsM = null);
}
