using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;
using static MobilitySim.Studies.Tuning.TuningDefaults;

namespace MobilitySim.Studies.Tuning;

/// <summary>Says what a tuning assumed where the user's settings were silent.</summary>
internal sealed class AssumptionWords(TuningSetup setup)
{
    private const string InTheCountry = "In the country, use --propagation rma.";

    private ScenarioSettings Settings => setup.Scenario.Settings;

    private bool HasMadeUpStations => Settings.Network is { Sites: null, Map: null, HexSites: null, Stations.Count: 0 };

    private string Timing =>
        $"take effect after {TuningWords.Time(Settings.Optimizer.Latency.Value.TotalSeconds)}, and a handover interrupts for "
        + TuningWords.Time(Settings.Handover.Interruption.Value.TotalSeconds);

    /// <summary>What a tuning would fill in for these settings, and a sweep does not. Null if there is nothing.</summary>
    public static string? DifferencesFrom(SettingLayers given, Scenario swept, IEnumerable<string> variedKeys)
    {
        bool IsOpen(string key) => given.TextOf(key) is null && !variedKeys.Contains(key);

        bool hasIdealTiming = IsOpen(TypicalTiming.Key) && (IsOpen("Optimizer:Latency") || IsOpen("Handover:Interruption"));
        bool isTooLow = IsOpen(PropagationKey) && IsTooLow(swept);
        (bool Differs, string Own, string Flag)[] assumptions =
        [
            (hasIdealTiming, "ideal timing", "--timing typical"),
            (IsOpen(PowerKey), "fixed power", "--power optimize"),
            (isTooLow, "the power law for a low flight", "--propagation uma"),
        ];
        var differing = Array.FindAll(assumptions, assumption => assumption.Differs);
        return differing.Length == 0
            ? null
            : $"Unlike tune, this sweep assumes {Wording.Series(differing.Select(assumption => assumption.Own))}. "
                + $"For tune's assumptions, add {string.Join(' ', differing.Select(assumption => assumption.Flag))}.";
    }

    /// <summary>In one line, the one that most needs checking.</summary>
    public string Shakiest() =>
        Settings switch
        {
            _ when HasMadeUpStations => "the three stations are made up. Give yours with --sites.",
            { Radio.Propagation: PropagationKind.Map } =>
                "the map gives levels alone; check --bandwidth and --load, which decide the rates.",
            { Radio.Propagation: PropagationKind.Uma } when setup.Given.TextOf(PropagationKey) is null =>
                $"the flight is taken to be over a city (uma). {InTheCountry}",
            { Network.GroundUsers.Count: 0 } when setup.Scenario.GroundCount > 0 =>
                $"the {setup.Scenario.GroundCount} ground users are placed at random; see Network:GroundUsersPerStation.",
            _ => $"decisions {Timing}.",
        };

    public string[] All()
    {
        bool wasInstant =
            Enum.TryParse(setup.Given.TextOf(ScoringKey), true, out ScoringKind kind) && kind == ScoringKind.Instant;
        string?[] sentences =
        [
            wasInstant ? "Exact times replace the scenario's instant scoring, which would favour short periods." : null,
            setup.Given.TextOf(PropagationKey) is null ? Propagation() : null,
            HasMadeUpStations
                ? "The stations are made up, because none were given: three, 200 m from the flight's origin. Give yours "
                    + "with --sites."
                : null,
            setup.CoarseTick is Duration tick ? $"The flight is long, so its rates are sampled every {tick}; see --tick." : null,
            $"Decisions {Timing}; see --timing.",
            Settings.HasPilots()
                ? $"Ground users move at {Settings.Radio.GroundSpeedKmh} km/h; see Radio:GroundSpeedKmh. The tracker knows each "
                    + "user's speed and the law of its fading, so real prediction is worse."
                : null,
            $"Ground users may be harmed for {StudyWords.Percent(Settings.Power.GroundBudget.Value)} of the time in which "
                + "some UAV flies; see --ground-budget.",
            Settings.Power.IsPlanned()
                ? null
                : $"The optimisers' powers are left to --power {SettingNode.Spell(Settings.Power.Control)}, as the settings "
                    + "say; optimize usually gains more.",
            Solvers(SettingNode.Spell(Settings.Optimizer.Solver)),
        ];
        return [.. sentences.OfType<string>()];
    }

    private string Propagation() =>
        Settings.Radio.Propagation switch
        {
            PropagationKind.Map => "The levels are the map's. The uplink's rates, and the ground users, are still the model's.",
            PropagationKind.Uma when setup.Layers.TextOf(PropagationKey) is null =>
                $"3GPP's urban macro model (uma). {InTheCountry}",
            PropagationKind.Uma =>
                $"3GPP's urban macro model (uma), because {StudyWords.Percent(setup.Flight.ShareUnderPowerLaw)} of the flight "
                    + $"is under {PowerLaw.LowestAirHeightM} m, where the paper's power law does not hold. {InTheCountry}",
            _ => $"The paper's power law, which holds from {PowerLaw.LowestAirHeightM} to {PowerLaw.HighestAirHeightM} m; "
                + "see --propagation.",
        };

    private string? Solvers(string solver) =>
        setup switch
        {
            { Controller: not null } => "Levels that your controller gives are obeyed, and are not fitted to the budget.",
            { NamedSolver: not null } => $"Only {solver} is tried beside the simple rules, because the settings name it.",
            { NamesSolver: true } => $"With these powers, {solver} has no period to choose, so the usual candidates are tried.",
            _ => null,
        };
}
