using MobilitySim.Optimization;
using MobilitySim.Optimization.Heights;
using MobilitySim.Simulation.Metrics;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scenarios;
using MobilitySim.Simulation.Settings;

namespace MobilitySim.Simulation.Policies;

/// <summary>Turns a call for an update into a decision, from what the tracker knows. It belongs to one thread at a time.</summary>
internal sealed class Planner(Scenario scenario)
{
    private readonly Dictionary<SolverKind, ISolver> _solvers = [];
    private readonly Forecaster _forecaster = new(scenario);
    private readonly Beamformer _beamformer = new(scenario);
    private IReadOnlyDictionary<int, int>? _latestStations;

    public Order Decide(TriggeredFrame triggered)
    {
        (TrackedFrame frame, UpdateCall? due, bool heightsAreDue, SolverKind kind) = triggered;
        UpdateCall call = due ?? throw new ArgumentException("No update is due.", nameof(triggered));
        int[] uavs = Array.ConvertAll(frame.Flying, uav => uav.Uav);
        var problem = new Problem(frame.Estimate, scenario.Settings.Radio.GroundSinrTarget)
        {
            InForce = StationsOf(uavs, call.Stations ?? _latestStations),
        };

        // A second solve would add to a measured latency, and surprise a user's own solver.
        bool repeatsFirst = scenario.Plugins.Solver is null && !scenario.Settings.Optimizer.Latency.IsMeasured;
        (Decision decision, TimeSpan time) = SolveTimer.Measure(repeatsFirst ? (kind, heightsAreDue) : null, () =>
            Solve(problem, frame, call, heightsAreDue, kind)
        );
        var update = new Update(frame.Tick.Time, call.Cause, uavs, decision, time);
        _latestStations = call.Cause != UpdateCause.Heights ? uavs.Zip(decision.Association).ToDictionary() : _latestStations;
        bool beamsAreUsed = scenario.Settings.Beams.Period.Seconds(scenario.Tick) > scenario.Tick.TotalSeconds;
        return new Order(update, beamsAreUsed ? _beamformer.DesignBySlot(frame, decision.Association) : null);
    }

    /// <summary>Null if one of the UAVs has none.</summary>
    private static int[]? StationsOf(int[] uavs, IReadOnlyDictionary<int, int>? stations) =>
        stations is not null && Array.TrueForAll(uavs, stations.ContainsKey)
            ? Array.ConvertAll(uavs, uav => stations[uav])
            : null;

    private Decision Solve(Problem problem, TrackedFrame frame, UpdateCall call, bool heightsAreDue, SolverKind kind)
    {
        // A forecast cannot be moved up and down, so heights are chosen on the present estimates.
        bool predicts = kind == SolverKind.Predictive;
        ISolver ForHeights() =>
            call.Cause == UpdateCause.Heights
                ? Solvers.Keeping(scenario.Settings.Beams.Design)
                : Solver(predicts ? SolverKind.Exact : kind);
        Decision? joint = heightsAreDue
            ? ForHeights().Solve(problem with { Heights = scenario.HeightFreedomOf(frame.Flying) })
            : null;
        if (joint is not null && call.Cause == UpdateCause.Heights)
        {
            return joint;
        }

        // The UAVs will take a while to reach new heights, so the association is fitted to where they are.
        Decision decision = Solver(kind)
            .Solve(predicts ? problem with { Forecast = _forecaster.Forecast(frame, call.HeldFor) } : problem);
        return joint is null
            ? decision
            : decision with
            {
                HeightsM = joint.HeightsM,
                ProvenOptimal = false,
                CutShort = decision.CutShort || joint.CutShort,
            };
    }

    private ISolver Solver(SolverKind kind)
    {
        ScenarioSettings settings = scenario.Settings;
        return _solvers.TryGetValue(kind, out ISolver? solver)
            ? solver
            : _solvers[kind] = scenario.Plugins.Solver is { } own
                ? new HeightControlSolver(own())
                : Solvers.Create(
                    kind,
                    settings.Optimizer.PassBudget,
                    settings.Beams.Design,
                    settings.Handover.LeastGain,
                    settings.Predictive.GroundRisk
                );
    }
}
