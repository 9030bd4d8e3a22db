using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Sites;

/// <summary>What a table's rows say of each other: which are one station, and the heights that some leave out.</summary>
/// <param name="bands">The columns that tell a sector's bands apart.</param>
/// <param name="unknown">The columns whose meaning is not known.</param>
internal sealed class SiteRows(Column[] bands, Column[] unknown)
{
    /// <summary>A mast's height may stand on just one of its rows, as it does under merged cells.</summary>
    public static List<Site> WithHeightsOfMasts(IReadOnlyList<Site> sites, List<string> warnings)
    {
        Dictionary<(double, double), double?> heightsM = sites
            .Where(site => site.HeightM is not null)
            .DistinctBy(PlaceOf)
            .ToDictionary(PlaceOf, site => site.HeightM);
        List<Site> filled = [];
        foreach (Site site in sites)
        {
            heightsM[PlaceOf(site)] = site.HeightM ?? heightsM.GetValueOrDefault(PlaceOf(site));
            filled.Add(site with { HeightM = heightsM[PlaceOf(site)] });
        }

        if (sites.Zip(filled).Count(pair => pair.First.HeightM != pair.Second.HeightM) is int count and > 0)
        {
            warnings.Add($"{Wording.Count(count, "sector")} without a height took that of another at the same place");
        }

        return filled;
    }

    /// <summary>Without the rows that repeat another, or give another band of its sector.</summary>
    public List<Site> Distinct(List<Site> rows, List<string> warnings)
    {
        List<Site[]> sectors = [.. rows.GroupBy(SectorOf).Select(Stations)];
        HashSet<Site> kept = new(sectors.SelectMany(stations => stations), ReferenceEqualityComparer.Instance);
        if (kept.Count < rows.Count)
        {
            warnings.Add(
                $"rows of one place and bearing are one sector, so {rows.Count} rows give {Wording.Count(kept.Count, "station")}"
            );
        }

        string[] telling =
        [
            .. unknown
                .Where(column => sectors.Exists(stations => stations.DistinctBy(site => site.Row[column]).Count() > 1))
                .Select(column => Wording.Quote(column.Title)),
        ];
        if (telling.Length > 0)
        {
            bool hasBearings = rows.Exists(site => site.BearingDeg is not null);
            warnings.Add(
                $"some rows of one place differ only in {Wording.List(telling)}, which is not understood, so each is a station. "
                    + (hasBearings ? "" : "If that is the bearing, name it with --site-column bearing=HEADER. ")
                    + "If they are one station, delete the others"
            );
        }

        return rows.FindAll(kept.Contains);
    }

    private static (double, double) PlaceOf(Site site) => (site.East, site.North);

    private static string CellsOf(Site site, Column[] columns) => string.Join('\n', columns.Select(column => site.Row[column]));

    /// <summary>The bands of one sector may hang at different heights.</summary>
    private (double, double, double?, double?, double?, int?) SectorOf(Site site) =>
        bands.Length > 0
            ? (site.East, site.North, site.BearingDeg, null, null, null)
            : (site.East, site.North, site.BearingDeg, site.HeightM, site.TiltDeg, site.Antennas);

    /// <summary>The rows that differ within one band, in the band that has the most of them.</summary>
    private Site[] Stations(IEnumerable<Site> sector) =>
        sector
            .GroupBy(site => CellsOf(site, bands))
            .Select(band => band.DistinctBy(site => CellsOf(site, unknown)).ToArray())
            .OrderByDescending(stations => stations.Length)
            .First();
}
