using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a tuning works on: the user's settings, with what the user left open filled in and put into words.</summary>
internal sealed class TuningSetup
{
    private const string PowerKey = "Power:Control";
    private const string PropagationKey = "Radio:Propagation";
    private const string SolverKey = "Optimizer:Solver";
    private const string TickKey = "Simulation:Tick";
    private const double MostShareOutsidePowerLaw = 0.2;
    private const int FewestCoarseTicks = 1000;

    private static readonly TimeSpan[] CoarseTicks = [TimeSpan.FromSeconds(0.5), TimeSpan.FromSeconds(0.2)];

    private readonly StudyScenarios _scenarios;
    private readonly List<string> _assumptions = [];

    public TuningSetup(SettingLayers given, StudyController? controller = null)
    {
        (Controller, _scenarios) = (controller, new StudyScenarios(controller));
        SettingLayers layers = given.Set("Optimizer:Period", Period.Never).Set("Trigger:Kind", null).WithRandomPhase();
        layers = layers.Assuming(TypicalTiming.Key, $"{TimingKind.Typical}", TuningLayers.Place);
        layers = layers.Assuming(PowerKey, $"{PowerMode.Optimize}", TuningLayers.Place);
        layers = WithExactTimes(controller?.InCharge(layers) ?? layers);
        Flight = new FlightTraits(_scenarios.Resolve(layers));
        CoarseTick = CoarseTickFor(layers);
        layers = CoarseTick is null ? layers : layers.Set(TickKey, CoarseTick);
        Layers = WithGroundPowerHeld(WithPropagation(layers));
        Scenario = _scenarios.Resolve(Layers);
        NamedSolver = NamesSolver && IsOptimiser(Scenario.Settings) ? Scenario.Settings.Optimizer.Solver : null;
        DescribeAssumptions(Scenario.Settings);
        MainAssumption = Shakiest(given, Scenario.Settings);
    }

    public SettingLayers Layers { get; }

    public Scenario Scenario { get; }

    public FlightTraits Flight { get; }

    /// <summary>The tick of the tuning's own runs, where that is longer than the answer's.</summary>
    public Duration? CoarseTick { get; }

    /// <summary>Balance moves power between UAVs, so with one it is open loop. The narrow band tries it all the same.</summary>
    public bool TriesBalance => Scenario.MostFlying > 1 || !Scenario.Settings.HasCarrier();

    /// <summary>Null if the tuning is to choose one.</summary>
    public SolverKind? NamedSolver { get; }

    /// <summary>A user's own, which is tried in place of the optimisers.</summary>
    public StudyController? Controller { get; }

    public IReadOnlyList<string> Assumptions => _assumptions;

    /// <summary>In one line, the one that most needs checking.</summary>
    public string MainAssumption { get; }

    private bool NamesSolver => Controller is null && Layers.TextOf(SolverKey) is not null;

    /// <summary>What a tuning would fill in for these settings, and a sweep does not. Null if there is nothing.</summary>
    public static string? DifferencesFrom(SettingLayers given, Scenario swept, IEnumerable<string> variedKeys)
    {
        bool IsOpen(string key) => given.TextOf(key) is null && !variedKeys.Contains(key);

        (bool Differs, string Own, string Flag)[] assumptions =
        [
            (
                IsOpen(TypicalTiming.Key) && (IsOpen("Optimizer:Latency") || IsOpen("Handover:Interruption")),
                "ideal timing",
                "--timing typical"
            ),
            (IsOpen(PowerKey), "fixed power", "--power optimize"),
            (
                IsOpen(PropagationKey) && !swept.Settings.HasCarrier() && IsLow(new FlightTraits(swept)),
                "the power law for a low flight",
                "--propagation uma"
            ),
        ];
        var differing = Array.FindAll(assumptions, assumption => assumption.Differs);
        return differing.Length == 0
            ? null
            : $"Unlike tune, this sweep assumes {Wording.Series(differing.Select(assumption => assumption.Own))}. "
                + $"For tune's assumptions, add {string.Join(' ', differing.Select(assumption => assumption.Flag))}.";
    }

    public (Scenario Scenario, SweepCell Cell) Cell(Deployment deployment)
    {
        Scenario scenario = _scenarios.Resolve(deployment.Layers);
        return (scenario, SweepCell.Of(scenario.Settings, []));
    }

    /// <summary>A deployment as the user gets it.</summary>
    public (SettingLayers Layers, Scenario Scenario) Delivered(Deployment deployment)
    {
        SettingLayers layers = CoarseTick is null ? deployment.Layers : deployment.Layers.Set(TickKey, null);
        return (layers, _scenarios.Resolve(layers));
    }

    /// <summary>A tuning turns the UAVs' P_0, and the ground users' must not follow it.</summary>
    private static SettingLayers WithGroundPowerHeld(SettingLayers layers) =>
        layers.Bind() is var settings && settings.HasCarrier()
            ? layers.Set("Carrier:GroundP0Dbm", settings.Carrier.GroundP0InForceDbm())
            : layers;

    private static bool IsLow(FlightTraits flight) => flight.ShareUnderPowerLaw > MostShareOutsidePowerLaw;

    private static bool HasMadeUpStations(ScenarioSettings settings) =>
        settings.Network is { Sites: null, HexSites: null, Stations.Count: 0 };

    /// <summary>Whether it has a period to choose. A simple rule that is named is among the candidates anyway.</summary>
    private static bool IsOptimiser(ScenarioSettings settings) =>
        settings.Optimizer.Solver switch
        {
            SolverKind.Nearest => settings.Power.IsPlanned(),
            SolverKind.A3 => settings.Power.IsPlannedAtUpdates(),
            _ => true,
        };

    private static string Timing(ScenarioSettings settings) =>
        $"take effect after {TuningWords.Time(settings.Optimizer.Latency.Value.TotalSeconds)}, and a handover interrupts for "
        + $"{TuningWords.Time(settings.Handover.Interruption.Value.TotalSeconds)}";

    /// <summary>
    /// A longer tick takes fewer samples of the same run, which a long flight can spare. That does not hold where the tick is a
    /// loop's period, or the clock of a journal. The narrow band keeps its usual tick.
    /// </summary>
    private Duration? CoarseTickFor(SettingLayers layers)
    {
        static bool Suits(Period? loop) => loop is null || CoarseTicks[0] / loop.Value.Length <= Limits.MostUpdatesPerTick;

        ScenarioSettings settings = layers.Bind();
        Period?[] loops = [settings.Power.Period, settings.Power.Trim, settings.Heights.Period];
        bool isFree = layers.TextOf(TickKey) is null && settings.Simulation.Journal is null && Array.TrueForAll(loops, Suits);
        int index = Array.FindIndex(CoarseTicks, tick => Flight.DurationS >= FewestCoarseTicks * tick.TotalSeconds);
        return settings.HasCarrier() && isFree && index >= 0 ? new Duration(CoarseTicks[index]) : null;
    }

    private string Shakiest(SettingLayers given, ScenarioSettings settings)
    {
        if (HasMadeUpStations(settings))
        {
            return "the three stations are made up. Give yours with --sites.";
        }

        if (given.TextOf(PropagationKey) is null && (IsLow(Flight) || settings.HasCarrier()))
        {
            return "the flight is taken to be over a city (uma). In the country, use --propagation rma.";
        }

        return settings.Network.GroundUsers.Count == 0 && Scenario.GroundCount > 0
            ? $"the {Scenario.GroundCount} ground users are placed at random; see Network:GroundUsersPerStation."
            : $"decisions {Timing(settings)}.";
    }

    private SettingLayers WithExactTimes(SettingLayers layers)
    {
        if (layers.Bind().IsFormat1())
        {
            _assumptions.Add("Exact times replace the scenario's instant scoring, which would favour short periods.");
        }

        return layers.Set("Simulation:Scoring", ScoringKind.Spread);
    }

    private SettingLayers WithPropagation(SettingLayers layers)
    {
        if (layers.TextOf(PropagationKey) is not null)
        {
            return layers;
        }

        if (layers.Bind().HasCarrier())
        {
            _assumptions.Add("3GPP's urban macro model (uma). In the country, use --propagation rma.");
            return layers;
        }

        _assumptions.Add(
            IsLow(Flight)
                ? $"3GPP's urban macro model (uma), because {StudyWords.Percent(Flight.ShareUnderPowerLaw)} "
                    + $"of the flight is under {PowerLaw.LowestAirHeightM} m, where the paper's power law does not hold. "
                    + "In the country, use --propagation rma."
                : $"The paper's power law, which holds from {PowerLaw.LowestAirHeightM} to "
                    + $"{PowerLaw.HighestAirHeightM} m; see --propagation."
        );
        return IsLow(Flight) ? layers.Set(PropagationKey, PropagationKind.Uma) : layers;
    }

    private void DescribeAssumptions(ScenarioSettings settings)
    {
        if (HasMadeUpStations(settings))
        {
            _assumptions.Add(
                "The stations are made up, because none were given: three, 200 m from the flight's origin. Give yours "
                    + "with --sites."
            );
        }

        if (CoarseTick is Duration tick)
        {
            _assumptions.Add($"The flight is long, so its rates are sampled every {tick}; see --tick.");
        }

        _assumptions.Add($"Decisions {Timing(settings)}; see --timing.");
        _assumptions.Add(
            $"Ground users may be harmed for {StudyWords.Percent(settings.Power.GroundBudget.Value)} of the time in which "
                + "some UAV flies; see --ground-budget."
        );
        if (!settings.Power.IsPlanned())
        {
            _assumptions.Add(
                $"The optimisers' powers are left to --power {SettingNode.Spell(settings.Power.Control)}, as the settings say; "
                    + "optimize usually gains more."
            );
        }

        if (NamedSolver is SolverKind solver)
        {
            _assumptions.Add($"Only {SettingNode.Spell(solver)} is tried beside the simple rules, because the settings name it.");
        }
        else if (NamesSolver)
        {
            _assumptions.Add(
                $"With these powers, {SettingNode.Spell(settings.Optimizer.Solver)} has no period to choose, so the usual "
                    + "candidates are tried."
            );
        }

        if (Controller is not null)
        {
            _assumptions.Add("Levels that your controller gives are obeyed, and are not fitted to the budget.");
        }
    }
}
