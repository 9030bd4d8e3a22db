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

        IEnumerable<object> features = map
            .Stations.Select((place, station) => Feature("Point", Position(place), new { station }))
            .Concat(
                map.Stretches()
                    .Select(stretch =>
                        Feature(
                            "LineString",
                            new[] { Position(stretch.From), Position(stretch.To) },
                            new
                            {
                                stretch.Uav,
                                stretch.Station,
                                stretch.FromS,
                                stretch.ToS,
                                stretch.MeanRateBpsHz,
                                stretch.LowestRateBpsHz,
                                Stroke = "#" + RateMap.Colours[stretch.Band],
                            }
                        )
                    )
            );
        using var text = new StreamWriter(file, new UTF8Encoding(false), leaveOpen: true);
        text.Write("{\"type\":\"FeatureCollection\",\"features\":[");
        foreach ((int index, object feature) in features.Index())
        {
            text.Write((index == 0 ? "\n" : ",\n") + JsonOutput.Line(feature));
        }

        text.Write("\n]}\n");
    }
}
