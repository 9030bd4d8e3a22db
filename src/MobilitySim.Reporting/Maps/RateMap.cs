using MobilitySim.Radio;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;
using MobilitySim.Trajectories;

namespace MobilitySim.Reporting.Maps;

/// <summary>A place on a map, with its height above the ground.</summary>
internal readonly record struct MapPoint(double Longitude, double Latitude, double HeightM);

/// <summary>A short stretch of one UAV's path, on one station.</summary>
internal sealed record Stretch(string Uav, int Station, double FromS, double ToS, MapPoint From, MapPoint To)
{
    public required (double Mean, double Lowest) RateBpsHz { get; init; }

    public required (double Mean, double Lowest) RateKbps { get; init; }

    public required (double Mean, double Lowest) ShownRate { get; init; }
}

/// <summary>A stored run as stations, stretches of path and spots of trouble, for the map formats.</summary>
internal sealed class RateMap(StoredRun run, LocalFrame frame, TimeSpan stretchLength)
{
    /// <summary>Steps of the viridis scale, from dark for the lowest band to yellow for the highest.</summary>
    public static string[] Colours { get; } =
    ["440154", "472d7b", "3b528b", "2c728e", "21918c", "28ae80", "5ec962", "addc30", "fde725"];

    public RateUnit Unit { get; } = run.Scenario.Settings.Unit();

    /// <summary>The span of rates that one colour covers. Runs on one band or carrier share it, so that maps compare.</summary>
    public double BandWidth =>
        Unit.IsSpectral ? 0.5 : Math.Max(0.01, Math.Round(run.Scenario.Settings.GrantKHz() / (3 * Unit.Kbps), 2));

    public IEnumerable<(string Name, MapPoint Place)> Stations =>
        run.Scenario.Network.StationPlaces.Select((place, station) => (StationName(station), ToMap(place)));

    public string StationName(int station) => run.Scenario.Network.NameOf(station);

    public int BandOf(Stretch stretch) => Math.Min((int)(stretch.ShownRate.Mean / BandWidth), Colours.Length - 1);

    /// <summary>The places of shortfalls and failures. Finding them reads the whole run, so it is done once.</summary>
    public (TroubleSpot Spot, string Uav, MapPoint Place)[] Spots => field ??= [.. FindSpots()];

    private IEnumerable<(TroubleSpot Spot, string Uav, MapPoint Place)> FindSpots()
    {
        Scenario scenario = run.Scenario;
        var log = new TroubleLog(scenario);
        foreach (TickResult tick in run.Summary.HasNeedOrFailures() ? run.Ticks() : [])
        {
            log.Add(tick);
        }

        return TroubleSpot.AllOf(scenario, log).Select(spot => (spot, scenario.UavNames[spot.Uav], ToMap(spot.Place)));
    }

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
            ToMap(end)
        )
        {
            RateBpsHz = MeanAndLowest(points, uav => uav.RateBpsHz),
            RateKbps = MeanAndLowest(points, uav => uav.RateKbps),
            ShownRate = MeanAndLowest(points, uav => uav.ShownRate),
        };

    private static (double, double) MeanAndLowest(List<(Tick Tick, UavResult Uav)> points, Func<UavResult, double> rate) =>
        (Math.Round(points.Average(point => rate(point.Uav)), 4), Math.Round(points.Min(point => rate(point.Uav)), 4));

    private MapPoint ToMap(Position place)
    {
        GeoPoint point = frame.ToGeographic(place.X, place.Y);
        return new MapPoint(Math.Round(point.Longitude, 8), Math.Round(point.Latitude, 8), Math.Round(place.Z, 2));
    }
}
