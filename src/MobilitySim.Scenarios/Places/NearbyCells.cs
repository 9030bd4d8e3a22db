using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Sites;

namespace MobilitySim.Scenarios.Places;

/// <summary>A register's cell in the local frame, with its distance from the flight.</summary>
internal sealed record NearbyCell(Site Site, double X, double Y, double DistanceM);

/// <summary>Finds the cells of a register that lie within <c>Network:SiteRadiusM</c> of the flight.</summary>
internal sealed class NearbyCells
{
    private const int StepsPerFlight = 500;

    private readonly SiteTable _table;
    private readonly NetworkSettings _network;
    private readonly LocalFrame? _frame;
    private readonly (double X, double Y) _middle;
    private readonly double _reachM;
    private double _nearestM = double.PositiveInfinity;
    private long _cellCount;

    public NearbyCells(SiteTable table, NetworkSettings network, LocalFrame? frame, IReadOnlyList<Trajectory> flights)
    {
        SettingRules.Require(
            !table.IsGeographic || frame is not null,
            "Network:Sites",
            "a table of cells needs a flight in degrees, or Network:OriginLatitude and OriginLongitude"
        );
        _table = table;
        _network = network;
        _frame = table.IsGeographic ? frame : null;
        Path = [.. flights.SelectMany(Samples).DistinctBy(point => (point.X, point.Y)).DefaultIfEmpty()];
        _middle = (Middle(point => point.X), Middle(point => point.Y));
        _reachM = Path.Max(point => FromMiddleM(point.X, point.Y)) + network.SiteRadiusM;

        double Middle(Func<Waypoint, double> axis) => (Path.Min(axis) + Path.Max(axis)) / 2;
    }

    /// <summary>Places all along every route, or the origin where none is known.</summary>
    public Waypoint[] Path { get; }

    /// <summary>The cells, and a sentence on how many they are.</summary>
    public (List<NearbyCell> Cells, string Note) Find()
    {
        List<NearbyCell> near = [];
        _table.ForEach(site => near.Add(Locate(site)), IsNear);
        string cells = Wording.Count(_cellCount, "cell");
        string within = $"within {_network.SiteRadiusM:N0} m of the flight";
        if (near.Count == 0)
        {
            string nearest = _cellCount > 0 ? $"; the nearest is {_nearestM / 1000:N1} km from its middle" : "";
            throw new BadInputException(_network.Sites ?? "", $"none of its {cells} lies {within}{nearest}");
        }

        return (near, $"{near.Count:N0} of {cells} lie {within}.");
    }

    private static IEnumerable<Waypoint> Samples(Trajectory flight) =>
        Enumerable
            .Range(0, StepsPerFlight + 1)
            .Select(step => flight.At(double.Lerp(flight.StartS, flight.EndS, (double)step / StepsPerFlight)).Place);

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

    private NearbyCell Locate(Site site)
    {
        (double x, double y) = Local(site.East, site.North);
        return new NearbyCell(site, x, y, FromPathM((x, y)));
    }

    private (double X, double Y) Local(double east, double north) => _frame?.ToLocal(new GeoPoint(north, east)) ?? (east, north);

    private double FromPathM((double X, double Y) place) => Path.Min(point => double.Hypot(point.X - place.X, point.Y - place.Y));
}
