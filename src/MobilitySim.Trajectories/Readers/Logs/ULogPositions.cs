using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>Gathers a ULog's position topics, and picks the best one that has any position.</summary>
internal sealed class ULogPositions
{
    private const string LocalTopic = "vehicle_local_position";
    private const string HomeTopic = "home_position";
    private static readonly string[] Preference =
    [
        "vehicle_global_position",
        "vehicle_gnss",
        "vehicle_gps_position",
        "sensor_gnss",
        "sensor_gps",
        LocalTopic,
    ];

    // Each release of PX4 has one of these sets of names.
    private static readonly (string Latitude, string Longitude, string Altitude)[] Spellings =
    [
        ("latitude", "longitude", "altitude_msl"),
        ("latitude_deg", "longitude_deg", "altitude_msl_m"),
        ("lat", "lon", "alt"),
    ];

    private readonly Dictionary<string, Track> _tracks = [];
    private readonly SortedSet<string> _names = [];
    private double? _unixTimeAtBootS;
    private GeoPoint? _localOrigin;
    private double? _homeAltitudeM;

    /// <summary>Null for a topic with no positions.</summary>
    public Topic? Subscribe(string name, ULogLayout layout, bool isFirstInstance)
    {
        _names.Add(name);
        if (name == HomeTopic)
        {
            return new Topic(layout, Track: null);
        }

        if (!isFirstInstance || !Preference.Contains(name))
        {
            return null;
        }

        bool isLocal = name == LocalTopic;
        _tracks.TryAdd(name, new Track(null, !isLocal, isLocal ? AltitudeReference.Takeoff : AltitudeReference.SeaLevel));
        return new Topic(layout, _tracks[name]);
    }

    public void Add(Topic topic, ReadOnlySpan<byte> record)
    {
        (ULogLayout layout, Track? track) = topic;
        if (track is null)
        {
            double homeM = layout.Read(record, "alt");
            _homeAltitudeM ??= layout.Read(record, "valid_alt") != 0 && homeM is > -500 and < 9000 ? homeM : null;
            return;
        }

        double timeS = layout.Read(record, "timestamp") / 1e6;
        if (
            layout.Read(record, "fix_type") < 3
            || layout.Read(record, "xy_valid") == 0
            || layout.Read(record, "lat_lon_valid") == 0
        )
        {
            track.RecordsWithoutFix++;
        }
        else if (!track.IsGeographic)
        {
            // North, east, down.
            track.Add(new Fix(timeS, layout.Read(record, "y"), layout.Read(record, "x"), -layout.Read(record, "z")));
            _localOrigin ??= layout.Read(record, "ref_lat") is double latitude and not 0 and >= -90 and <= 90
                ? new GeoPoint(latitude, layout.Read(record, "ref_lon"))
                : null;
        }
        else
        {
            track.Add(GlobalFix(layout, record, timeS));
            _unixTimeAtBootS ??= layout.Read(record, "time_utc_usec") is double utcUs and > 0 ? (utcUs / 1e6) - timeS : null;
        }
    }

    public TrackFile ToFile(InputFile file, string[] warnings)
    {
        string? best = Preference.FirstOrDefault(name =>
            _tracks.GetValueOrDefault(name)?.Fixes.Exists(fix => name == LocalTopic || fix.HasPlace) == true
        );
        if (best is null)
        {
            int unfixed = _tracks.Values.Sum(unusable => unusable.RecordsWithoutFix + unusable.Fixes.Count);
            return new TrackFile(
                file.Name,
                "ulog",
                $"{Wording.Count(unfixed, "position record")} with no fix, "
                    + $"and {Wording.Count(_names.Count, "topic")}: {Wording.List(_names)}",
                [],
                warnings
            );
        }

        Track track = _tracks[best] with { UnixTimeAtZeroS = _unixTimeAtBootS, GroundElevationM = GroundM(_tracks[best]) };
        if (!track.IsGeographic && _localOrigin is GeoPoint origin)
        {
            var frame = new LocalFrame(origin);
            track = track with
            {
                IsGeographic = true,
                Fixes = track.Fixes.ConvertAll(fix =>
                {
                    GeoPoint point = frame.ToGeographic(fix.East, fix.North);
                    return Fix.At(fix.TimeS, point.Latitude, point.Longitude, fix.AltitudeM);
                }),
            };
        }

        return new TrackFile(file.Name, "ulog", $"topic {best}", [track], warnings);
    }

    /// <summary>A log that starts on the ground has its own altitude for it, which is free of the home's drift.</summary>
    private double? GroundM(Track track)
    {
        double firstM = track.Fixes.Find(fix => fix.HasPlace && double.IsFinite(fix.AltitudeM)).AltitudeM;
        return Math.Abs(firstM - _homeAltitudeM ?? double.NaN) <= Track.AltitudeDriftM ? firstM : _homeAltitudeM;
    }

    private static Fix GlobalFix(ULogLayout layout, ReadOnlySpan<byte> record, double timeS)
    {
        var names = Spellings.FirstOrDefault(spelling => layout.Find(spelling.Latitude) is not null, Spellings[^1]);
        double altitudeM = layout.Read(record, "alt_valid") == 0 ? double.NaN : Scaled(layout, record, names.Altitude, 1e-3);
        double latitude = Scaled(layout, record, names.Latitude, 1e-7);
        double longitude = Scaled(layout, record, names.Longitude, 1e-7);
        return Fix.At(timeS, latitude, longitude, altitudeM);
    }

    /// <summary>A field is degrees or metres where it is floating, and a scaled count where it is an integer.</summary>
    private static double Scaled(ULogLayout layout, ReadOnlySpan<byte> record, string name, double integerScale) =>
        layout.Read(record, name) * (layout.Find(name)?.Type == TypeCode.Int32 ? integerScale : 1);

    /// <summary>The home's topic has no track.</summary>
    internal sealed record Topic(ULogLayout Layout, Track? Track);
}
