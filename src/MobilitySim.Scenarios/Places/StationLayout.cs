using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios.Places;

/// <summary>Where the stations stand: as listed, from a table, on a hexagonal grid, or the default three.</summary>
internal static class StationLayout
{
    private const double DefaultRadiusM = 200;

    /// <summary>Every station with its height and tilt filled in. One with no bearing is split into sectors on request.</summary>
    public static List<StationSettings> Resolve(ScenarioSettings settings, IReadOnlyList<StationSettings>? sites = null)
    {
        NetworkSettings network = settings.Network;
        IPropagationModel model = PropagationModels.Of(settings);
        IEnumerable<StationSettings> placed = sites
            ?? (
                network.HexSites is int count ? Hexagonal(count, network.SiteDistanceM ?? model.UsualSiteDistanceM)
                : network.Stations.Count > 0 ? network.Stations
                : Default()
            );
        List<StationSettings> stations =
        [
            .. placed
                .Select(station =>
                    station with
                    {
                        HeightM = station.HeightM ?? model.UsualStationHeightM,
                        TiltDeg = station.TiltDeg ?? settings.Radio.TiltDeg(),
                    }
                )
                .SelectMany(station =>
                    station.BearingDeg is null && network.Sectors == 3
                        ? ((double[])[60, 180, 300]).Select(bearing => station with { BearingDeg = bearing })
                        : [station]
                ),
        ];
        return stations.Count <= Limits.MostStations
            ? WithDistinctNames(stations)
            : throw new SettingException(
                "Network",
                $"{stations.Count:N0} stations are more than the limit of {Limits.MostStations}"
            );
    }

    /// <summary>A station for each cell of a map. Its place serves only to steer its beams and to draw it.</summary>
    public static List<StationSettings> Of(StoredMap map, IPropagationModel model) =>
        [.. map.Document.Cells.Zip(map.CellPlaces, (cell, place) => new StationSettings
                {
                    Name = cell.Name,
                    X = place.X,
                    Y = place.Y,
                    HeightM = model.UsualStationHeightM,
                })];

    /// <summary>The sectors of a site share its name, and are told apart by their bearings.</summary>
    private static List<StationSettings> WithDistinctNames(List<StationSettings> stations)
    {
        List<StationSettings> Told(List<StationSettings> all, Func<StationSettings, int, string> mark) =>
            [
                .. all.Select(
                    (station, index) =>
                        station.Name is not null && all.Count(other => other.Name == station.Name) > 1
                            ? station with
                            {
                                Name = station.Name + mark(station, index),
                            }
                            : station
                ),
            ];

        List<StationSettings> byBearing = Told(stations, (station, _) =>
            station.BearingDeg is double bearing ? $"/{bearing:0}" : ""
        );
        return Told(byBearing, (_, index) => $"#{index}");
    }

    private static IEnumerable<StationSettings> Default() =>
        ((double[])[90, 210, 330]).Select(angleDeg =>
            Polar(DefaultRadiusM, angleDeg) with
            {
                BearingDeg = (630 - angleDeg) % 360,
            }
        );

    private static IEnumerable<StationSettings> Hexagonal(int count, double distanceM) =>
        (
            from ring in ((double Radius, double OffsetDeg)[])[(1, 0), (Math.Sqrt(3), 30), (2, 0)]
            from step in Enumerable.Range(0, 6)
            select Polar(ring.Radius * distanceM, ring.OffsetDeg + (60 * step))
        )
            .Prepend(Polar(0, 0))
            .Take(count);

    private static StationSettings Polar(double radiusM, double angleDeg) =>
        new()
        {
            X = Math.Round(radiusM * double.CosPi(angleDeg / 180), 6) + 0.0,
            Y = Math.Round(radiusM * double.SinPi(angleDeg / 180), 6) + 0.0,
        };
}
