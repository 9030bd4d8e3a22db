using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Maps;

/// <summary>GeoJSON (RFC 7946): a track per line, or else one of all timed points.</summary>
internal sealed class GeoJson(ReadOptions options)
{
    private readonly List<Track> _lines = [];
    private readonly OrderedDictionary<string, Track> _points = [];
    private readonly SortedSet<string> _types = [];

    public static bool IsRoot(JsonField root) =>
        root["type"].TextOrNull() is string type
        && (type.StartsWith("Feature", StringComparison.Ordinal) || !FirstOf(root["coordinates"], root["geometries"]).IsMissing);

    public static void RefuseOtherSystems(JsonField root)
    {
        if (
            root["crs"]["properties"]["name"].TextOrNull() is string system
            && !system.EndsWith("CRS84", StringComparison.Ordinal)
            && !system.EndsWith("4326", StringComparison.Ordinal)
        )
        {
            throw root["crs"].Refuse($"the coordinates are in {Wording.Quote(system)}; export them as WGS84");
        }
    }

    public TrackFile Decode(InputFile file, JsonField root)
    {
        RefuseOtherSystems(root);
        Visit(root, root["properties"]);
        return new TrackFile(
            file.Name,
            "geojson",
            $"the types {Wording.List(_types.Select(Wording.Quote))}",
            _lines.Count > 0 ? _lines : [.. _points.Values],
            []
        )
        {
            Unstated = _lines.Count > 0 ? Unstated.Pieces : Unstated.Uavs,
        };
    }

    private static Track NewTrack(string? name) =>
        new(name, IsGeographic: true, AltitudeReference.SeaLevel) { UnixTimeAtZeroS = 0, IsAboveEllipsoid = true };

    private static JsonField FirstOf(params JsonField[] fields) => fields.FirstOrDefault(field => !field.IsMissing, fields[0]);

    private static Fix ToFix(JsonField position, JsonField time)
    {
        JsonField[] parts = position.Items();
        double timeS =
            time.IsMissing ? double.NaN
            : time.TextOrNull() is string text ? PlainText.UnixTimeS(text)
            : TimeNumbers.Rescale(time.Number(-1e10, 1e19));
        return parts.Length >= 2
            ? Fix.At(
                timeS,
                parts[1].Number(-90, 90),
                parts[0].Number(-180, 180),
                parts.ElementAtOrDefault(2).NumberOrNull() ?? double.NaN
            )
            : throw position.Refuse("needs a longitude and a latitude");
    }

    private void Visit(JsonField node, JsonField properties)
    {
        string type = node["type"].TextOrNull() ?? "";
        _types.Add(type);
        switch (type)
        {
            case "FeatureCollection" or "GeometryCollection":
                Array.ForEach(FirstOf(node["features"], node["geometries"]).Items(), child => Visit(child, properties));
                break;
            case "Feature":
                Visit(node["geometry"], node["properties"]);
                break;
            case "LineString" or "MultiLineString":
                AddLine(
                    type == "LineString"
                        ? node["coordinates"].Items()
                        : [.. node["coordinates"].Items().SelectMany(part => part.Items())],
                    properties
                );
                break;
            case "Point" when FirstOf(properties["time"], properties["timestamp"]) is { IsMissing: false } time:
                TrackOfPoint(properties).Add(ToFix(node["coordinates"], time));
                break;
            case not ("Point" or "MultiPoint" or "Polygon" or "MultiPolygon") when !node.IsMissing:
                throw node["type"].Refuse($"{Wording.Quote(type)} is no GeoJSON type, such as Feature or LineString");
        }
    }

    /// <summary>Points are one UAV's, unless the user names a property that tells them apart.</summary>
    private Track TrackOfPoint(JsonField properties)
    {
        JsonField uav = options.Table.Columns.TryGetValue("uav", out string? key) ? properties[key] : default;
        string name = uav.IsMissing ? "" : uav.Value.ToString();
        _points.TryAdd(name, NewTrack(uav.IsMissing ? null : name) with { MayBeShuffled = true });
        return _points[name];
    }

    private void AddLine(JsonField[] positions, JsonField properties)
    {
        JsonField list = FirstOf(
            properties["coordTimes"],
            properties["coordinateProperties"]["times"],
            properties["times"],
            properties["timestamps"]
        );
        JsonField[] times = [.. list.ItemsOrNone().SelectMany(time => time.IsArray ? time.Items() : [time])];
        if (times.Length > 0 && times.Length != positions.Length)
        {
            throw list.Refuse($"has {times.Length} times for {positions.Length} positions");
        }

        _lines.Add(
            NewTrack(properties["name"].TextOrNull()) with
            {
                Fixes = [.. positions.Select((position, index) => ToFix(position, times.ElementAtOrDefault(index)))],
            }
        );
    }
}
