using System.Text;
using MobilitySim.Reporting.Files;

namespace MobilitySim.Reporting.Maps;

/// <summary>A feature per station and per stretch. The colour is in "stroke", which web maps and QGIS can draw.</summary>
internal static class GeoJsonMap
{
    public static void Write(Stream file, RateMap map)
    {
        static double[] Position(MapPoint point) => [point.Longitude, point.Latitude, point.HeightM];
        static object Feature(string type, object coordinates, object properties) =>
            new
            {
                Type = "Feature",
                Geometry = new { type, coordinates },
                properties,
            };

        IEnumerable<object> stations = map.Stations.Select(station =>
            Feature("Point", Position(station.Place), MapProperties.Of(station))
        );
        IEnumerable<object> stretches = map.Stretches()
            .Select(stretch =>
                Feature("LineString", new[] { Position(stretch.From), Position(stretch.To) }, MapProperties.Of(map, stretch))
            );
        IEnumerable<object> pins = map.Spots.Select(pin => Feature("Point", Position(pin.Place), MapProperties.Of(pin)));
        using var text = new StreamWriter(file, new UTF8Encoding(false), leaveOpen: true);
        text.Write("{\"type\":\"FeatureCollection\",\"features\":[");
        foreach ((int index, object feature) in stations.Concat(stretches).Concat(pins).Index())
        {
            text.Write((index == 0 ? "\n" : ",\n") + JsonOutput.Line(feature));
        }

        text.Write("\n]}\n");
    }
}
