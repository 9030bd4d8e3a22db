using MobilitySim.Input;
using MobilitySim.Simulation.Settings;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Readers;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Simulation.Scenarios;

/// <summary>The trajectory files of a scenario, read and put on one clock in one frame.</summary>
/// <param name="Sources">The files, as the user named them.</param>
/// <param name="Trajectories">One per UAV.</param>
/// <param name="Frame">Null if nothing ties the scenario to a place on Earth.</param>
/// <param name="Notes">What was assumed or dropped.</param>
internal sealed record Flights(IReadOnlyList<string> Sources, IReadOnlyList<Trajectory> Trajectories, LocalFrame? Frame, IReadOnlyList<string> Notes)
{
    private const string DefaultFlight = TrackFiles.BuiltInPrefix + "crossing";

    public static Flights Load(ScenarioSettings settings)
    {
        FlightSettings flight = settings.Flight;
        string[] sources = flight.Files.Count > 0 ? [.. flight.Files] : [DefaultFlight];
        ReadOptions options = ReadOptionsOf(flight);
        TrackFile[] files = [.. sources.Select(source => TrackFiles.Read(source, options))];
        List<string> notes = [.. files.SelectMany(file => file.Warnings.Select(warning => $"{file.Name}: {warning}."))];
        LocalFrame? frame = ChooseFrame(settings.Network, files, notes);
        return new Flights(sources, Fleet.Assemble(files, frame, flight.Align, [.. flight.Offsets.Select(offset => offset.Value.TotalSeconds)], notes), frame, notes);
    }

    public static ReadOptions ReadOptionsOf(FlightSettings flight) => new()
    {
        Table = new TableOptions
        {
            Columns = ByRole("Flight:Columns", flight.Columns, "time=Zeit"),
            Units = ByRole("Flight:Units", flight.Units, "z=ft"),
            DecimalMark = flight.DecimalMark,
            Encoding = flight.Encoding is null ? null : TextDecoding.Named(flight.Encoding)
                ?? throw new SettingException("Flight:Encoding", $"{Wording.Quote(flight.Encoding)} is no known encoding, such as windows-1251"),
        },
        DefaultSpeedMps = flight.DefaultSpeedMps,
        DefaultHeightM = flight.DefaultHeightM,
        AltitudeReference = flight.AltitudeReference,
        GroundElevationM = flight.GroundElevationM,
        MaxSpeedMps = flight.MaxSpeedMps,
    };

    private static Dictionary<string, string> ByRole(string key, List<string> pairs, string example)
    {
        Dictionary<string, string> byRole = [];
        foreach (string pair in pairs)
        {
            string[] parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
            string role = parts[0].ToLowerInvariant() is var given && given == "alt" ? "z" : given;
            byRole[role] = parts.Length == 2 && TrackColumns.RoleNames.Contains(role)
                ? parts[1]
                : throw new SettingException(key, $"{Wording.Quote(pair)} is not like {example}; the roles are {Wording.List(TrackColumns.RoleNames)}");
        }

        return byRole;
    }

    private static LocalFrame? ChooseFrame(NetworkSettings network, TrackFile[] files, List<string> notes)
    {
        if (network is { OriginLatitude: double latitude, OriginLongitude: double longitude })
        {
            return new LocalFrame(new GeoPoint(latitude, longitude));
        }

        Track[] geographic = [.. files.SelectMany(file => file.Tracks).Where(track => track.IsGeographic)];
        if (geographic.Length == 0)
        {
            return null;
        }

        if (network.Stations.Exists(station => station.X is not null))
        {
            throw new SettingException(
                "Network:Stations",
                "the stations are in metres and the flight in degrees; set Network:OriginLatitude and OriginLongitude, or give each station's Latitude and Longitude");
        }

        LocalFrame frame = LocalFrame.Around(geographic.SelectMany(track => track.Fixes).Select(fix => fix.Geo));
        string origin = $"{frame.Origin.Latitude:0.000000}, {frame.Origin.Longitude:0.000000}";
        notes.Add(network.Stations.Count == 0
            ? $"No stations are given, so the default network is centred on the flight, at {origin}."
            : $"Local coordinates count from the middle of the flight, at {origin}.");
        return frame;
    }
}
