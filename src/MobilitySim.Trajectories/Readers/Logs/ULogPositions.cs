using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>Gathers a ULog's position topics, and picks the best one that has any position.</summary>
internal sealed class ULogPositions
{
    private const string LocalTopic = "vehicle_local_position";
    private static readonly string[] Preference = ["vehicle_global_position", "vehicle_gps_position", "sensor_gps", LocalTopic];

    private readonly Dictionary<string, Topic> _topics = [];
    private readonly SortedSet<string> _names = [];
    private double? _unixTimeAtBootS;
    private GeoPoint? _localOrigin;

    /// <summary>Null for a topic with no positions.</summary>
    public Topic? Subscribe(string name, ULogLayout layout, bool isFirstInstance)
    {
        _names.Add(name);
        if (!isFirstInstance || !Preference.Contains(name))
        {
            return null;
        }

        _topics.TryAdd(
            name,
            new Topic(
                layout,
                new Track(null, name != LocalTopic, name == LocalTopic ? AltitudeReference.Takeoff : AltitudeReference.SeaLevel)
            )
        );
        return _topics[name] with { Layout = layout };
    }

    public void Add(Topic topic, ReadOnlySpan<byte> record)
    {
        (ULogLayout layout, Track track) = topic;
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
            track.Add(
                layout.Fields.ContainsKey("latitude_deg")
                    ? Fix.At(
                        timeS,
                        layout.Read(record, "latitude_deg"),
                        layout.Read(record, "longitude_deg"),
                        layout.Read(record, "altitude_msl_m")
                    )
                    : Fix.At(
                        timeS,
                        Scaled(layout, record, "lat", 1e-7),
                        Scaled(layout, record, "lon", 1e-7),
                        Scaled(layout, record, "alt", 1e-3)
                    )
            );
            _unixTimeAtBootS ??= layout.Read(record, "time_utc_usec") is double utcUs and > 0 ? (utcUs / 1e6) - timeS : null;
        }
    }

    public TrackFile ToFile(InputFile file, string[] warnings)
    {
        string? best = Preference.FirstOrDefault(name =>
            _topics.GetValueOrDefault(name)?.Track.Fixes.Exists(fix => name == LocalTopic || fix.HasPlace) == true
        );
        if (best is null)
        {
            int unfixed = _topics.Values.Sum(topic => topic.Track.RecordsWithoutFix + topic.Track.Fixes.Count);
            return new TrackFile(
                file.Name,
                "ulog",
                $"{Wording.Count(unfixed, "position record")} with no fix, and {Wording.Count(_names.Count, "topic")}: {Wording.List(_names)}",
                [],
                warnings
            );
        }

        Track track = _topics[best].Track with { UnixTimeAtZeroS = _unixTimeAtBootS };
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

    /// <summary>The same name is degrees or metres where its type is floating, and a scaled count where it is an integer.</summary>
    private static double Scaled(ULogLayout layout, ReadOnlySpan<byte> record, string name, double integerScale) =>
        layout.Read(record, name) * (layout.Fields.GetValueOrDefault(name).Type == TypeCode.Int32 ? integerScale : 1);

    internal sealed record Topic(ULogLayout Layout, Track Track);
}
