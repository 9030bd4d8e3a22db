using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;

namespace MobilitySim.Scenarios.Places;

/// <summary>Where the stations stand: as listed, from a table, on a hexagonal grid, or the default three.</summary>
internal static class StationLayout
{
    private const double DefaultRadiusM = 200,
        UsualSiteDistanceM = 500,
        SameMastM = 30;

    /// <summary>Every station with its height and tilt filled in, and split into sectors where it has no bearing and that is asked for.</summary>
    public static List<StationSettings> Resolve(ScenarioSettings settings, IReadOnlyList<StationSettings>? sites = null)
    {
        NetworkSettings network = settings.Network;
        var model = settings.Radio.PathLoss();
        IEnumerable<StationSettings> placed = sites
            ?? (
                network.HexSites is int count
                    ? Hexagonal(count, network.SiteDistanceM ?? model?.UsualSiteDistanceM ?? UsualSiteDistanceM)
                : network.Stations.Count > 0 ? network.Stations
                : Default()
            );
        List<StationSettings> stations =
        [
            .. placed
                .Select(station =>
                    station with
                    {
                        HeightM = station.HeightM ?? model?.UsualStationHeightM ?? 25,
                        TiltDeg = station.TiltDeg ?? (model is null ? 0 : 10),
                    }
                )
                .SelectMany(station =>
                    station.BearingDeg is null && network.Sectors == 3
                        ? ((double[])[60, 180, 300]).Select(bearing => station with { BearingDeg = bearing })
                        : [station]
                ),
        ];
        return stations.Count <= Limits.MostStations
            ? stations
            : throw new SettingException(
                "Network",
                $"{stations.Count:N0} stations are more than the limit of {Limits.MostStations}"
            );
    }

    /// <summary>A table's stations. From a table of cells, only the masts near the flight.</summary>
    public static List<StationSettings> FromTable(
        SiteTable table,
        NetworkSettings network,
        LocalFrame? frame,
        IReadOnlyList<Trajectory> flights,
        List<string> notes
    )
    {
        string path = network.Sites ?? "";
        List<Site> sites = table.ListsCells ? NearbyMasts(table, network, frame, flights, notes) : [];
        if (!table.ListsCells)
        {
            table.ForEach(site =>
                sites.Add(
                    sites.Count < Limits.MostStations
                        ? site
                        : throw new BadInputException(path, $"lists more than the limit of {Limits.MostStations} stations")
                )
            );
        }

        (string Name, Func<Site, double?> Value)[] optional =
        [
            ("height", site => site.HeightM),
            ("bearing", site => site.BearingDeg),
            ("tilt", site => site.TiltDeg),
            ("antennas", site => site.Antennas),
        ];
        if (
            optional.Where(column => sites.Exists(site => column.Value(site) is null)).Select(column => column.Name).ToList()
            is [_, ..] missing
        )
        {
            notes.Add(
                $"{path}: read {table.Source}; where it gives no {Wording.List(missing)}, the defaults apply, which scenario.json lists."
            );
        }

        return sites.Count == 0
            ? throw new BadInputException(path, "lists no stations")
            : sites.ConvertAll(site =>
            {
                var station = new StationSettings
                {
                    HeightM = site.HeightM,
                    BearingDeg = site.BearingDeg,
                    TiltDeg = site.TiltDeg,
                    Antennas = site.Antennas,
                };
                return !table.IsGeographic ? station with { X = site.East, Y = site.North }
                    : frame?.Reaches(new GeoPoint(site.North, site.East)) == true
                        ? station with
                        {
                            Latitude = site.North,
                            Longitude = site.East,
                        }
                    : throw new BadInputException(
                        $"{path}, line {site.Line}",
                        $"the station is more than {LocalFrame.ReachM / 1000:N0} km from the flight; are the latitude and longitude exchanged?"
                    );
            });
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

    private static List<Site> NearbyMasts(
        SiteTable table,
        NetworkSettings network,
        LocalFrame? frame,
        IReadOnlyList<Trajectory> flights,
        List<string> notes
    )
    {
        if (frame is null)
        {
            throw new SettingException(
                "Network:Sites",
                "a table of cells needs a flight in degrees, or Network:OriginLatitude and OriginLongitude"
            );
        }

        Waypoint[] path =
        [
            .. flights
                .SelectMany(flight =>
                    Enumerable
                        .Range(0, 501)
                        .Select(step => flight.At(double.Lerp(flight.StartS, flight.EndS, step / 500.0)).Place)
                )
                .DefaultIfEmpty(),
        ];
        double reachM = path.Max(point => double.Hypot(point.X, point.Y)) + network.SiteRadiusM,
            nearestM = double.PositiveInfinity;
        List<(Site Site, double X, double Y, double DistanceM)> near = [];
        long cellCount = 0;
        table.ForEach(site =>
        {
            double fromOriginM = frame.Origin.DistanceM(new GeoPoint(site.North, site.East));
            (cellCount, nearestM) = (cellCount + 1, Math.Min(nearestM, fromOriginM));
            if (
                fromOriginM <= Math.Min(reachM, LocalFrame.ReachM)
                && frame.ToLocal(new GeoPoint(site.North, site.East)) is var (x, y)
                && path.Min(point => double.Hypot(point.X - x, point.Y - y)) is var distanceM
                && distanceM <= network.SiteRadiusM
            )
            {
                near.Add((site, x, y, distanceM));
            }
        });

        List<(Site Site, double X, double Y, double DistanceM)> masts = [];
        foreach (
            var cell in near.OrderBy(cell => (cell.DistanceM, cell.X, cell.Y)).TakeWhile(_ => masts.Count < network.MostSites)
        )
        {
            if (!masts.Exists(mast => double.Hypot(mast.X - cell.X, mast.Y - cell.Y) <= SameMastM))
            {
                masts.Add(cell);
            }
        }

        notes.Add(
            $"{network.Sites}: {near.Count:N0} of {Wording.Count(cellCount, "cell")} lie within {network.SiteRadiusM:N0} m of the flight. Cells within {SameMastM} m count as one mast, "
                + $"and the nearest {Wording.Count(masts.Count, "mast")} are kept (see Network:SiteRadiusM and Network:MostSites)."
        );
        return masts.Count > 0
            ? masts.ConvertAll(mast => mast.Site)
            : throw new BadInputException(
                network.Sites ?? "",
                $"none of its {Wording.Count(cellCount, "cell")} lies within {network.SiteRadiusM:N0} m of the flight; the nearest is {nearestM / 1000:N1} km from its middle"
            );
    }
}
