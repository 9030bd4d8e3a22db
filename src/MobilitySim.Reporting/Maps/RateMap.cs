using MobilitySim.Radio;
using MobilitySim.Reporting.Runs;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;
using MobilitySim.Trajectories;

namespace MobilitySim.Reporting.Maps;

/// <summary>A place on a map, with its height above the ground.</summary>
internal readonly record struct MapPoint(double Longitude, double Latitude, double HeightM);

/// <summary>A short stretch of one UAV's path, on one station.</summary>
internal sealed record Stretch(
    string Uav,
    int Station,
    double FromS,
    double ToS,
    MapPoint From,
    MapPoint To,
    double MeanRateBpsHz,
    double LowestRateBpsHz
)
{
    public int Band => Math.Min((int)(MeanRateBpsHz / RateMap.BandBpsHz), RateMap.Colours.Length - 1);
}

/// <summary>A stored run as stations and stretches of path, for the map formats.</summary>
internal sealed class RateMap(StoredRun run, LocalFrame frame, TimeSpan stretchLength)
{
    /// <summary>The same bands for every run, so that maps compare.</summary>
    public const double BandBpsHz = 0.5;

    /// <summary>Steps of the viridis scale, from dark for the lowest band to yellow for the highest.</summary>
    public static string[] Colours { get; } =
    ["440154", "472d7b", "3b528b", "2c728e", "21918c", "28ae80", "5ec962", "addc30", "fde725"];

    public IEnumerable<MapPoint> Stations => run.Scenario.Network.StationPlaces.Select(ToMap);

    public IEnumerable<Stretch> Stretches()
    {
        Dictionary<int, List<(Tick Tick, UavResult Uav)>> open = [];
        foreach (TickResult tick in run.Ticks())
        {
            foreach (UavResult uav in tick.Uavs)
            {
                var points = open[uav.Uav] = open.GetValueOrDefault(uav.Uav) ?? [];
                bool continues = points.Count > 0 && points[^1].Tick.Index == tick.Tick.Index - 1;
                if (
                    points.Count > 0
                    && (
                        !continues
                        || uav.Station != points[0].Uav.Station
                        || tick.Tick.Time - points[0].Tick.Time >= stretchLength
                    )
                )
                {
                    yield return Close(points, continues ? uav.Position : points[^1].Uav.Position);
                    points.Clear();
                }

                points.Add((tick.Tick, uav));
            }
        }

        foreach (var points in open.Values)
        {
            yield return Close(points, points[^1].Uav.Position);
        }
    }

    private Stretch Close(List<(Tick Tick, UavResult Uav)> points, Position end) =>
        new(
            run.Scenario.UavNames[points[0].Uav.Uav],
            points[0].Uav.Station,
            points[0].Tick.Time.TotalSeconds,
            (points[^1].Tick.Time + run.Scenario.Tick).TotalSeconds,
            ToMap(points[0].Uav.Position),
            ToMap(end),
            Math.Round(points.Average(point => point.Uav.RateBpsHz), 4),
            Math.Round(points.Min(point => point.Uav.RateBpsHz), 4)
        );

    private MapPoint ToMap(Position place)
    {
        GeoPoint point = frame.ToGeographic(place.X, place.Y);
        return new MapPoint(Math.Round(point.Longitude, 8), Math.Round(point.Latitude, 8), Math.Round(place.Z, 2));
    }
}
