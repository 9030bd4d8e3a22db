using MobilitySim.Radio;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;

namespace MobilitySim.Scenarios.Places;

internal readonly record struct GroundUser(Position Position, int Station)
{
    /// <summary>Its gain to its own station, for a user who has no real place, and whom no other station hears.</summary>
    public double? OnlyGain { get; init; }

    /// <summary>Why these users do not fit their stations' antennas, or null if they do.</summary>
    public static string? AntennaFault(GroundUser[] users, int[] antennaCounts) =>
        users
            .CountBy(user => user.Station)
            .Where(cell => cell.Value > antennaCounts[cell.Key])
            .Select(cell => $"station {cell.Key} has {cell.Value} ground users but only {antennaCounts[cell.Key]} antennas")
            .FirstOrDefault();
}

/// <summary>The stations, the propagation to them and the ground users, in the local frame, for one seed.</summary>
internal sealed class Network
{
    private readonly NetworkSettings _settings;
    private readonly LocalFrame? _frame;
    private double[]? _servingGains;

    /// <param name="settings">Validated settings.</param>
    /// <param name="random">The seed's own stream.</param>
    /// <param name="frame">Needed for places in degrees.</param>
    /// <param name="sites">The stations of a table, if the settings name one.</param>
    /// <param name="map">The radio map, likewise.</param>
    public Network(
        ScenarioSettings settings,
        RandomStream random,
        LocalFrame? frame = null,
        IReadOnlyList<StationSettings>? sites = null,
        StoredMap? map = null
    )
    {
        (_settings, _frame) = (settings.Network, frame);
        Model = PropagationModels.Of(settings, map);
        Layout = map is null ? StationLayout.Resolve(settings, sites) : StationLayout.Of(map, Model);
        AntennaCounts = [.. Layout.Select(station => station.Antennas ?? _settings.Antennas)];
        Stations =
        [
            .. Layout.Select(
                (station, index) =>
                    new Station(
                        Locate(station, station.HeightM ?? 0, $"Network:Stations:{index}"),
                        station.BearingDeg,
                        _settings.ArrayRows,
                        station.TiltDeg ?? 0,
                        settings.Column()
                    )
            ),
        ];
        StationPlaces = Array.ConvertAll(Stations, station => station.Position);
        (Air, Ground) = Model.Around(Stations, settings.Radio.CarrierGHz, random.For(RandomPurpose.Shadowing));
        if (map is null)
        {
            var drop = new GroundDrop(_settings, StationPlaces, Model);
            GroundRadiusM = drop.RadiusM;
            GroundUsers =
                _settings.GroundUsers.Count > 0
                    ? [.. _settings.GroundUsers.Select(Given)]
                    : drop.Drop(random.For(RandomPurpose.GroundPlaces), Strongest);
        }
        else
        {
            GroundUsers = UnplacedUsers.Draw(
                StationPlaces,
                _settings.GroundUsersPerStation,
                random.For(RandomPurpose.GroundPlaces)
            );
        }

        GroundStations = Array.ConvertAll(GroundUsers, user => user.Station);
        int[] capacities = settings.Access().UavCapacities(AntennaCounts, GroundStations);
        UavCapacity = capacities.Sum();
        CheckAntennas(capacities);
    }

    /// <summary>The stations as settings, with nothing left to defaults.</summary>
    public List<StationSettings> Layout { get; }

    public Station[] Stations { get; }

    public Position[] StationPlaces { get; }

    public int[] AntennaCounts { get; }

    public IPropagationModel Model { get; }

    public ITruePropagation Air { get; }

    public ITruePropagation Ground { get; }

    public GroundUser[] GroundUsers { get; }

    /// <inheritdoc cref="GroundDrop.RadiusM"/>
    public double? GroundRadiusM { get; }

    public int[] GroundStations { get; }

    /// <summary>How many UAVs can be served at once.</summary>
    public int UavCapacity { get; }

    /// <summary>
    /// How many ground users found no place, because their station is the strongest almost nowhere.
    /// </summary>
    public int UndroppedCount =>
        _settings.GroundUsers.Count > 0 ? 0 : (Stations.Length * _settings.GroundUsersPerStation) - GroundUsers.Length;

    /// <summary>What results call a station: its name in the site table, or else its index.</summary>
    public string NameOf(int station) => Layout[station].Name ?? $"{station}";

    /// <summary>Each ground user's gain to its own station.</summary>
    public double[] ServingGains() => _servingGains ??= FindServingGains();

    /// <summary>Fills in a ground user's gain to each station.</summary>
    public void GroundGains(GroundUser user, Span<double> gains)
    {
        if (user.OnlyGain is double own)
        {
            gains.Clear();
            gains[user.Station] = own;
        }
        else
        {
            Ground.Gains(user.Position, gains);
        }
    }

    private double[] FindServingGains()
    {
        var gains = new double[Stations.Length];
        return Array.ConvertAll(GroundUsers, user =>
        {
            GroundGains(user, gains);
            return gains[user.Station];
        });
    }

    private void CheckAntennas(int[] uavCapacities)
    {
        if (uavCapacities.Min() < 0 && GroundUser.AntennaFault(GroundUsers, AntennaCounts) is string fault)
        {
            throw new SettingException("Network:Antennas", fault, "Network:GroundUsers", "Network:GroundUsersPerStation");
        }

        foreach (int count in AntennaCounts.Where(count => count % _settings.ArrayRows != 0))
        {
            throw new SettingException("Network:ArrayRows", $"{_settings.ArrayRows} rows do not divide {count} antennas");
        }
    }

    private Position Locate(PlaceSettings place, double heightM, string key)
    {
        if (place is not { Latitude: double latitude, Longitude: double longitude })
        {
            return new Position(place.X ?? 0, place.Y ?? 0, heightM);
        }

        var point = new GeoPoint(latitude, longitude);
        (double x, double y) =
            _frame is null
                ? throw new SettingException(
                    key,
                    "is in degrees and the flight in metres; set Network:OriginLatitude and OriginLongitude"
                )
            : _frame.Reaches(point) ? _frame.ToLocal(point)
            : throw new SettingException(
                key,
                $"is more than {LocalFrame.ReachM / 1000:N0} km from the flight; are Latitude and Longitude exchanged?"
            );
        return new Position(x, y, heightM);
    }

    private GroundUser Given(GroundUserSettings user, int index)
    {
        Position position = Locate(user, user.HeightM ?? Model.GroundUserHeightM, $"Network:GroundUsers:{index}");
        return user.Station >= Stations.Length
            ? throw new SettingException(
                $"Network:GroundUsers:{index}:Station",
                $"there is no station {user.Station}; they count from 0 to {Stations.Length - 1}"
            )
            : new GroundUser(position, user.Station ?? Strongest(position).First());
    }

    /// <summary>The stations of highest gain. There are several on a border, or on a mast without sectors.</summary>
    private IEnumerable<int> Strongest(Position place)
    {
        var gains = new double[Stations.Length];
        Ground.Gains(place, gains);
        double most = gains.Max();
        return Enumerable.Range(0, gains.Length).Where(station => !most.IsStrongerThan(gains[station]));
    }
}
