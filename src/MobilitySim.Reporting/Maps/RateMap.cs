using MobilitySim.Radio;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;
using MobilitySim.Trajectories;

namespace MobilitySim.Reporting.Maps;

/// <summary>A station on a map. Its bearing is clockwise from north, and null if it has no sector.</summary>
internal sealed record MapStation(int Index, string Name, MapPoint Place, double? BearingDeg)
{
    /// <summary>Null for a real mast.</summary>
    public string? Caveat { get; init; }
}

/// <summary>A spot of trouble on a map, with its UAV's name.</summary>
internal sealed record MapSpot(TroubleSpot Spot, string Uav, MapPoint Place, UtcSpan Utc);

/// <summary>A stored run as stations, stretches of path and spots of trouble, for the map formats.</summary>
internal sealed class RateMap(StoredRun run, LocalFrame frame, TimeSpan stretchLength)
{
    private readonly RowStamps _stamps = new(run.Scenario);

    /// <summary>Steps of the viridis scale, from dark for the lowest band to yellow for the highest.</summary>
    public static string[] Colours { get; } =
    ["440154", "472d7b", "3b528b", "2c728e", "21918c", "28ae80", "5ec962", "addc30", "fde725"];

    public RateUnit Unit { get; } = run.Scenario.Settings.Unit();

    /// <summary>The span of rates that one colour covers. Runs on one band or carrier share it, so that maps compare.</summary>
    public double BandWidth =>
        Unit.IsSpectral ? 0.5 : Math.Max(0.01, Math.Round(run.Scenario.Settings.GrantKHz() / (3 * Unit.Kbps), 2));

    /// <summary>Whether the flight of any UAV has dates.</summary>
    public bool HasUtc => _stamps.HasUtc;

    public IEnumerable<MapStation> Stations =>
        run.Scenario.Network.Stations.Select(
            (station, index) =>
                new MapStation(index, StationName(index), ToMap(station.Position), station.BearingDeg)
                {
                    Caveat = run.Scenario.Flights.Map is null ? null : "Where the cell is heard most strongly, which is no mast",
                }
        );

    public string StationName(int station) => run.Scenario.Network.NameOf(station);

    public int BandOf(Stretch stretch) => Math.Min((int)(stretch.ShownRate.Mean / BandWidth), Colours.Length - 1);

    /// <summary>The places of shortfalls and failures. Finding them reads the whole run, so it is done once.</summary>
    public MapSpot[] Spots => field ??= [.. FindSpots()];

    private IEnumerable<MapSpot> FindSpots()
    {
        Scenario scenario = run.Scenario;
        var log = new TroubleLog(scenario);
        foreach (TickResult tick in run.Summary.HasNeedOrFailures() ? run.Ticks() : [])
        {
            log.Add(tick);
        }

        return TroubleSpot
            .AllOf(scenario, log)
            .Select(spot => new MapSpot(
                spot,
                scenario.UavNames[spot.Uav],
                ToMap(spot.Place),
                UtcOf(spot.Uav, spot.FromS, spot.ToS)
            ));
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

    private Stretch Close(List<(Tick Tick, UavResult Uav)> points, Position end)
    {
        UavResult[] rows = [.. points.Select(point => point.Uav)];
        UavResult first = rows[0];
        double fromS = points[0].Tick.Time.TotalSeconds;
        double toS = (points[^1].Tick.Time + run.Scenario.Tick).TotalSeconds;
        return new Stretch(run.Scenario.UavNames[first.Uav], first.Station, fromS, toS, ToMap(first.Position), ToMap(end))
        {
            Utc = UtcOf(first.Uav, fromS, toS),
            RateBpsHz = MeanAndLowest.Of([.. rows.Select(row => row.RateBpsHz)]),
            RateKbps = MeanAndLowest.Of([.. rows.Select(row => row.RateKbps)]),
            ShownRate = MeanAndLowest.Of([.. rows.Select(row => row.ShownRate)]),
            SinrDb = MeanAndLowest.OfKnown(rows, row => row.IsSilent ? null : Decibels.FromLinear(row.Sinr)),
            RsrpDbm = MeanAndLowest.OfKnown(rows, row => row.Downlink?.RsrpDbm),
            DownlinkSinrDb = MeanAndLowest.OfKnown(rows, row => row.Downlink?.SinrDb),
        };
    }

    private UtcSpan UtcOf(int uav, double fromS, double toS) =>
        new(_stamps.Utc(TimeSpan.FromSeconds(fromS), uav), _stamps.Utc(TimeSpan.FromSeconds(toS), uav));

    private MapPoint ToMap(Position place)
    {
        GeoPoint point = frame.ToGeographic(place.X, place.Y);
        return new MapPoint(Math.Round(point.Longitude, 8), Math.Round(point.Latitude, 8), Math.Round(place.Z, 2));
    }
}
