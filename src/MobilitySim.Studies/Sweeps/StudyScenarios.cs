using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Answers;
using MobilitySim.Trajectories;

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
/// <param name="hasController">Without one, a scenario that needs one is refused.</param>
internal sealed class StudyScenarios(bool hasController = false)
{
    // Routes whose middles are further apart than this are in different regions, which no network's layout covers.
    private const double SameRegionM = 100_000;

    // Half the usual distance between masts.
    private const double LayoutMiddleM = 250;

    // The settings that decide what Flights.Load reads, and what it notes.
    private static readonly string[] FlightKeys =
    [
        "Flight",
        "Simulation:Journal",
        "Telemetry",
        MapSettings.Key,
        "Network:Sites",
        "Network:SiteColumns",
        "Network:SiteUnits",
        "Network:SiteRadiusM",
        "Network:MostSites",
        "Network:Masts",
        "Network:Sectors",
        Standards.Key,
        Standards.FrequencyKey,
        "Network:OriginLatitude",
        "Network:OriginLongitude",
    ];

    private readonly Dictionary<string, Flights> _flights = [];

    public Scenario Resolve(SettingLayers layers)
    {
        ScenarioSettings settings = layers.With("Simulation:Decisions", null, "sweep").Bind();
        Scenario scenario = layers.Locating(() =>
            settings.Optimizer.Controller is not null && !hasController
                ? throw StoredDecisions.NeedsProgram(settings, "a study needs new decisions for each of its runs")
                : Scenario.Resolve(settings, FlightsOf(settings)).CheckReplayable()
        );
        return settings.Optimizer.Latency.IsMeasured
            ? throw new BadInputException("sweep", "a measured latency holds for one live run only; give a time with --latency")
            : scenario;
    }

    /// <summary>
    /// Reads the flights of all these settings at once, so that their routes meet one network. Otherwise each would have its
    /// own origin and masts, and so its own ground users and shadowing.
    /// </summary>
    public void ShareNetwork(IEnumerable<SettingLayers> variants)
    {
        var routes = variants
            .Select(layers => (Layers: layers, Settings: layers.Bind()))
            .DistinctBy(variant => FlightKeyOf(variant.Settings))
            .Select(variant =>
                (variant.Layers, variant.Settings, Files: variant.Layers.Locating(() => FlightFiles.Read(variant.Settings)))
            )
            .ToList();
        ILookup<bool, FlightFiles> byDegrees = routes.ToLookup(route => route.Files.GeoPoints.Any(), route => route.Files);
        GeoPoint[] middles = [.. byDegrees[true].Select(files => LocalFrame.Around(files.GeoPoints).Origin)];
        bool areApart = middles.Any(middle => middle.DistanceM(middles[0]) > SameRegionM);
        string[] notes = areApart
            ? [$"The routes lie over {SameRegionM / 1000} km apart, so each meets a network of its own."]
            : [];
        foreach ((SettingLayers layers, ScenarioSettings settings, FlightFiles own) in routes)
        {
            FlightFiles[] together = areApart ? [own] : [.. byDegrees[own.GeoPoints.Any()]];
            Flights placed = layers.Locating(() => Flights.Place(settings, own, together));
            string[] offLayout = together.Length > 1 ? OffLayoutNote(settings.Network, placed) : [];
            _flights[FlightKeyOf(settings)] = ForStudy(placed with { Notes = [.. placed.Notes, .. notes, .. offLayout] });
        }
    }

    /// <summary>A made-up layout is centred among all routes, which may leave each of them outside it.</summary>
    private static string[] OffLayoutNote(NetworkSettings network, Flights placed)
    {
        bool isCentred =
            network is { Sites: null, Map: null, OriginLatitude: null }
            && (network.HexSites is not null || network.Stations.Count == 0);
        Waypoint[] path = [.. placed.Trajectories.SelectMany(flight => flight.Waypoints)];
        if (!isCentred || placed.Frame is null || path.Length == 0)
        {
            return [];
        }

        double Middle(Func<Waypoint, double> axis) => (path.Min(axis) + path.Max(axis)) / 2;
        double offM = double.Hypot(Middle(place => place.X), Middle(place => place.Y));
        string note =
            $"{Wording.List(placed.Sources)}: the routes share one layout, and this one's middle is {offM:N0} m from its centre. "
            + "That may decide the comparison; give real stations with --sites.";
        return offM > LayoutMiddleM ? [note] : [];
    }

    private static string FlightKeyOf(ScenarioSettings settings) =>
        SettingsFile.Text(settings, key => SettingNode.IsWithin(key, FlightKeys));

    /// <summary>Of a live run, only the flight is studied; its controls would override the study's.</summary>
    private static Flights ForStudy(Flights whole) => whole.ForAnotherControl() with { Journal = whole.Journal?.PositionsOnly() };

    private Flights FlightsOf(ScenarioSettings settings)
    {
        string asked = FlightKeyOf(settings);
        if (!_flights.TryGetValue(asked, out Flights? flights))
        {
            _flights[asked] = flights = ForStudy(Flights.Load(settings));
        }

        return flights;
    }
}
