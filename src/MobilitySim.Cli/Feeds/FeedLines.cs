using System.Text.Json;
using System.Text.Unicode;
using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Events;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Cli.Feeds;

/// <summary>Turns a feed's JSON lines into positions. They bring no velocity, so that is taken from the earlier ones.</summary>
/// <param name="hasOrigin">Whether metres and degrees can be told in one frame from the start.</param>
/// <param name="longestSilence">No velocity is taken across a longer one.</param>
internal sealed class FeedLines(bool hasOrigin, TimeSpan longestSilence)
{
    private const int LongestName = 64;
    private const int MostTrails = 1024;
    private const double LowestM = -1000;
    private const double HighestM = 100_000;

    // Faster than this, the UAV has jumped, or its lines were held up.
    private const double FastestMps = 100;

    // Over less time, uneven arrivals would shake the velocity.
    private static readonly TimeSpan ShortestBaseline = TimeSpan.FromSeconds(0.5);

    private readonly Dictionary<string, Trail> _trails = [];
    private bool? _isGeographic;

    /// <summary>Refuses a line that gives no position. Keys that it does not know are the sender's own business.</summary>
    public PositionReceived Read(ReadOnlySpan<byte> line, string place)
    {
        var json = new JsonField(Parse(line, place), place);
        string name = NameOf(json["uav"]);
        bool isGeographic = !json["lat"].IsMissing || !json["lon"].IsMissing;
        if (isGeographic == (!json["x_m"].IsMissing || !json["y_m"].IsMissing))
        {
            throw json.Refuse("needs either x_m, y_m and z_m, or lat, lon and alt_m");
        }

        PositionReceived position = (isGeographic ? InDegrees(json) : InMetres(json)) with { Name = name };
        if (!hasOrigin && isGeographic != (_isGeographic ??= isGeographic))
        {
            throw json.Refuse("the feed mixes metres and degrees, which needs Network:OriginLatitude and OriginLongitude");
        }

        return position;
    }

    /// <summary>Only for a position that is current, since the next ones' velocity is taken from it.</summary>
    public PositionReceived WithVelocity(PositionReceived position, TimeSpan now)
    {
        Position velocityMps = Follow(position.Name ?? "", position, now);
        return position with
        {
            Report = position.Report with { EastMps = velocityMps.X, NorthMps = velocityMps.Y, UpMps = velocityMps.Z },
        };
    }

    private static JsonElement Parse(ReadOnlySpan<byte> line, string place)
    {
        try
        {
            return Utf8.IsValid(line)
                ? JsonElement.Parse(line, new JsonDocumentOptions { AllowDuplicateProperties = false })
                : throw new BadInputException(place, "is not UTF-8 text");
        }
        catch (Exception syntaxError) when (syntaxError is JsonException or InvalidOperationException)
        {
            throw new BadInputException(place, "is not one JSON object, with each key once");
        }
    }

    private static string NameOf(JsonField uav)
    {
        string name;
        try
        {
            name = uav.TextOrNull()?.Trim() ?? (uav.Value.ValueKind == JsonValueKind.Number ? $"{uav.Value}" : "");
        }
        catch (InvalidOperationException)
        {
            throw uav.Refuse("has half a character");
        }

        return name.Length is > 0 and <= LongestName && !name.Any(char.IsControl)
            ? name
            : throw uav.Refuse($"must be a number, or a name of up to {LongestName} printable characters");
    }

    private static PositionReceived InDegrees(JsonField json)
    {
        var place = new GeoPoint(json["lat"].Number(-90, 90), json["lon"].Number(-180, 180));
        return place == default
            ? throw json.Refuse("0, 0 is what a receiver without a fix reports")
            : new(new PositionReport { Place = place, HeightM = json["alt_m"].Number(LowestM, HighestM) });
    }

    private static PositionReceived InMetres(JsonField json)
    {
        const double ReachM = LocalFrame.ReachM;
        (double, double) localM = (json["x_m"].Number(-ReachM, ReachM), json["y_m"].Number(-ReachM, ReachM));
        return new(new PositionReport { HeightM = json["z_m"].Number(LowestM, HighestM) }) { LocalM = localM };
    }

    private static Position Velocity(PositionReceived from, PositionReceived to, double seconds)
    {
        (double eastM, double northM) = (from.LocalM, to.LocalM) switch
        {
            ((double fromX, double fromY), (double toX, double toY)) => (toX - fromX, toY - fromY),
            (null, null) => new LocalFrame(from.Report.Place).ToLocal(to.Report.Place),
            _ => (0, 0),
        };
        var velocityMps = new Position(eastM / seconds, northM / seconds, (to.Report.HeightM - from.Report.HeightM) / seconds);
        return velocityMps.DistanceM(default) <= FastestMps ? velocityMps : default;
    }

    private Position Follow(string name, PositionReceived position, TimeSpan now)
    {
        if (!_trails.TryGetValue(name, out Trail? trail) || now - trail.Time > longestSilence + ShortestBaseline)
        {
            ForgetSilent(now);
            trail = new Trail(now, position, VelocityMps: default);
        }
        else if (now - trail.Time >= ShortestBaseline)
        {
            trail = new Trail(now, position, Velocity(trail.Position, position, (now - trail.Time).TotalSeconds));
        }

        // Far more names than a run can fly get no velocity, so that they cost no memory.
        if (_trails.Count < MostTrails || _trails.ContainsKey(name))
        {
            _trails[name] = trail;
        }

        return trail.VelocityMps;
    }

    private void ForgetSilent(TimeSpan now)
    {
        foreach ((string name, Trail trail) in _trails)
        {
            if (now - trail.Time > longestSilence + ShortestBaseline)
            {
                _trails.Remove(name);
            }
        }
    }

    private sealed record Trail(TimeSpan Time, PositionReceived Position, Position VelocityMps);
}
