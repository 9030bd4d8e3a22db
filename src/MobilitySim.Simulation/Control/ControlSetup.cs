using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control.Planning;
using MobilitySim.Simulation.Control.Triggers;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control;

/// <summary>What the network is given before a run. Nothing here leads to the true channel.</summary>
/// <param name="Settings">The policy to follow.</param>
/// <param name="Band">The users' numbers, the noise and power control.</param>
/// <param name="Time">When things happen.</param>
/// <param name="Stations">Where the stations stand.</param>
/// <param name="Plan">Null if the positions come as the run goes.</param>
/// <param name="Random">The stream from which forecasts draw.</param>
internal sealed record ControlSetup(
    ScenarioSettings Settings,
    Band Band,
    Timekeeping Time,
    Position[] Stations,
    FlightPlan? Plan,
    RandomStream Random
)
{
    /// <summary>A library user's solver, in place of the settings' own.</summary>
    public Func<ISolver>? OwnSolver { get; init; }

    /// <summary>A library user's trigger.</summary>
    public IUpdateRule? OwnRule { get; init; }

    /// <summary>In a live run, tells a later tick that a solve beside the pipeline has finished.</summary>
    public Action? SignalReady { get; init; }

    public Forecaster NewForecaster()
    {
        FlightPlan? knownPlan = Settings.Predictive.KnowsPlan ? Plan : null;
        var routes = new Routes(knownPlan, followsPlannedHeights: Settings.Heights.Control == HeightControl.Fixed);
        return new Forecaster(Band, Settings.Radio, routes, Time, Random);
    }

    public IOptimizer NewOptimizer()
    {
        bool holdsBeams = Time.Tracking(Settings.Beams.Period) is not null;
        var planner = new Planner(
            new SolverShelf(Settings.SolverOptions(), OwnSolver),
            NewForecaster(),
            new HeightPlanner(Settings.Heights, Stations, Settings.Radio.Air.Exponent),
            holdsBeams ? new Beamformer(Settings.Beams.Design, Band) : null,
            new PlannerOptions(Band.GroundSinrTarget, Settings.Optimizer.Latency, Settings.Predictive.Draws)
        );
        Latency latency = Settings.Optimizer.Latency;
        return latency.IsMeasured ? new BackgroundOptimizer(planner, SignalReady) : new Optimizer(planner, latency.Value, Time);
    }

    public UpdateTrigger NewTrigger()
    {
        IUpdateRule rule = OwnRule
            ?? (
                Settings.Trigger.Kind == TriggerKind.Period
                    ? new PeriodRule(Time.Every(Settings.Optimizer.Period))
                    : new EventRule(Settings.Trigger, Time)
            );
        return new UpdateTrigger(
            rule,
            Settings.Optimizer.Solver,
            () => new A3Rule(Settings.Handover, Time),
            Settings.Heights,
            Time
        );
    }
}
