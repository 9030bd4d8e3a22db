using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Sites;

namespace MobilitySim.Scenarios.Places;

/// <summary>Groups a register's cells into masts, and keeps those that the flight needs.</summary>
/// <param name="network">How many are kept, and by which rule.</param>
/// <param name="path">Places all along every route.</param>
internal sealed class NearbyMasts(NetworkSettings network, Waypoint[] path)
{
    private const double SameMastM = 30;

    // In a hexagonal network, these are a site with the ring around it, and with two rings.
    private const int MastsPerPlace = 7;
    private const int FewestMasts = 19;

    /// <summary>The sectors of the masts that are kept, closest to the flight first, and what the user should know of them.</summary>
    public (List<Site> Sectors, string Note, string? Shortage) Choose(IEnumerable<NearbyCell> cells)
    {
        List<Mast> masts = Masts(cells);
        int[] ranks = network.Masts == MastChoice.Along ? Ranks(masts) : [.. masts.Select(_ => MastsPerPlace)];
        int neededCount = ranks.Count(rank => rank < MastsPerPlace);
        int[] byNeed = [.. Enumerable.Range(0, masts.Count).OrderBy(mast => ranks[mast])];
        int keptCount = network.MostSites
            ?? Math.Min(Math.Max(FewestMasts, neededCount), MostThatFit(byNeed.Select(mast => masts[mast])));
        Mast[] kept = [.. byNeed.Take(keptCount).Order().Select(mast => masts[mast])];
        List<Site> sectors = [.. kept.SelectMany(mast => mast.Sectors())];

        string which =
            network.Masts == MastChoice.Along
                ? $"along the flight {Wording.Count(kept.Length, "mast")}"
                : $"the nearest {Wording.Count(kept.Length, "mast")}";
        string note =
            $"Cells within {SameMastM} m count as one mast, and {which} {(kept.Length == 1 ? "is" : "are")} kept, "
            + $"as {Wording.Count(kept.Sum(StationCount), "station")} (see Network:SiteRadiusM and Network:MostSites).";
        return (sectors, note, keptCount < neededCount ? Shortage(neededCount, ranks[byNeed[keptCount]]) : null);
    }

    /// <summary>Closest to the flight first. A cell joins the first mast that is near enough.</summary>
    private static List<Mast> Masts(IEnumerable<NearbyCell> cells)
    {
        List<Mast> masts = [];
        foreach (NearbyCell cell in cells.OrderBy(cell => (cell.DistanceM, cell.X, cell.Y)))
        {
            // Only the last few masts are about as far from the flight as this cell, so no earlier one can be near it.
            int first = masts.FindLastIndex(mast => mast.Cells[0].DistanceM < cell.DistanceM - SameMastM) + 1;
            int own = masts.FindIndex(first, mast => mast.SquaredDistanceM2(cell.X, cell.Y) <= SameMastM * SameMastM);
            if (own >= 0)
            {
                masts[own].Cells.Add(cell);
            }
            else
            {
                masts.Add(new Mast([cell]));
            }
        }

        return masts;
    }

    /// <summary>For each mast, the fewest others that are nearer to some place of the path, up to <see cref="MastsPerPlace"/>.</summary>
    private int[] Ranks(List<Mast> masts)
    {
        int[] ranks = [.. masts.Select(_ => MastsPerPlace)];
        foreach (Waypoint place in path)
        {
            IEnumerable<int> nearest = Enumerable
                .Range(0, masts.Count)
                .OrderBy(mast => masts[mast].SquaredDistanceM2(place.X, place.Y))
                .Take(MastsPerPlace);
            foreach ((int rank, int mast) in nearest.Index())
            {
                ranks[mast] = Math.Min(ranks[mast], rank);
            }
        }

        return ranks;
    }

    private int MostThatFit(IEnumerable<Mast> masts)
    {
        int stationCount = 0;
        return Math.Max(1, masts.TakeWhile(mast => (stationCount += StationCount(mast)) <= Limits.MostStations).Count());
    }

    private int StationCount(Mast mast) => mast.Sectors().Sum(sector => sector.BearingDeg is null ? network.Sectors : 1);

    /// <param name="neededCount">All masts that are among some place's nearest.</param>
    /// <param name="perPlace">How many of its nearest masts every place still has.</param>
    private string Shortage(int neededCount, int perPlace)
    {
        string limit = network.MostSites is null ? $"The limit of {Limits.MostStations} stations" : "Network:MostSites";
        string effect =
            perPlace == 0 ? "Some stretches lack even their nearest mast, so their rates are too low"
            : perPlace == 1 ? "Each stretch still has its nearest mast, but meets too little interference"
            : $"Each stretch still has its {perPlace} nearest";
        string remedy = network.MostSites is null ? "study the routes in parts to keep more" : "leave it unset to keep more";
        return $"{limit} leaves out some of the {neededCount:N0} masts that the routes need. {effect}; {remedy}.";
    }

    /// <summary>It stands where its first cell does.</summary>
    private sealed record Mast(List<NearbyCell> Cells)
    {
        private readonly double _x = Cells[0].X;
        private readonly double _y = Cells[0].Y;

        public double SquaredDistanceM2(double x, double y) => ((_x - x) * (_x - x)) + ((_y - y) * (_y - y));

        /// <summary>One for each bearing, or one in all for a mast that has none.</summary>
        public IEnumerable<Site> Sectors()
        {
            Site[] facing = [.. Cells.Select(cell => cell.Site).Where(site => site.BearingDeg is not null)];
            return facing.Length > 0 ? facing.DistinctBy(site => (site.BearingDeg + 360) % 360) : [Cells[0].Site];
        }
    }
}
