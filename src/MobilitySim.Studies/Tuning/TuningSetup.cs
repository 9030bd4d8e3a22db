using MobilitySim.Optimization;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a tuning works on: the user's settings with its defaults filled in, and the scenarios made from them.</summary>
internal sealed class TuningSetup
{
    private readonly StudyScenarios _scenarios;

    public TuningSetup(SettingLayers given, StudyController? controller = null)
    {
        (Given, Controller, _scenarios) = (given, controller, new StudyScenarios(hasController: controller is not null));
        SettingLayers layers = TuningDefaults.ForAnyFlight(controller?.InCharge(given) ?? given);
        Scenario asGiven = _scenarios.Resolve(layers);
        (Flight, Band) = (new FlightTraits(asGiven), StudyBand.Of(asGiven.Settings));
        CoarseTick = TuningDefaults.CoarseTick(layers, Flight, Band.CoarseTicks);
        Layers = TuningDefaults.For(asGiven, CoarseTick is null ? layers : layers.Set(TuningDefaults.TickKey, CoarseTick));
        Scenario = _scenarios.Resolve(Layers);
    }

    public SettingLayers Given { get; }

    public SettingLayers Layers { get; private set; }

    public Scenario Scenario { get; private set; }

    public FlightTraits Flight { get; }

    public StudyBand Band { get; }

    /// <summary>The tick of the tuning's own runs, where that is longer than the answer's.</summary>
    public Duration? CoarseTick { get; }

    /// <summary>A user's own, which is tried in place of the optimisers.</summary>
    public StudyController? Controller { get; }

    /// <summary>The same as a list, for a sweep's plan.</summary>
    public StudyController[] Controllers => Controller is null ? [] : [Controller];

    public bool TriesBalance => Scenario.MostFlying >= Band.FewestUavsToBalance;

    public bool NamesSolver => Controller is null && Layers.TextOf("Optimizer:Solver") is not null;

    /// <summary>The word <c>tick</c> is the default, and so no choice. A run with pilots stores the period that it had.</summary>
    public bool SetsCsiPeriod => Given.TextOf(CsiSettings.PeriodKey) is string text && Period.Parse(text) != Period.EveryTick;

    /// <summary>Null if the tuning is to choose one. A simple rule that is named is among the candidates anyway.</summary>
    public SolverKind? NamedSolver =>
        Scenario.Settings.Optimizer.Solver switch
        {
            SolverKind.Nearest when !Scenario.Settings.Power.IsPlanned() => null,
            SolverKind.A3 when !Scenario.Settings.Power.IsPlannedAtUpdates() => null,
            SolverKind solver => NamesSolver ? solver : null,
        };

    public TuningSetup SoundedEvery(double periodS)
    {
        var copy = (TuningSetup)MemberwiseClone();
        copy.Layers = Layers.Set(CsiSettings.PeriodKey, Period.FromSeconds(periodS));
        copy.Scenario = _scenarios.Resolve(copy.Layers);
        return copy;
    }

    public (Scenario Scenario, SweepCell Cell) Cell(Deployment deployment)
    {
        Scenario scenario = _scenarios.Resolve(deployment.Layers);
        return (scenario, SweepCell.Of(scenario.Settings, []));
    }

    /// <summary>A deployment as the user gets it.</summary>
    public (SettingLayers Layers, Scenario Scenario) Delivered(Deployment deployment)
    {
        SettingLayers layers = CoarseTick is null ? deployment.Layers : deployment.Layers.Set(TuningDefaults.TickKey, null);
        return (layers, _scenarios.Resolve(layers));
    }
}
