using MobilitySim.Radio;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios.Places;

/// <summary>Places each station's ground users by seed, where it is the strongest.</summary>
internal sealed class GroundDrop
{
    private const double LeastAreaM = 600;
    private const double AreaMarginM = 100;
    private const int MostTriesPerUser = 200;

    // The corners of the square around 19 hexagonal sites are 1.3 site distances from the nearest one.
    private const double SparseFromSiteDistances = 1.5;
    private const int StepsAcrossSquare = 8;

    private readonly Position[] _stations;
    private readonly int _usersPerStation;
    private readonly Position _centre;
    private readonly double _sideM;

    public GroundDrop(NetworkSettings settings, Position[] stations, IPropagationModel model)
    {
        _stations = stations;
        _usersPerStation = settings.GroundUsersPerStation;
        _centre = new Position(stations.Average(place => place.X), stations.Average(place => place.Y), model.GroundUserHeightM);
        double reachM = stations.Max(place => Math.Max(Math.Abs(place.X - _centre.X), Math.Abs(place.Y - _centre.Y)));
        _sideM = settings.GroundAreaM ?? Math.Max(LeastAreaM, 2 * (reachM + AreaMarginM));
        bool isSparse =
            settings is { Sites: not null, GroundAreaM: null } && HasHoleOf(SparseFromSiteDistances * model.UsualSiteDistanceM);
        double cellRadiusM = Math.Round(model.UsualSiteDistanceM / Math.Sqrt(3));
        RadiusM = settings.GroundRadiusM ?? (isSparse ? cellRadiusM : null);
    }

    /// <summary>How near its station each user lies. Null or 0 where they lie anywhere in the square.</summary>
    public double? RadiusM { get; }

    /// <summary>Station by station. One that is the strongest almost nowhere gets fewer users.</summary>
    /// <param name="random">Decides the places.</param>
    /// <param name="strongest">The stations of highest gain at a place.</param>
    public GroundUser[] Drop(RandomStream random, Func<Position, IEnumerable<int>> strongest) =>
        RadiusM is double radiusM and > 0 ? AroundStations(radiusM, random, strongest) : OnSquare(random, strongest);

    /// <summary>Whether some part of the square is further than this from every station.</summary>
    private bool HasHoleOf(double distanceM)
    {
        double[] shares = [.. Enumerable.Range(0, StepsAcrossSquare + 1).Select(step => (double)step / StepsAcrossSquare)];
        return shares
            .SelectMany(_ => shares, InSquare)
            .Any(place => _stations.All(station => station.DistanceM(place with { Z = station.Z }) > distanceM));
    }

    private Position InSquare(double eastShare, double northShare) =>
        new(_centre.X + (_sideM * (eastShare - 0.5)), _centre.Y + (_sideM * (northShare - 0.5)), _centre.Z);

    /// <summary>Throws users on the square until each station has its number.</summary>
    private GroundUser[] OnSquare(RandomStream random, Func<Position, IEnumerable<int>> strongest)
    {
        List<GroundUser> users = [];
        var counts = new int[_stations.Length];
        int wanted = _stations.Length * _usersPerStation;
        for (int tries = 0; users.Count < wanted && tries < MostTriesPerUser * wanted; tries++)
        {
            Position place = InSquare(random.NextDouble(), random.NextDouble());
            foreach (int station in strongest(place).Where(station => counts[station] < _usersPerStation).Take(1))
            {
                counts[station]++;
                users.Add(new GroundUser(place, station));
            }
        }

        return [.. users.OrderBy(user => user.Station)];
    }

    private GroundUser[] AroundStations(double radiusM, RandomStream random, Func<Position, IEnumerable<int>> strongest)
    {
        IEnumerable<GroundUser> UsersOf(Position mast, int station)
        {
            RandomStream own = random.Fork(station);
            return Enumerable
                .Range(0, MostTriesPerUser * _usersPerStation)
                .Select(_ => InDisc(mast, radiusM, own))
                .Where(place => strongest(place).Contains(station))
                .Take(_usersPerStation)
                .Select(place => new GroundUser(place, station));
        }

        return [.. _stations.SelectMany(UsersOf)];
    }

    private Position InDisc(Position middle, double radiusM, RandomStream random)
    {
        double distanceM = radiusM * Math.Sqrt(random.NextDouble());
        (double sin, double cos) = double.SinCosPi(2 * random.NextDouble());
        return new Position(middle.X + (distanceM * cos), middle.Y + (distanceM * sin), _centre.Z);
    }
}
