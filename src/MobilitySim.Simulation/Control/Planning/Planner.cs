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
/// <param name="heights">Chooses heights when they are due.</param>
/// <param name="beamformer">Null where beams are always fresh, so that a decision needs none of its own.</param>
/// <param name="options">The rest of the policy.</param>
internal sealed class Planner(
    SolverShelf solvers,
    Forecaster forecaster,
    HeightPlanner heights,
    Beamformer? beamformer,
    PlannerOptions options
)
{
    private IReadOnlyDictionary<int, int>? _latestStations;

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
        (Decision decision, TimeSpan solveTime) = SolveTimer.Measure(timedKind, () => Solve(problem, request, known));
        if (request.Call.Cause != UpdateCause.Heights)
        {
            _latestStations = uavs.Zip(decision.Association).ToDictionary();
        }

        var update = new Update(known.Time, request.Call.Cause, uavs, decision, solveTime);
        return new Order(update, beamformer?.DesignBySlot(known, decision.Association));
    }

    /// <summary>Null if one of the UAVs has none.</summary>
    private static int[]? StationsOf(int[] uavs, IReadOnlyDictionary<int, int>? stations) =>
        stations is not null && Array.TrueForAll(uavs, stations.ContainsKey)
            ? Array.ConvertAll(uavs, uav => stations[uav])
            : null;

    private Decision Solve(Problem problem, Request request, Knowledge known)
    {
        if (!request.HeightsAreDue)
        {
            return Associate(problem, request, known);
        }

        Problem withFreeHeights = problem with { Heights = heights.FreedomOf(known) };
        if (request.Call.Cause == UpdateCause.Heights)
        {
            return solvers.Keeping.Solve(withFreeHeights);
        }

        // A forecast cannot be moved up and down, so predictive takes its heights from exact.
        SolverKind forHeights = request.Solver == SolverKind.Predictive ? SolverKind.Exact : request.Solver;
        Decision joint = solvers.Of(forHeights).Solve(withFreeHeights);

        // The UAVs will take a while to reach new heights, so the association is fitted to where they are.
        Decision here = Associate(problem, request, known);
        return here with { HeightsM = joint.HeightsM, ProvenOptimal = false, CutShort = here.CutShort || joint.CutShort };
    }

    private Decision Associate(Problem problem, Request request, Knowledge known)
    {
        if (request.Solver == SolverKind.Predictive)
        {
            var horizon = new Horizon(options.Latency.Value, request.Call.HeldFor);
            problem = problem with { Forecast = forecaster.Forecast(known, horizon, options.ForecastDraws) };
        }

        return solvers.Of(request.Solver).Solve(problem);
    }
}
