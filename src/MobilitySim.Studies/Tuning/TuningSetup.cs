using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a tuning works on: the user's settings, with what the user left open filled in and put into words.</summary>
internal sealed class TuningSetup
{
    private const string Place = "tune";
    private const double MostShareOutsidePowerLaw = 0.2;

    private readonly StudyScenarios _scenarios = new();
    private readonly List<string> _assumptions = [];

    public TuningSetup(SettingLayers given, Func<IController>? controller = null)
    {
        Controller = controller;
        given = controller is null ? given : given.With("Optimizer:Solver", null, Place);
        NamedSolver = given.TextOf("Optimizer:Solver") is string solver ? Enum.Parse<SolverKind>(solver, ignoreCase: true) : null;
        SettingLayers layers = given.With("Optimizer:Period", $"{Period.Never}", Place).With("Trigger:Kind", null, Place);
        layers = Assume(Assume(layers, TypicalTiming.Key, $"{TimingKind.Typical}"), "Power:Control", $"{PowerMode.Optimize}");
        layers = WithExactTimes(layers);
        Flight = new FlightTraits(_scenarios.Resolve(layers));
        Layers = WithPropagation(layers);
        Scenario = _scenarios.Resolve(Layers);
        DescribeAssumptions(Scenario.Settings);
    }

    public SettingLayers Layers { get; }

    public Scenario Scenario { get; }

    public FlightTraits Flight { get; }

    /// <summary>Null if the tuning is to choose one.</summary>
    public SolverKind? NamedSolver { get; }

    /// <summary>A library user's, which is tried in place of the optimisers.</summary>
    public Func<IController>? Controller { get; }

    public IReadOnlyList<string> Assumptions => _assumptions;

    public static SettingLayers Set(SettingLayers layers, string key, object? value) =>
        layers.With(key, value is null ? null : SettingNode.Spell(value), Place);

    public Scenario Resolve(SettingLayers layers) => _scenarios.Resolve(layers);

    /// <summary>Beside a user's controller there is only the simple rule.</summary>
    public (Scenario Scenario, SweepCell Cell) Cell(SettingLayers layers)
    {
        Scenario scenario = Resolve(layers);
        SweepCell cell = SweepCell.Of(scenario.Settings, []);
        return (scenario, Controller is not null && cell.Solver != SolverKind.Nearest ? cell.AsOwn() : cell);
    }

    /// <summary><c>nearest</c> at open-loop power, raised by an offset.</summary>
    public SettingLayers SimpleRule(double offsetDb)
    {
        SettingLayers layers = Set(Set(Layers, "Heights", null), "Optimizer:Solver", SolverKind.Nearest);
        layers = Set(Set(layers, "Power:Control", PowerMode.Fixed), "Power:Period", null);
        return Set(layers, "Radio:Air:TargetReceiveDbm", Scenario.Settings.Radio.Air.TargetReceiveDbm + offsetDb);
    }

    private static SettingLayers Assume(SettingLayers layers, string key, string value) =>
        layers.TextOf(key) is null ? layers.With(key, value, Place) : layers;

    private SettingLayers WithExactTimes(SettingLayers layers)
    {
        if (layers.Bind().IsFormat1())
        {
            _assumptions.Add("Exact times replace the scenario's instant scoring, which would favour short periods.");
        }

        return Set(layers, "Simulation:Scoring", ScoringKind.Spread);
    }

    private SettingLayers WithPropagation(SettingLayers layers)
    {
        const string Key = "Radio:Propagation";
        if (layers.TextOf(Key) is not null)
        {
            return layers;
        }

        bool isLow = Flight.ShareUnderPowerLaw > MostShareOutsidePowerLaw;
        _assumptions.Add(
            isLow
                ? $"3GPP's urban macro model (uma), because {StudyWords.Percent(Flight.ShareUnderPowerLaw)} of the "
                    + "flight is under "
                    + $"{PowerLaw.LowestAirHeightM} m, where the paper's power law does not hold. In the country, use "
                    + "--propagation rma."
                : $"The paper's power law, which holds from {PowerLaw.LowestAirHeightM} to "
                    + $"{PowerLaw.HighestAirHeightM} m; see --propagation."
        );
        return isLow ? Set(layers, Key, PropagationKind.Uma) : layers;
    }

    private void DescribeAssumptions(ScenarioSettings settings)
    {
        if (settings.Network is { Sites: null, HexSites: null, Stations.Count: 0 })
        {
            _assumptions.Add(
                "The stations are made up, because none were given: three, 200 m from the flight's origin. Give yours "
                    + "with --sites."
            );
        }

        _assumptions.Add(
            $"Decisions take effect after {TuningWords.Time(settings.Optimizer.Latency.Value.TotalSeconds)}, and a "
                + "handover interrupts for "
                + $"{TuningWords.Time(settings.Handover.Interruption.Value.TotalSeconds)}; see --timing."
        );
        _assumptions.Add(
            settings.Power.IsPlanned()
                ? "The network may choose the UAVs' powers, and harm ground users on "
                    + $"{StudyWords.Percent(settings.Power.GroundBudget.Value)} of their ticks; see --ground-budget."
                : "The optimiser leaves the powers at open loop, as the settings say; --power optimize usually gains more."
        );
        if (NamedSolver is SolverKind solver)
        {
            _assumptions.Add($"Only {SettingNode.Spell(solver)} is tried beside the simple rule, because the settings name it.");
        }
    }
}
