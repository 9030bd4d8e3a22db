using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios.Places;

/// <summary>
/// All of the shared band that is not the channel: the noise, the estimation error, power control and the users' numbers.
/// </summary>
/// <remarks>
/// At an instant, users are numbered ground users first and then the flying UAVs. A user's slot is its number when the
/// whole fleet flies, and never changes.
/// </remarks>
internal sealed class Band
{
    // −35 dB. On 57 sectors, four links of five are fainter, and together they are a thousandth of the noise.
    private const double FaintShareOfNoise = 3e-4;

    private readonly int _mostFlying;
    private Uplink _empty;

    /// <param name="settings">The radio and the carrier.</param>
    /// <param name="antennaCounts">Of each station.</param>
    /// <param name="ground">Each ground user's station, and its gain to it.</param>
    /// <param name="fleetSize">All UAVs.</param>
    /// <param name="mostFlying">Those in the air on the busiest tick.</param>
    public Band(
        ScenarioSettings settings,
        int[] antennaCounts,
        (int[] Stations, double[] Gains) ground,
        int fleetSize,
        int mostFlying
    )
    {
        (FleetSize, _mostFlying) = (fleetSize, mostFlying);
        _empty = new Uplink(
            new ChannelState(antennaCounts, maxUserCount: 0),
            new EstimationError(settings.Csi.ErrorVariance, settings.Csi.Correlation),
            Decibels.ToLinear(settings.Radio.NoiseDbm()),
            ground.Stations,
            settings.Radio.Ground.PowerControl(),
            settings.Radio.Air.PowerControl()
        )
        {
            MostBoost = Decibels.ToLinear(settings.Power.MostBoostDb),
        };
        if (settings.HasCarrier())
        {
            Uplink wide = _empty.OnCarrier(settings);
            _empty = wide with { SteadyGroundPowersMw = Array.ConvertAll(ground.Gains, wide.GroundPower.TransmitPowerMw) };
        }

        GroundSinrTarget = settings.Radio.GroundSinrTarget;
        OutageSinr = Rate.SinrFor(settings.OutageBpsHz());
        KHzPerBlock = settings.KHzPerBlock();
    }

    /// <summary>Null on the narrow band.</summary>
    public Carrier? Carrier => _empty.Carrier;

    /// <summary>The kbit/s that 1 bit/s/Hz gives on one block. The narrow band is one block.</summary>
    public double KHzPerBlock { get; }

    public double GroundSinrTarget { get; }

    /// <summary>At a station, over the narrow band or one block.</summary>
    public double NoiseMw => _empty.NoiseMw;

    public Cores Cores => _empty.Cores;

    public RateModel Rate => _empty.Rate;

    /// <summary>The SINR that gives the outage rate.</summary>
    public double OutageSinr { get; }

    public int GroundCount => _empty.GroundCount;

    public int FleetSize { get; }

    /// <summary>On the busiest tick.</summary>
    public int MostUsers => GroundCount + _mostFlying;

    public int SlotCount => GroundCount + FleetSize;

    /// <summary>The same band for one run, which has its own cores and its own way to stop.</summary>
    public Band On(Cores cores)
    {
        var copy = (Band)MemberwiseClone();
        copy._empty = _empty with { Cores = cores };
        return copy;
    }

    /// <summary>The band over a channel, true or estimated.</summary>
    public Uplink Over(ChannelState channel) => _empty with { Channel = channel };

    /// <summary>On a carrier, clears a ground user's gains to the other stations that it reaches far under the noise.</summary>
    public void DropFaintLinks(int groundUser, Span<double> gains)
    {
        if (_empty is not { Carrier.Load: double load, SteadyGroundPowersMw: double[] powersMw })
        {
            return;
        }

        for (int station = 0; station < gains.Length; station++)
        {
            bool isFaint = load * powersMw[groundUser] * gains[station] < FaintShareOfNoise * _empty.NoiseMw;
            gains[station] = isFaint && station != _empty.GroundStations[groundUser] ? 0 : gains[station];
        }
    }

    /// <summary>A buffer for the links of the busiest tick.</summary>
    public ChannelState NewChannel() => new(_empty.Channel.AntennaCounts, MostUsers);

    /// <summary>Whether a buffer of one serves the other.</summary>
    public bool HasChannelsOf(Band other) =>
        MostUsers == other.MostUsers && _empty.Channel.AntennaCounts.SequenceEqual(other._empty.Channel.AntennaCounts);

    /// <summary>How many UAVs each station can serve.</summary>
    public int[] UavCapacities() => _empty.UavCapacities();
}
