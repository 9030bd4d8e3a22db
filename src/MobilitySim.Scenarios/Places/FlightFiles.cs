using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Formats;
using MobilitySim.Trajectories.Sites;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Scenarios.Places;

/// <summary>A scenario's trajectory files as they were read, before they are put on one clock and in one frame.</summary>
/// <param name="Sources">As the user named them.</param>
/// <param name="Files">With the tracks that fly.</param>
internal sealed record FlightFiles(string[] Sources, TrackFile[] Files)
{
    private const string DefaultFlight = TrackFile.BuiltInPrefix + "crossing";

    public static FlightFiles None { get; } = new([], []);

    /// <summary>Every position that is in degrees.</summary>
    public IEnumerable<GeoPoint> GeoPoints =>
        Files
            .SelectMany(file => file.Tracks)
            .Where(track => track.IsGeographic)
            .SelectMany(track => track.Fixes)
            .Select(fix => fix.Geo);

    public static FlightFiles Read(ScenarioSettings settings)
    {
        FlightSettings flight = settings.Flight;
        string[] sources =
            settings.Telemetry.IsOn() ? []
            : flight.Files.Count > 0 ? [.. flight.Files]
            : [DefaultFlight];
        ReadOptions options = ReadOptionsOf(flight);
        TrackFile[] whole = [.. sources.Select(source => TrackFiles.Read(source, options).WithStoredClocks(source))];
        return new FlightFiles(sources, Select(whole, flight.Tracks));
    }

    /// <param name="flight">What the user says of the files.</param>
    /// <param name="furtherRoles">Beside a flight's, for a table that has more.</param>
    public static ReadOptions ReadOptionsOf(FlightSettings flight, params IEnumerable<string> furtherRoles) =>
        new()
        {
            Table = new TableOptions
            {
                Columns = ByRole("Flight:Columns", flight.Columns, "time=Zeit", [.. FlightRoles.Names, .. furtherRoles]),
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

    public static SiteTable OpenSites(string path, ScenarioSettings settings)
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
}
