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
            .Stations.Select((each, station) => Feature("Point", Position(each.Place), new { station, StationName = each.Name }))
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
                                StationName = map.StationName(stretch.Station),
                                stretch.FromS,
                                stretch.ToS,
                                MeanRateBpsHz = stretch.RateBpsHz.Mean,
                                LowestRateBpsHz = stretch.RateBpsHz.Lowest,
                                MeanRateKbps = stretch.RateKbps.Mean,
                                LowestRateKbps = stretch.RateKbps.Lowest,
                                Stroke = "#" + RateMap.Colours[map.BandOf(stretch)],
                            }
                        )
                    )
            );
        features = features.Concat(
            map.Spots.Select(each =>
                Feature(
                    "Point",
                    Position(each.Place),
                    new
                    {
                        each.Spot.Kind,
                        each.Uav,
                        each.Spot.FromS,
                        each.Spot.ToS,
                        StationName = each.Spot.Station,
                        each.Spot.Cause,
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
