using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;

namespace MobilitySim.Scenarios.Places;

/// <summary>The trajectory files of a scenario, read and put on one clock in one frame.</summary>
/// <param name="Sources">The files, as the user named them.</param>
/// <param name="Trajectories">One per UAV.</param>
/// <param name="Frame">Null if nothing ties the scenario to a place on Earth.</param>
/// <param name="Notes">What was assumed or dropped.</param>
internal sealed record Flights(
    IReadOnlyList<string> Sources,
    IReadOnlyList<Trajectory> Trajectories,
    LocalFrame? Frame,
    IReadOnlyList<string> Notes
)
{
    /// <summary>The stations of <c>Network:Sites</c>, which are chosen and placed by the flight.</summary>
    public IReadOnlyList<StationSettings>? Sites { get; init; }

    /// <summary>That of <c>Network:Map</c>, in this frame.</summary>
    public StoredMap? Map { get; init; }

    /// <summary>The events of the live run that is to be repeated.</summary>
    public Journal? Journal { get; init; }

    /// <summary>The system clock's time at the first tick, for a run that is stamped by it.</summary>
    public DateTime? StartUtc { get; init; }

    /// <summary>How that clock was set afterwards. A live run adds to it as it goes.</summary>
    public UtcSteps UtcSteps { get; init; } = new();

    /// <summary>Null unless the run goes on from an earlier part of a log.</summary>
    public Carryover? Carryover { get; init; }

    public static Flights Load(ScenarioSettings settings, bool placesNetwork = true, bool readsFiles = true)
    {
        FlightFiles own = readsFiles ? FlightFiles.Read(settings) : FlightFiles.None;
        return Place(settings, own, [own], placesNetwork);
    }

    /// <param name="settings">Validated settings.</param>
    /// <param name="own">The files that they name.</param>
    /// <param name="routes">All that are to meet the same network, with its own. They choose the origin and the masts together.</param>
    /// <param name="placesNetwork">Whether the notes are to say where the network stands.</param>
    public static Flights Place(
        ScenarioSettings settings,
        FlightFiles own,
        IReadOnlyList<FlightFiles> routes,
        bool placesNetwork = true
    )
    {
        FlightSettings flight = settings.Flight;
        TrackFile[] files = own.Files;
        List<string> notes = [.. files.SelectMany(file => file.Warnings.Select(warning => $"{file.Name}: {warning}."))];
        NetworkSettings network = settings.Network;
        StoredMap? map = network.Map is string location ? StoredMap.Read(location) : null;
        notes.AddRange(map?.Document.Caveats() ?? []);
        TableSites? table =
            network.Sites is null || map is not null
                ? null
                : new TableSites(FlightFiles.OpenSites(network.Sites, settings), network, settings.Radio);
        LocalFrame? frame =
            network is { OriginLatitude: double latitude, OriginLongitude: double longitude }
                ? new(new GeoPoint(latitude, longitude))
            : map is not null ? FrameOfMap(map, own, settings.Telemetry, notes)
            : ChooseFrame(network, routes, table, placesNetwork ? notes : []);
        Trajectory[] fleet =
            files.Length == 0
                ? []
                : Fleet.Assemble(
                    files,
                    frame,
                    flight.Align,
                    [.. flight.Offsets.Select(offset => offset.Value.TotalSeconds)],
                    notes
                );
        Journal? journal = settings.Simulation.Journal is string path ? Journal.Read(path, settings.Simulation.Tick.Value) : null;
        frame ??= journal?.FirstPlace is GeoPoint first ? new LocalFrame(first) : null;
        return new Flights(own.Sources, WithCopies(fleet, flight), frame, notes)
        {
            Sites = table?.Stations(frame, routes.Count == 1 ? fleet : PathsOf(routes, frame), notes),
            Map = map?.In(frame),
            Journal = journal,
            StartUtc = journal?.StartUtc,
            UtcSteps = UtcSteps.Of(journal, settings.Simulation.Tick.Value),
            Carryover = journal?.Carryover,
        };
    }

    /// <summary>The same flight for a control of its own, which takes nothing over from the recorded one.</summary>
    public Flights ForAnotherControl() => Carryover is null ? this : this with { Carryover = Carryover with { Control = null } };

    private static Trajectory[] WithCopies(Trajectory[] fleet, FlightSettings flight)
    {
        long count = (long)fleet.Length * flight.Copies;
        SettingRules.Require(
            flight.Copies == 1 || count <= TrackFile.MostTracks,
            "Flight:Copies",
            $"brings the fleet to {count:N0} UAVs, more than the limit of {TrackFile.MostTracks:N0}"
        );
        return flight.Copies == 1 ? fleet : Fleet.Repeat(fleet, flight.Copies, flight.Spacing.Value.TotalSeconds);
    }

    private static Trajectory[] PathsOf(IEnumerable<FlightFiles> routes, LocalFrame? frame) =>
        [
            .. routes
                .Where(route => route.Files.Length > 0)
                .SelectMany(route => Fleet.Assemble(route.Files, frame, Alignment.Start, offsetsS: [], notes: [])),
        ];

    private static LocalFrame? FrameOfMap(StoredMap map, FlightFiles own, TelemetrySettings telemetry, List<string> notes)
    {
        bool isInDegrees = own.GeoPoints.Any() || telemetry.Mavlink is not null;
        if (map.Document.Origin is not GeoPoint origin)
        {
            SettingRules.Require(
                !isInDegrees,
                MapSettings.Key,
                "the map is in metres and the flight in degrees; set Network:OriginLatitude and OriginLongitude"
            );
            if (telemetry.Feed is not null)
            {
                notes.Add("The map has no place on Earth, so feed it metres, or set Network:OriginLatitude and OriginLongitude.");
            }

            return null;
        }

        if (!isInDegrees && own.Files.Length > 0)
        {
            notes.Add(
                $"The flight's metres count from the middle of the map, at {origin.Latitude:0.000000}, {origin.Longitude:0.000000}."
            );
        }

        return new LocalFrame(origin);
    }

    private static LocalFrame? ChooseFrame(
        NetworkSettings network,
        IReadOnlyList<FlightFiles> routes,
        TableSites? table,
        List<string> notes
    )
    {
        IEnumerable<GeoPoint> points = routes.SelectMany(route => route.GeoPoints);
        bool isListed = table is null && network.HexSites is null && network.Stations.Count > 0,
            isOnFlight = points.Any();
        bool isInMetres =
            table is { IsGeographic: false } || (isListed && network.Stations.Exists(station => station.X is not null));
        SettingRules.Require(
            !(isOnFlight && isInMetres),
            table is null ? "Network:Stations" : "Network:Sites",
            "the stations are in metres and the flight in degrees; "
                + "set Network:OriginLatitude and OriginLongitude, or give each station's latitude and longitude"
                + (
                    table is null
                        ? ""
                        : " (if x and y are degrees, name them with --site-column lon=HEADER --site-column lat=HEADER)"
                )
        );

        if (!isOnFlight && table is { IsGeographic: true, IsRegister: false })
        {
            points = table.Points();
        }

        if (!points.Any())
        {
            return null;
        }

        LocalFrame frame = LocalFrame.Around(points);
        string origin = $"{frame.Origin.Latitude:0.000000}, {frame.Origin.Longitude:0.000000}";
        notes.Add(
            table is not null || isListed
                ? $"Local coordinates count from the middle of the {(isOnFlight ? "flight" : "stations")}, at {origin}."
            : network.HexSites is null ? $"No stations are given, so the default network is centred on the flight, at {origin}."
            : $"The hexagonal layout is centred on the flight, at {origin}."
        );
        return frame;
    }
}
