using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Optimization.Feedback;
using MobilitySim.Radio.Beams;

namespace MobilitySim.Scenarios.Settings;

/// <summary>Everything that decides a run's results. The initial values are the built-in scenario.</summary>
internal sealed class ScenarioSettings
{
    public const int FormatVersion = 3;

    public SimulationSettings Simulation { get; set; } = new();

    public FlightSettings Flight { get; set; } = new();

    public NetworkSettings Network { get; set; } = new();

    public RadioSettings Radio { get; set; } = new();

    public CarrierSettings Carrier { get; set; } = new();

    public CsiSettings Csi { get; set; } = new();

    public BeamSettings Beams { get; set; } = new();

    public OptimizerSettings Optimizer { get; set; } = new();

    public HeightSettings Heights { get; set; } = new();

    public PowerSettings Power { get; set; } = new();

    public TriggerSettings Trigger { get; set; } = new();

    public HandoverSettings Handover { get; set; } = new();

    public PredictiveSettings Predictive { get; set; } = new();

    public TelemetrySettings Telemetry { get; set; } = new();

    /// <summary>
    /// Whether this is a copy that only serves as a comparison, so that its warnings are not shown. Users cannot set it.
    /// </summary>
    internal bool IsBaseline { get; private set; }

    /// <summary>What a scenario file keeps against its standard's defaults, in words. Users cannot set it.</summary>
    internal string? KeptNote { get; set; }

    /// <summary>The same world under <c>nearest</c> at open-loop power, with its target power raised by an offset.</summary>
    public ScenarioSettings AsNearest(Period period, Latency latency, double offsetDb = 0)
    {
        var copy = (ScenarioSettings)MemberwiseClone();
        copy.Optimizer = new OptimizerSettings
        {
            Solver = SolverKind.Nearest,
            Period = period,
            Phase = Optimizer.Phase,
            Latency = latency,
        };
        copy.Heights = new HeightSettings();
        copy.IsBaseline = true;
        copy.Power = new PowerSettings();
        copy.Trigger = new TriggerSettings();
        copy.RaiseUavTarget(offsetDb);
        return copy;
    }

    /// <summary>The same world under <c>nearest</c> on every tick, with no latency.</summary>
    public ScenarioSettings AsBaseline()
    {
        ScenarioSettings copy = AsNearest(Period.EveryTick, latency: default);
        copy.Optimizer.Phase = null;
        return copy;
    }

    /// <summary>Whether the network chooses anything, as opposed to following signal strength.</summary>
    public bool Optimises() =>
        Optimizer.Controller is not null
        || Optimizer.Solver.Optimises()
        || Power.Control != PowerMode.Fixed
        || Heights.Control == HeightControl.Optimize;

    /// <summary>The solver, or the controller that decides in its place.</summary>
    public string DeciderName() => Optimizer.Controller ?? SettingNode.Spell(Optimizer.Solver);

    /// <summary>Whether every beam is the best one for the channel that scores it.</summary>
    public bool HasIdealBeams() => Beams is { Design: BeamDesign.Mmse, Period.Length: null } && !AgesFixedEstimates();

    /// <summary>Whether control's estimates are older than the channel that scores it. Pilots give both the same estimates.</summary>
    public bool AgesFixedEstimates() => Csi is { Source: CsiSource.Fixed, Period.Length: not null };

    /// <summary>The spectral efficiency that gives a rate with a whole grant.</summary>
    public double GrantBpsHz(double kbps) => Math.Min(100, kbps / this.GrantKHz());

    /// <summary>The rate that the job needs, which is the traffic unless it is given. Null for none.</summary>
    public double? NeedKbps() => Simulation.NeedKbps ?? Carrier.TrafficKbps;

    /// <summary>Null unless a rule steers or trims the powers.</summary>
    public FeedbackRule? FeedbackRule() =>
        Power.Control switch
        {
            PowerMode.Balance => new BalanceRule(Power.MeanLevelDb),
            PowerMode.Guard => new GuardRule(Power.GuardMarginDb, Power.FeedbackPeriod()?.Seconds(Simulation.Tick.Value) ?? 0),
            _ => Power.Trim is null ? null : new TrimRule(),
        };

    public SolverOptions SolverOptions() =>
        new()
        {
            PassBudget = Optimizer.PassBudget,
            Beams = Beams.Design,
            LeastGainBpsHz = Handover.LeastGain,
            GroundRisk = Predictive.GroundRisk,
            BilayerRestarts = Optimizer.BilayerRestarts,
            FreesPowers = Power.IsPlanned(),
        };

    /// <summary>
    /// For one part of a log. It has its own length, and its own copy of what a live run's controls can change.
    /// </summary>
    public ScenarioSettings ForPart(TimeSpan length)
    {
        var copy = (ScenarioSettings)MemberwiseClone();
        copy.Simulation = Simulation with { Duration = new Duration(length) };
        (copy.Optimizer, copy.Trigger, copy.Power) = (Optimizer with { }, Trigger with { }, Power with { });
        copy.Csi = Csi with { };
        return copy;
    }

    /// <summary>The same under a controller of this name.</summary>
    public ScenarioSettings Under(string controller)
    {
        var copy = (ScenarioSettings)MemberwiseClone();
        copy.Optimizer = Optimizer with { Controller = controller };
        return copy;
    }

    public ScenarioSettings With(HeightSettings heights)
    {
        var copy = (ScenarioSettings)MemberwiseClone();
        copy.Heights = heights;
        return copy;
    }

    /// <summary>Shares every section but <see cref="Simulation"/>.</summary>
    public ScenarioSettings WithSeed(int seed)
    {
        var copy = (ScenarioSettings)MemberwiseClone();
        copy.Simulation = Simulation with { Seed = seed };
        return copy;
    }
}

internal enum ScoringKind
{
    /// <summary>Everything happens at its exact time, and each row is scored at an instant of its own within its tick.</summary>
    Spread,

    /// <summary>Format 1: everything happens, and is scored, at the ticks.</summary>
    Instant,
}

internal enum TimingKind
{
    Ideal,
    Typical,
}

internal sealed record SimulationSettings
{
    [Description("The interval of the log.")]
    public Duration Tick { get; set; } = Settings.Duration.FromSeconds(0.1);

    [Description("How long to simulate. Unset: until the last UAV finishes.")]
    public Duration? Duration { get; set; }

    [Description("Decides the ground users' places and all fading.")]
    [Range(0, int.MaxValue)]
    public int Seed { get; set; } = 1;

    [Description("A least UAV rate under this is an outage. A control link needs 60 to 100.")]
    [Range(0.0, 1e9)]
    public double OutageKbps { get; set; } = 100;

    [Description("The rate that the job needs, such as 8Mbit/s. It steers powers only with Power:KeepsNeed.")]
    [Range(0.001, 1e9)]
    [Units("kbit/s", "Mbit/s", "Gbit/s")]
    [Units("kbps", "Mbps", "Gbps")]
    public double? NeedKbps { get; set; }

    [Description("Exact times, or format 1's rule that all happens and is scored at ticks.")]
    public ScoringKind Scoring { get; set; } = ScoringKind.Spread;

    [Description("Whether latencies and interruptions that you do not set are zero, or usual ones.")]
    public TimingKind Timing { get; set; } = TimingKind.Ideal;

    [Description("A live run's recorded events, which run repeats.")]
    [FilePath]
    public string? Journal { get; set; }

    [Description("The answers that a run's own controller gave, which run repeats.")]
    [FilePath]
    public string? Decisions { get; set; }
}

internal sealed class BeamSettings
{
    [Description("The receive beams. Solvers choose for mmse, whichever is used.")]
    public BeamDesign Design { get; set; } = BeamDesign.Mmse;

    [Description("How often stations refresh their beams between updates.")]
    public Period Period { get; set; } = Period.EveryTick;
}

internal enum ClockPhase
{
    Start,
    Random,
}

internal sealed record OptimizerSettings
{
    public const string ControllerKey = "Optimizer:Controller";

    [Description("Who chooses the association.")]
    public SolverKind Solver { get; set; } = SolverKind.Exact;

    [Description("The name of the controller that decides in the solver's place. It starts nothing; see --controller.")]
    public string? Controller { get; set; }

    [Description("How often the network re-optimises.")]
    public Period Period { get; set; } = Period.FromSeconds(2);

    [Description(
        "Whether the update clock starts with the flight, or at a phase by seed. Unset: start; random in sweep and tune."
    )]
    public ClockPhase? Phase { get; set; }

    [Description("From an update to the moment its decision takes effect; in live, also measured.")]
    public Latency Latency { get; set; }

    [Description("The most associations that one search may examine.")]
    [Range(1, 1_000_000)]
    public int PassBudget { get; set; } = Solvers.DefaultPassBudget;

    [Description("Whether bilayer tries further starts, or only the paper's single one.")]
    public bool BilayerRestarts { get; set; } = true;
}
