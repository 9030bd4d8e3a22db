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
internal sealed class Band(ScenarioSettings settings, int[] antennaCounts, int[] groundStations, int fleetSize, int mostFlying)
{
    private Uplink _empty = new(
        new ChannelState(antennaCounts, maxUserCount: 0),
        new EstimationError(settings.Csi.ErrorVariance, settings.Csi.Correlation),
        Decibels.ToLinear(settings.Radio.NoiseDbm()),
        groundStations,
        settings.Radio.Ground.PowerControl(),
        settings.Radio.Air.PowerControl()
    )
    {
        MostBoost = Decibels.ToLinear(settings.Power.MostBoostDb),
    };

    public double GroundSinrTarget { get; } = settings.Radio.GroundSinrTarget;

    public Cores Cores => _empty.Cores;

    public RateModel Rate => _empty.Rate;

    /// <summary>The SINR that gives the outage rate.</summary>
    public double OutageSinr => Rate.SinrFor(settings.OutageBpsHz());

    public int GroundCount => _empty.GroundCount;

    public int FleetSize => fleetSize;

    /// <summary>On the busiest tick.</summary>
    public int MostUsers => GroundCount + mostFlying;

    public int SlotCount => GroundCount + fleetSize;

    /// <summary>The same band for one run, which has its own cores and its own way to stop.</summary>
    public Band On(Cores cores)
    {
        var copy = (Band)MemberwiseClone();
        copy._empty = _empty with { Cores = cores };
        return copy;
    }

    /// <summary>The band over a channel, true or estimated.</summary>
    public Uplink Over(ChannelState channel) => _empty with { Channel = channel };

    /// <summary>A buffer for the links of the busiest tick.</summary>
    public ChannelState NewChannel() => new(_empty.Channel.AntennaCounts, MostUsers);

    /// <summary>How many UAVs each station can serve.</summary>
    public int[] UavCapacities() => _empty.UavCapacities();
}
