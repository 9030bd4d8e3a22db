using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control.Forecasting;
using MobilitySim.Simulation.Control.Power;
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
) : IPlanner
{
    private Update? _latest;
    private Routes _routes = routes;
    private PowerMemory? _powerMemory;

    /// <summary>Null under fixed power.</summary>
    public UpdatePowers? Power { get; init; }

    public required SolveTimer Timer { get; init; }

    public Order Decide(Request request, Situation now) => Decide(request, now.Knowledge());

    public Order Decide(Request request, Knowledge known)
    {
        int[] uavs = Array.ConvertAll(known.Flying, uav => uav.Uav);
        var problem = new Problem(known.Estimate, options.GroundSinrTarget)
        {
            InForce = request.Call.Stations is { } byRule ? StationsOf(uavs, byRule) : LatestStationsOf(uavs),
        };

        // A second solve would add to a measured latency, and surprise a user's own solver.
        bool mayRepeat = !solvers.IsUsersOwn && !options.Latency.IsMeasured;
        object? timedKind = mayRepeat ? (request.Solver, request.HeightsAreDue, Power is null) : null;
        (Plan plan, TimeSpan solveTime) = Timer.Measure(timedKind, () => Solve(problem, request, known));
        (Solution solution, _routes, _powerMemory) = (plan.Solution, plan.Routes, plan.PowerMemory ?? _powerMemory);

        var update = new Update(known.Time, request.Call.Cause, uavs, solution, solveTime)
        {
            CommandedHeightsM = plan.CommandedHeightsM,
        };
        _latest = request.Call.Cause == UpdateCause.Heights ? _latest : update;
        return new Order(update, beamformer?.DesignBySlot(known, solution.Association, solution.Levels));
    }

    /// <summary>Null if one of the UAVs has none.</summary>
    private static int[]? StationsOf(int[] uavs, IReadOnlyDictionary<int, int> stations) =>
        Array.TrueForAll(uavs, stations.ContainsKey) ? Array.ConvertAll(uavs, uav => stations[uav]) : null;

    private int[]? LatestStationsOf(int[] uavs)
    {
        if (_latest is null || _latest.Uavs.SequenceEqual(uavs))
        {
            return _latest?.Solution.Association;
        }

        return StationsOf(uavs, _latest.Uavs.Zip(_latest.Solution.Association).ToDictionary());
    }

    private Plan Solve(Problem problem, Request request, Knowledge known)
    {
        var horizon = new Horizon(options.Latency.Value, request.Call.HeldFor);
        if (!request.HeightsAreDue)
        {
            return Associate(problem, request, known, _routes, horizon);
        }

        Solution proposal = SolverForHeights(request).Solve(problem with { Heights = heights.FreedomOf(known) });
        (double?[] commandedM, Routes commandedRoutes) = heights.Command(known, _routes, horizon, proposal);
        if (request.Call.Cause == UpdateCause.Heights)
        {
            return new Plan(proposal, commandedRoutes) { CommandedHeightsM = commandedM };
        }

        // The UAVs will take a while to reach new heights, so the association is fitted to where they are.
        Plan here = Associate(problem, request, known, commandedRoutes, horizon);
        Solution solution = here.Solution with { ProvenOptimal = false, CutShort = here.Solution.CutShort || proposal.CutShort };
        return here with { Solution = solution, CommandedHeightsM = commandedM };
    }

    /// <summary>The solvers move one instant up and down, so predictive takes its proposal from exact.</summary>
    private ISolver SolverForHeights(Request request)
    {
        SolverKind kind = request.Solver == SolverKind.Predictive ? SolverKind.Exact : request.Solver;
        return request.Call.Cause == UpdateCause.Heights ? solvers.Keeping : solvers.Of(kind, freesPowers: false);
    }

    private Plan Associate(Problem problem, Request request, Knowledge known, Routes expected, Horizon horizon)
    {
        bool predicts = request.Solver == SolverKind.Predictive && !solvers.IsUsersOwn;
        if (Power is null)
        {
            Problem posed = predicts
                ? problem with
                {
                    Forecast = forecaster.Forecast(known, expected, horizon, options.ForecastDraws),
                }
                : problem;
            return new Plan(solvers.Of(request.Solver, freesPowers: false).Solve(posed), expected);
        }

        // Only exact chooses its association for free powers. Levels for one instant are of no use in motion.
        Solution? chosen = predicts
            ? null
            : solvers.Of(request.Solver, freesPowers: request.Solver == SolverKind.Exact).Solve(problem);
        var task = new PowerTask(
            known,
            expected,
            horizon,
            chosen?.Association ?? problem.InForce ?? LowestPowerAssociation.Find(known.Estimate)
        );
        PowerMemory before = _powerMemory ?? Power.Start();
        (Solution solution, PowerMemory after) = chosen is null
            ? Power.Join(problem.InForce, task, before, request.GroundBudget)
            : Power.Fit(chosen, task, before, request.GroundBudget);
        return new Plan(solution, expected) { PowerMemory = after };
    }

    /// <summary>An answer, before any of it is remembered, so that working it out twice changes nothing.</summary>
    private sealed record Plan(Solution Solution, Routes Routes)
    {
        public double?[]? CommandedHeightsM { get; init; }

        public PowerMemory? PowerMemory { get; init; }
    }
}
