using MobilitySim.Input;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Formats;
using MobilitySim.Trajectories.Sites;
using MobilitySim.Trajectories.Tables;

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
    private const string DefaultFlight = TrackFile.BuiltInPrefix + "crossing";

    /// <summary>The stations of <c>Network:Sites</c>, which are chosen and placed by the flight.</summary>
    public IReadOnlyList<StationSettings>? Sites { get; init; }

    /// <summary>The events of the live run that is to be repeated.</summary>
    public Journal? Journal { get; init; }

    /// <summary>The system clock's time at the first tick, for a run that is stamped by it.</summary>
    public DateTime? StartUtc { get; init; }

    /// <summary>Null unless the run goes on from an earlier part of a log.</summary>
    public Carryover? Carryover { get; init; }

    public static Flights Load(ScenarioSettings settings, bool placesNetwork = true, bool readsFiles = true)
    {
        FlightSettings flight = settings.Flight;
        string[] sources =
            !readsFiles || settings.Telemetry.IsOn() ? []
            : flight.Files.Count > 0 ? [.. flight.Files]
            : [DefaultFlight];
        ReadOptions options = ReadOptionsOf(flight);
        TrackFile[] whole = [.. sources.Select(source => TrackFiles.Read(source, options).WithStoredClocks(source))];
        TrackFile[] files = Select(whole, flight.Tracks);
        List<string> notes = [.. files.SelectMany(file => file.Warnings.Select(warning => $"{file.Name}: {warning}."))];
        NetworkSettings network = settings.Network;
        TableSites? table = network.Sites is null ? null : new TableSites(OpenSites(network.Sites, settings), network);
        LocalFrame? frame = ChooseFrame(network, files, table, placesNetwork ? notes : []);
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
        return new Flights(sources, WithCopies(fleet, flight), frame, notes)
        {
            Sites = table?.Stations(frame, fleet, notes),
            Journal = journal,
            StartUtc = journal?.StartUtc,
            Carryover = journal?.Carryover,
        };
    }

    /// <summary>The same flight for a control of its own, which takes nothing over from the recorded one.</summary>
    public Flights ForAnotherControl() => Carryover is null ? this : this with { Carryover = Carryover with { Control = null } };

    public static ReadOptions ReadOptionsOf(FlightSettings flight) =>
        new()
        {
            Table = new TableOptions
            {
                Columns = ByRole("Flight:Columns", flight.Columns, "time=Zeit", FlightRoles.Names),
                Units = ByRole("Flight:Units", flight.Units, "z=ft", FlightRoles.Names),
                DecimalMark = flight.DecimalMark,
                Encoding = flight.Encoding is null
                    ? null
                    : TextDecoding.Named(flight.Encoding)
                        ?? throw new SettingException(
                            "Flight:Encoding",
                            $"{Wording.Quote(flight.Encoding)} is no known encoding, such as windows-1251"
                        ),
            },
            DefaultSpeedMps = flight.DefaultSpeedMps,
            DefaultHeightM = flight.DefaultHeightM,
            AltitudeReference = flight.AltitudeReference,
            GroundElevationM = flight.GroundElevationM,
            HomeLegs = flight.HomeLegs,
            Axes = flight.Axes,
            Lines = flight.Lines,
            Airframe = flight.Airframe,
            Dimensions = flight.Dimensions,
            MaxSpeedMps = flight.MaxSpeedMps,
        };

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

    private static SiteTable OpenSites(string path, ScenarioSettings settings)
    {
        TableOptions options = ReadOptionsOf(settings.Flight).Table with
        {
            Columns = ByRole("Network:SiteColumns", settings.Network.SiteColumns, "height=Mast", SiteRoles.Names),
            Units = ByRole("Network:SiteUnits", settings.Network.SiteUnits, "height=ft", SiteRoles.Names),
        };

        // The code page may be meant for the flight alone.
        InputFile file = InputFile.At(path);
        return new SiteTable(file, file.IsLegacy() ? options : options with { Encoding = null });
    }

    private static Dictionary<string, string> ByRole(string key, List<string> pairs, string example, IEnumerable<string> roles)
    {
        Dictionary<string, string> byRole = [];
        foreach (string pair in pairs)
        {
            string[] parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
            string role = parts[0].ToLowerInvariant() is var given && given == "alt" ? "z" : given;
            byRole[role] =
                parts.Length == 2 && roles.Contains(role)
                    ? parts[1]
                    : throw new SettingException(
                        key,
                        $"{Wording.Quote(pair)} is not like {example}; the roles are {Wording.List(roles)}"
                    );
        }

        return byRole;
    }

    /// <summary>A file may be left with no track, but every name must match somewhere.</summary>
    private static TrackFile[] Select(TrackFile[] files, List<string> wanted)
    {
        // A name wins over an index that looks the same.
        static IEnumerable<Track> Matching(TrackFile file, string name) =>
            file.Tracks.Any(track => track.Name == name)
                ? file.Tracks.Where(track => track.Name == name)
                : file.Tracks.Where((_, index) => name == $"{index}");

        foreach (string name in wanted.Where(name => files.Length > 0 && !files.Any(file => Matching(file, name).Any())))
        {
            IEnumerable<string> known = files.SelectMany(file =>
                file.Tracks.Select((track, index) => Wording.Quote(track.Name ?? $"{index}"))
            );
            throw new SettingException(
                "Flight:Tracks",
                $"there is no track {Wording.Quote(name)}; there are {Wording.List(known)}"
            );
        }

        return wanted.Count == 0
            ? files
            : Array.ConvertAll(files, file =>
                file with
                {
                    Tracks = [.. file.Tracks.Intersect(wanted.SelectMany(name => Matching(file, name)))],
                }
            );
    }

    private static LocalFrame? ChooseFrame(NetworkSettings network, TrackFile[] files, TableSites? table, List<string> notes)
    {
        if (network is { OriginLatitude: double latitude, OriginLongitude: double longitude })
        {
            return new LocalFrame(new GeoPoint(latitude, longitude));
        }

        IEnumerable<GeoPoint> points = files
            .SelectMany(file => file.Tracks)
            .Where(track => track.IsGeographic)
            .SelectMany(track => track.Fixes)
            .Select(fix => fix.Geo);
        bool isListed = table is null && network.HexSites is null && network.Stations.Count > 0,
            isOnFlight = points.Any();
        bool isInMetres =
            table is { IsGeographic: false } || (isListed && network.Stations.Exists(station => station.X is not null));
        SettingRules.Require(
            !(isOnFlight && isInMetres),
            table is null ? "Network:Stations" : "Network:Sites",
            "the stations are in metres and the flight in degrees; "
                + "set Network:OriginLatitude and OriginLongitude, or give each station's latitude and longitude"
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
