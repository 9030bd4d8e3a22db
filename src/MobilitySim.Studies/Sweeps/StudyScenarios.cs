using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Answers;

namespace MobilitySim.Studies.Sweeps;

internal static class StudyDefaults
{
    /// <summary>
    /// A real network's clock knows nothing of the take-off, so a study must not meet the same places on every seed.
    /// </summary>
    public static SettingLayers WithRandomPhase(this SettingLayers layers) =>
        layers.Assuming("Optimizer:Phase", $"{ClockPhase.Random}", "sweep");
}

/// <summary>Makes the scenarios of a study, and reads each flight only once.</summary>
/// <param name="controller">Without one, a scenario that needs one is refused.</param>
internal sealed class StudyScenarios(StudyController? controller = null)
{
    // The settings that decide what Flights.Load reads.
    private static readonly string[] FlightKeys =
    [
        "Flight",
        "Simulation:Journal",
        "Telemetry",
        "Network:Sites",
        "Network:SiteColumns",
        "Network:SiteUnits",
        "Network:SiteRadiusM",
        "Network:MostSites",
        "Network:OriginLatitude",
        "Network:OriginLongitude",
    ];

    private readonly Dictionary<string, Flights> _flights = [];

    public Scenario Resolve(SettingLayers layers)
    {
        ScenarioSettings settings = layers.With("Simulation:Decisions", null, "sweep").Bind();
        Scenario scenario = layers.Locating(() =>
            settings.Optimizer.Controller is not null && controller is null
                ? throw StoredDecisions.NeedsProgram(settings, "a study needs new decisions for each of its runs")
                : Scenario.Resolve(settings, FlightsOf(settings)).CheckReplayable()
        );
        return settings.Optimizer.Latency.IsMeasured
            ? throw new BadInputException("sweep", "a measured latency holds for one live run only; give a time with --latency")
            : scenario;
    }

    /// <summary>Of a live run, only the flight is studied; its controls would override the study's.</summary>
    private Flights FlightsOf(ScenarioSettings settings)
    {
        string asked = SettingsFile.Text(settings, key => SettingNode.IsWithin(key, FlightKeys));
        if (!_flights.TryGetValue(asked, out Flights? flights))
        {
            Flights whole = Flights.Load(settings);
            _flights[asked] = flights = whole.ForAnotherControl() with { Journal = whole.Journal?.PositionsOnly() };
        }

        return flights;
    }
}
