using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Maps;

/// <summary>GeoJSON (RFC 7946): a track per line, or else its points as a table.</summary>
internal sealed class GeoJson(InputFile file, ReadOptions options)
{
    private readonly List<Track> _lines = [];
    private readonly MapPoints _points = new(file, "geojson", options) { IsAboveEllipsoid = true };
    private readonly SortedSet<string> _types = [];
    private readonly LineProperties _lineProperties = new(options);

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

    public TrackFile Decode(JsonField root)
    {
        RefuseOtherSystems(root);
        Visit(root, root["properties"]);
        TrackFile tracks = _points.OrLines(_lines) with { Source = $"the types {Wording.List(_types.Select(Wording.Quote))}" };
        return _lineProperties.Noted(tracks);
    }

    private static JsonField FirstOf(params JsonField[] fields) => fields.FirstOrDefault(field => !field.IsMissing, fields[0]);

    private static Fix ToFix(JsonField position, JsonField time)
    {
        JsonField[] parts = position.Items();

        // Trips for kepler.gl have the time as a fourth number.
        time =
            time.IsMissing
            && parts is [_, _, _, { Value.ValueKind: JsonValueKind.Number } fourth]
            && fourth.Number() >= TimeNumbers.EarliestUnixTimeS
                ? fourth
                : time;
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
            case "Point":
                Fix point = ToFix(node["coordinates"], FirstOf(properties["time"], properties["timestamp"]));
                _points.Add(point, JsonTable.Fields(properties.Value));
                break;
            case not ("MultiPoint" or "Polygon" or "MultiPolygon") when !node.IsMissing:
                throw node["type"].Refuse($"{Wording.Quote(type)} is no GeoJSON type, such as Feature or LineString");
        }
    }

    private void AddLine(JsonField[] positions, JsonField properties)
    {
        JsonField list = FirstOf(
            properties["coordTimes"],
            properties["coordinateProperties"]["times"],
            properties["times"],
            properties["timestamps"],
            properties["time"].IsArray ? properties["time"] : default
        );
        JsonField[] times = [.. list.ItemsOrNone().SelectMany(time => time.IsArray ? time.Items() : [time])];
        if (times.Length > 0 && times.Length != positions.Length)
        {
            throw list.Refuse($"has {times.Length} times for {positions.Length} positions");
        }

        var line = new Track(properties["name"].TextOrNull(), IsGeographic: true, AltitudeReference.SeaLevel)
        {
            Fixes = [.. positions.Select((position, index) => ToFix(position, times.ElementAtOrDefault(index)))],
            UnixTimeAtZeroS = 0,
            IsAboveEllipsoid = true,
        };
        (string, string)[] fields = [.. JsonTable.Fields(properties.Value)];
        _lines.Add(_lineProperties.WithSpeeds(_lineProperties.WithHeights(line, fields), fields));
    }
}
