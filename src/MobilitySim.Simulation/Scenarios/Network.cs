using MobilitySim.Radio;
using MobilitySim.Simulation.Settings;
using MobilitySim.Trajectories;

namespace MobilitySim.Simulation.Scenarios;

internal readonly record struct GroundUser(Position Position, int Station);

/// <summary>The stations and the ground users, in the local frame.</summary>
internal sealed record Network(IReadOnlyList<Station> Stations, int AntennaCount, IReadOnlyList<GroundUser> GroundUsers)
{
    private const double DefaultRadiusM = 200, LeastAreaM = 600, AreaMarginM = 100;
    private const int MostTriesPerUser = 100_000;

    public int[] GroundStations { get; } = [.. GroundUsers.Select(user => user.Station)];

    /// <summary>How many UAVs can be served at once.</summary>
    public int UavCapacity => (Stations.Count * AntennaCount) - GroundUsers.Count;

    /// <summary>The stations as given, or the default three.</summary>
    public static List<StationSettings> StationsOf(NetworkSettings settings) => settings.Stations.Count > 0
        ? settings.Stations
        : [.. ((double[])[90, 210, 330]).Select(angleDeg => new StationSettings
        {
            X = Math.Round(DefaultRadiusM * double.CosPi(angleDeg / 180), 6) + 0.0,
            Y = Math.Round(DefaultRadiusM * double.SinPi(angleDeg / 180), 6),
            BearingDeg = (630 - angleDeg) % 360,
        })];

    public static Network Build(NetworkSettings settings, LocalFrame? frame, RandomStream random)
    {
        Station[] stations = [.. StationsOf(settings).Select((station, index) =>
            new Station(Locate(station, station.HeightM, frame, $"Network:Stations:{index}"), station.BearingDeg, settings.ArrayRows))];
        GroundUser[] users = settings.GroundUsers.Count > 0
            ? [.. settings.GroundUsers.Select((user, index) => Given(user, stations, frame, $"Network:GroundUsers:{index}"))]
            : Drop(settings, stations, random);
        foreach ((int station, int count) in users.CountBy(user => user.Station).Where(cell => cell.Value > settings.Antennas))
        {
            throw new SettingException(
                "Network:Antennas", $"station {station} has {count} ground users but only {settings.Antennas} antennas", "Network:GroundUsers", "Network:GroundUsersPerStation");
        }

        return new Network(stations, settings.Antennas, users);
    }

    private static Position Locate(PlaceSettings place, double heightM, LocalFrame? frame, string key)
    {
        if (place is not { Latitude: double latitude, Longitude: double longitude })
        {
            return new Position(place.X ?? 0, place.Y ?? 0, heightM);
        }

        var point = new GeoPoint(latitude, longitude);
        (double x, double y) = frame is null ? throw new SettingException(key, "is in degrees and the flight in metres; set Network:OriginLatitude and OriginLongitude")
            : frame.Reaches(point) ? frame.ToLocal(point)
            : throw new SettingException(key, $"is more than {LocalFrame.ReachM / 1000:N0} km from the flight; are Latitude and Longitude exchanged?");
        return new Position(x, y, heightM);
    }

    private static GroundUser Given(GroundUserSettings user, Station[] stations, LocalFrame? frame, string key)
    {
        Position position = Locate(user, user.HeightM, frame, key);
        return user.Station >= stations.Length
            ? throw new SettingException($"{key}:Station", $"there is no station {user.Station}; they count from 0 to {stations.Length - 1}")
            : new GroundUser(position, user.Station ?? stations.Index().MinBy(station => Range(station.Item, position)).Index);
    }

    /// <summary>Uniform over the part of the square where the station is the nearest, by rejection.</summary>
    private static GroundUser[] Drop(NetworkSettings settings, Station[] stations, RandomStream random)
    {
        double centreX = stations.Average(station => station.Position.X), centreY = stations.Average(station => station.Position.Y);
        double reachM = stations.Max(station => Math.Max(Math.Abs(station.Position.X - centreX), Math.Abs(station.Position.Y - centreY)));
        double sideM = settings.GroundAreaM ?? Math.Max(LeastAreaM, 2 * (reachM + AreaMarginM));

        GroundUser DropOne(int station, RandomStream stream)
        {
            for (int tries = 0; tries < MostTriesPerUser; tries++)
            {
                var place = new Position(centreX + (sideM * (stream.NextDouble() - 0.5)), centreY + (sideM * (stream.NextDouble() - 0.5)), 0);
                double ownM = Range(stations[station], place);
                if (Array.TrueForAll(stations, other => Range(other, place) >= ownM))
                {
                    return new GroundUser(place, station);
                }
            }

            throw new SettingException(
                "Network:GroundAreaM", $"station {station} is the nearest in almost none of the {sideM:N0} m square; change the square, or list Network:GroundUsers", "Network:Stations");
        }

        return [.. Enumerable.Range(0, stations.Length).SelectMany(
            station => Enumerable.Range(0, settings.GroundUsersPerStation).Select(user => DropOne(station, random.Fork(station).Fork(user))))];
    }

    private static double Range(Station station, Position place) => station.Position.DistanceM(place with { Z = station.Position.Z });
}
