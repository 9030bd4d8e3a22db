using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Sites;

namespace MobilitySim.Scenarios.Places;

/// <summary>Cuts a register of cells to the sectors of the masts nearest to the flight.</summary>
internal sealed class NearbyMasts
{
    private const double SameMastM = 30;
    private const int StepsPerFlight = 500;

    private readonly SiteTable _table;
    private readonly NetworkSettings _network;
    private readonly LocalFrame? _frame;
    private readonly Waypoint[] _path;
    private readonly (double X, double Y) _middle;
    private readonly double _reachM;
    private double _nearestM = double.PositiveInfinity;
    private long _cellCount;

    public NearbyMasts(SiteTable table, NetworkSettings network, LocalFrame? frame, IReadOnlyList<Trajectory> flights)
    {
        SettingRules.Require(
            !table.IsGeographic || frame is not null,
            "Network:Sites",
            "a table of cells needs a flight in degrees, or Network:OriginLatitude and OriginLongitude"
        );
        _table = table;
        _network = network;
        _frame = table.IsGeographic ? frame : null;
        _path = [.. flights.SelectMany(Samples).DefaultIfEmpty()];
        _middle = (Middle(point => point.X), Middle(point => point.Y));
        _reachM = _path.Max(point => FromMiddleM(point.X, point.Y)) + network.SiteRadiusM;

        double Middle(Func<Waypoint, double> axis) => (_path.Min(axis) + _path.Max(axis)) / 2;
    }

    public List<Site> Choose(List<string> notes)
    {
        List<Cell> near = [];
        _table.ForEach(site => near.Add(Locate(site)), IsNear);
        string cells = Wording.Count(_cellCount, "cell");
        string within = $"within {_network.SiteRadiusM:N0} m of the flight";
        if (near.Count == 0)
        {
            string nearest = _cellCount > 0 ? $"; the nearest is {_nearestM / 1000:N1} km from its middle" : "";
            throw new BadInputException(_network.Sites ?? "", $"none of its {cells} lies {within}{nearest}");
        }

        List<List<Cell>> masts = Masts(near);
        List<Site> sectors = [.. masts.SelectMany(Sectors)];
        notes.Add(
            $"{_network.Sites}: {near.Count:N0} of {cells} lie {within}. Cells within {SameMastM} m count as one mast, "
                + $"and the nearest {Wording.Count(masts.Count, "mast")} are kept, as {Wording.Count(sectors.Count, "station")} "
                + "(see Network:SiteRadiusM and Network:MostSites)."
        );
        return sectors;
    }

    private static IEnumerable<Waypoint> Samples(Trajectory flight) =>
        Enumerable
            .Range(0, StepsPerFlight + 1)
            .Select(step => flight.At(double.Lerp(flight.StartS, flight.EndS, (double)step / StepsPerFlight)).Place);

    /// <summary>One station for each bearing, or one in all for a mast that has none.</summary>
    private static IEnumerable<Site> Sectors(List<Cell> mast)
    {
        Site[] facing = [.. mast.Select(cell => cell.Site).Where(site => site.BearingDeg is not null)];
        return facing.Length > 0 ? facing.DistinctBy(site => (site.BearingDeg + 360) % 360) : [mast[0].Site];
    }

    private List<List<Cell>> Masts(List<Cell> cells)
    {
        List<List<Cell>> masts = [];
        foreach (Cell cell in cells.OrderBy(cell => (cell.DistanceM, cell.X, cell.Y)))
        {
            if (masts.Find(mast => double.Hypot(mast[0].X - cell.X, mast[0].Y - cell.Y) <= SameMastM) is List<Cell> own)
            {
                own.Add(cell);
            }
            else if (masts.Count < _network.MostSites)
            {
                masts.Add([cell]);
            }
        }

        return masts;
    }

    private bool IsNear(double east, double north)
    {
        double fromOriginM = _frame?.Origin.DistanceM(new GeoPoint(north, east)) ?? double.Hypot(east, north);
        (double x, double y) = Local(east, north);
        double fromMiddleM = fromOriginM > LocalFrame.ReachM && _frame is not null ? fromOriginM : FromMiddleM(x, y);
        _nearestM = Math.Min(_nearestM, fromMiddleM);
        _cellCount++;

        // Most of a register is so far away that the path need not be searched.
        return fromMiddleM <= _reachM && FromPathM((x, y)) <= _network.SiteRadiusM;
    }

    private double FromMiddleM(double x, double y) => double.Hypot(x - _middle.X, y - _middle.Y);

    private Cell Locate(Site site)
    {
        (double x, double y) = Local(site.East, site.North);
        return new Cell(site, x, y, FromPathM((x, y)));
    }

    private (double X, double Y) Local(double east, double north) => _frame?.ToLocal(new GeoPoint(north, east)) ?? (east, north);

    private double FromPathM((double X, double Y) place) =>
        _path.Min(point => double.Hypot(point.X - place.X, point.Y - place.Y));

    private sealed record Cell(Site Site, double X, double Y, double DistanceM);
}
