using MobilitySim.Radio;
using MobilitySim.Radio.Pilots;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios.Places;

/// <summary>
/// All of the uplink that is not the channel: the noise, the estimation error, access, power control and the users' numbers.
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
    /// <param name="ground">Each ground user's station, and a way to work out its gain to it.</param>
    /// <param name="fleetSize">All UAVs.</param>
    /// <param name="mostFlying">Those in the air on the busiest tick.</param>
    public Band(
        ScenarioSettings settings,
        int[] antennaCounts,
        (int[] Stations, Func<double[]> Gains) ground,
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
            settings.Radio.Air.PowerControl(),
            settings.Access()
        )
        {
            MostBoost = Decibels.ToLinear(settings.Power.MostBoostDb),
        };
        if (settings.HasCarrier())
        {
            Uplink wide = _empty.OnCarrier(settings);
            _empty = wide with { SteadyGroundPowersMw = Array.ConvertAll(ground.Gains(), wide.GroundPower.TransmitPowerMw) };
        }

        Pilots = settings.PilotPlan(MostUsers);
        if (Pilots is not null)
        {
            AntennaModes[] modes = Array.ConvertAll(antennaCounts, count => AntennaModes.Of(count, settings.Csi.Correlation));
            _empty = _empty with
            {
                Channel = new(antennaCounts, maxUserCount: 0, modes),
                Error = default,
                Rate = Pilots.NewRate(),
            };
        }

        GroundSinrTarget = settings.Radio.GroundSinrTarget;
    }

    public AccessRule Access => _empty.Access;

    /// <inheritdoc cref="Uplink.Downlink"/>
    public Downlink? Downlink => _empty.Downlink;

    /// <summary>Whether <see cref="DropFaintLinks"/> does anything, which it does on a carrier.</summary>
    public bool DropsFaintLinks => _empty.SteadyGroundPowersMw is not null;

    public double GroundSinrTarget { get; }

    /// <summary>At a station, over the narrow band or one block.</summary>
    public double NoiseMw => _empty.NoiseMw;

    public Cores Cores => _empty.Cores;

    public RateModel Rate => _empty.Rate;

    /// <summary>At the start of the run. Null where estimates have the fixed error.</summary>
    public PilotPlan? Pilots { get; private set; }

    /// <inheritdoc cref="ChannelState.Modes"/>
    public AntennaModes[]? Modes => _empty.Channel.Modes;

    public int GroundCount => _empty.GroundCount;

    public int FleetSize { get; }

    /// <summary>The number of users on the busiest tick.</summary>
    public int MostUsers => GroundCount + _mostFlying;

    public int SlotCount => GroundCount + FleetSize;

    /// <summary>A copy whose work uses a run's threads, and stops when that run is stopped.</summary>
    public Band On(Cores cores)
    {
        var copy = (Band)MemberwiseClone();
        copy._empty = _empty with { Cores = cores };
        return copy;
    }

    /// <summary>The same band with any pilots at another period.</summary>
    public Band SoundedEvery(Period period)
    {
        if (Pilots is null || period.Length is not TimeSpan length)
        {
            return this;
        }

        var copy = (Band)MemberwiseClone();
        copy.Pilots = Pilots with { Period = length };
        copy._empty = _empty with { Rate = copy.Pilots.NewRate() };
        return copy;
    }

    /// <summary>The band over a channel, true or estimated.</summary>
    /// <param name="channel">Its links.</param>
    /// <param name="rate">In place of the band's, where the pilots' period may have been changed.</param>
    public Uplink Over(ChannelState channel, RateModel? rate = null) => _empty with { Channel = channel, Rate = rate ?? Rate };

    /// <summary>Clears a ground user's gains to the other stations that it reaches far under the noise.</summary>
    public void DropFaintLinks(int groundUser, Span<double> gains)
    {
        if (_empty.SteadyGroundPowersMw is not double[] powersMw)
        {
            return;
        }

        double heardMw = Access.OfGroundUsers.OtherCells * powersMw[groundUser];
        for (int station = 0; station < gains.Length; station++)
        {
            bool isFaint = heardMw * gains[station] < FaintShareOfNoise * _empty.NoiseMw;
            gains[station] = isFaint && station != _empty.GroundStations[groundUser] ? 0 : gains[station];
        }
    }

    /// <summary>A buffer for the links of the busiest tick.</summary>
    public ChannelState NewChannel() => new(_empty.Channel.AntennaCounts, MostUsers, Modes);

    /// <summary>Whether the two have channels of one size, and so can use each other's buffers.</summary>
    public bool HasChannelsOf(Band other) =>
        MostUsers == other.MostUsers
        && Modes?[0] == other.Modes?[0]
        && _empty.Channel.AntennaCounts.SequenceEqual(other._empty.Channel.AntennaCounts);

    /// <summary>How many UAVs each station can serve.</summary>
    public int[] UavCapacities() => _empty.UavCapacities();
}
