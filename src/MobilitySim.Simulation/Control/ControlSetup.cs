using MobilitySim.Optimization;
using MobilitySim.Optimization.Feedback;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control.Estimation;
using MobilitySim.Simulation.Control.Forecasting;
using MobilitySim.Simulation.Control.Planning;
using MobilitySim.Simulation.Control.Power;
using MobilitySim.Simulation.Control.Triggers;
using MobilitySim.Simulation.Control.Updates;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control;

/// <summary>What the network is given before a run. Nothing here leads to the true channel.</summary>
/// <param name="Settings">The policy to follow.</param>
/// <param name="Band">The users' numbers, the noise and power control.</param>
/// <param name="Rules">When things happen, and what else the format fixes.</param>
/// <param name="Stations">Where the stations stand.</param>
/// <param name="Plan">Null if the positions come as the run goes.</param>
/// <param name="Random">The stream from which forecasts draw.</param>
internal sealed record ControlSetup(
    ScenarioSettings Settings,
    Band Band,
    RunRules Rules,
    Position[] Stations,
    FlightPlan? Plan,
    RandomStream Random
)
{
    public Timekeeping Time => Rules.Time;

    /// <summary>A library user's solver, in place of the settings' own.</summary>
    public Func<ISolver>? OwnSolver { get; init; }

    /// <summary>A user's controller, in place of the solver and the search for heights.</summary>
    public Func<IController>? OwnController { get; init; }

    /// <summary>Is told each answer of the user's controller.</summary>
    public Action<TimeSpan, Answer>? Answered { get; init; }

    public SolveTimer Timer { get; init; } = new();

    /// <summary>Buffers and results of forecasts that the controls of a study share. Null for a control that runs alone.</summary>
    public ForecastBenches? Benches { get; init; }

    public bool KeepsOnlyTotals { get; init; }

    /// <summary>A library user's trigger.</summary>
    public IUpdateRule? OwnRule { get; init; }

    /// <summary>In a live run, tells a later tick that a solve beside the pipeline has finished.</summary>
    public Action? SignalReady { get; init; }

    /// <summary>
    /// How far into the past control may ask. A loop's last turn may lie in the tick before, take the powers of a turn before
    /// that, and use a sounding that is a whole period older still.
    /// </summary>
    public TimeSpan LookBack
    {
        get
        {
            TimeSpan soundingAge = Time.Tracking(Settings.Csi.Period) is { Repeats: true } soundings
                ? soundings.Length
                : TimeSpan.Zero;
            TimeSpan powerAge = Settings.Power.PlanningPeriod() is null
                ? TimeSpan.Zero
                : PowerLoop.LookBack(Settings.Power.Latency.Value);
            return (3 * Time.Tick) + powerAge + soundingAge;
        }
    }

    /// <summary>
    /// The share of a period from the start to the second update. Steps of the golden ratio spread any run of seeds evenly.
    /// </summary>
    private double Phase =>
        Settings.Optimizer.Phase == ClockPhase.Random ? 1 - (Settings.Simulation.Seed * (Math.Sqrt(5) - 1) / 2 % 1) : 1;

    public PowerPlanner NewPowerPlanner()
    {
        var forecaster = new PowerForecaster(NewForecaster(), Settings, Benches ?? ForecastBenches.ForOne());
        double needKbps = Settings.Power.KeepsNeed ? Settings.NeedKbps() ?? 0 : 0;
        double outageBpsHz = Settings.GrantBpsHz(Settings.Simulation.OutageKbps);
        return new PowerPlanner(forecaster, outageBpsHz, Settings.GrantBpsHz(needKbps), Settings.Optimizer.PassBudget);
    }

    /// <summary>Null unless a rule steers or trims the powers.</summary>
    public FeedbackLoop? NewFeedbackLoop() =>
        Settings.FeedbackRule() is FeedbackRule rule && Settings.Power.FeedbackPeriod() is Period period
            ? new FeedbackLoop(rule, Time.Every(period), Settings.Power.Latency.Value, LookBack)
            : null;

    public IEstimateSource NewTracker(IMeasurements measurements) =>
        Settings.HasPilots()
            ? new PilotSource(measurements, Band, Settings.Radio)
            : new FixedErrorSource(measurements, Band, Settings.Radio, Rules.TrackerFollowsSteering);

    public Forecaster NewForecaster() => new(Band, Rules.Forecasts, Random);

    public Routes NewRoutes() =>
        new(Settings.Predictive.KnowsPlan ? Plan : null, Settings.Heights.ClimbRateMps)
        {
            HoldsHeights = !Rules.ForecastsHeights && Settings.Heights.Control == HeightControl.Optimize,
        };

    public IController NewController()
    {
        var memory = new ControllerMemory(NewRoutes());
        if (OwnController is not null)
        {
            IController users = OwnController() ?? throw new InvalidOperationException("The controller's factory returned null.");
            return new OwnController(users, memory, Settings)
            {
                Power = NewUpdatePowers(),
                BuiltIn = new Lazy<SolverController>(() => NewSolverController(memory)),
                HeightTurns = Settings.Heights.Period is Period period ? Time.Every(period) : null,
                Answered = Answered,
            };
        }

        bool plansNothing = !Settings.Power.IsPlanned() && Settings.Heights.Control == HeightControl.Fixed;
        bool onlyFollows = Settings.Optimizer.Solver == SolverKind.Nearest && plansNothing && OwnSolver is null;
        bool needsPromises = Settings.Trigger.Kind == TriggerKind.Rate || !KeepsOnlyTotals;
        return onlyFollows && !needsPromises ? new StrongestFollower(Band) : NewSolverController(memory);
    }

    public Updater NewUpdater(IController controller)
    {
        bool holdsBeams = Time.Tracking(Settings.Beams.Period) is not null;
        return new Updater(controller, holdsBeams ? new Beamformer(Settings.Beams.Design, Band) : null);
    }

    public IUpdateQueue NewUpdateQueue(Updater updater)
    {
        Latency latency = Settings.Optimizer.Latency;
        return latency.IsMeasured
            ? new BackgroundUpdates(updater, SignalReady)
            : new DelayedUpdates(updater, latency.Value, Time);
    }

    public TriggerSchedule NewTriggers()
    {
        // A user's controller is asked on the update clock, whichever solver and heights the settings name.
        bool isOwn = OwnController is not null;
        return new TriggerSchedule(
            OwnRule ?? NewRule(),
            isOwn ? default : Settings.Optimizer.Solver,
            () => new A3Rule(Settings.Handover, Time.Checks(Settings.Trigger.CheckPeriod)),
            isOwn ? new HeightSettings() : Settings.Heights,
            Time
        )
        {
            Phase = Phase,
            SetsPowers = Settings.Power.IsPlannedAtUpdates(),
        };
    }

    private IUpdateRule NewRule() =>
        Settings.Trigger.Kind == TriggerKind.Period
            ? new PeriodRule(Time.Every(Settings.Optimizer.Period).AtPhase(Phase))
            : new EventRule(Settings.Trigger, Time);

    private UpdatePowers? NewUpdatePowers() =>
        Settings.Power.IsPlanned() ? new UpdatePowers(NewPowerPlanner(), Settings.Power, Settings.Handover, Time.Start) : null;

    private SolverController NewSolverController(ControllerMemory memory)
    {
        Forecaster forecaster = NewForecaster();
        HeightTrials? trials = Rules.ForecastsHeights
            ? new HeightTrials(Settings.Heights, forecaster, Band.GroundSinrTarget, Settings.Predictive.Draws)
            : null;
        return new SolverController(
            new SolverSet(Settings.SolverOptions() with { TriesAllPairs = !Rules.NarrowsLargeSearches }, OwnSolver),
            forecaster,
            memory,
            new HeightPlanner(Settings.Heights, Stations, Settings.Radio.Air.Exponent, trials),
            Settings
        )
        {
            Timer = Timer,
            Power = NewUpdatePowers(),
        };
    }
}
