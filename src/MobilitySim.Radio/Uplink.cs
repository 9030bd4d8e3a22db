using System.Runtime.CompilerServices;

namespace MobilitySim.Radio;

/// <summary>The shared band at one instant. Users are numbered ground users first, then UAVs.</summary>
internal sealed record Uplink(
    ChannelState Channel,
    EstimationError Error,
    double NoiseMw,
    int[] GroundStations,
    PowerControl GroundPower,
    PowerControl AirPower
)
{
    /// <summary>
    /// Under power control by the network: how far a UAV may exceed its open-loop power for its strongest station.
    /// </summary>
    public double MostBoost { get; init; } = 100;

    public RateModel Rate { get; init; } = RateModel.Shannon;

    /// <summary>Null on the narrow band, which all users share.</summary>
    public Carrier? Carrier { get; init; }

    /// <summary>The ground users' powers, where their gains hold for a whole run. Null to take them from the gains.</summary>
    public double[]? SteadyGroundPowersMw { get; init; }

    /// <summary>Does the heavy work on this band.</summary>
    public Cores Cores { get; init; } = Cores.All;

    public int GroundCount => GroundStations.Length;

    public int UavCount => Channel.UserCount - GroundCount;

    public double TransmitPowerMw(int user, int servingStation) =>
        (user < GroundCount ? GroundPower : AirPower).TransmitPowerMw(Channel.Gain(servingStation, user));

    /// <summary>
    /// The most that a UAV may be told to transmit. It does not follow the serving station, which the proof needs.
    /// </summary>
    public double PowerCapMw(int user) =>
        Math.Min(AirPower.MaxPowerMw, MostBoost * AirPower.TransmitPowerMw(Channel.StrongestGain(user)));

    /// <summary>That cap as a level over the open-loop power for a station.</summary>
    public double MostLevel(int user, int station) =>
        WithinGrant(PowerCapMw(user), user, station) / TransmitPowerMw(user, station);

    /// <summary>A UAV's chosen power on one block, within what its blocks at that station allow.</summary>
    public double WithinGrant(double powerMw, int user, int station) => AirPower.Within(powerMw, Channel.Gain(station, user));

    /// <summary>
    /// The share of another user's power that reaches a user's receiver. On a carrier, a station's ground users and its UAVs
    /// hold different blocks, and any other ground user is on the block only at the load.
    /// </summary>
    public double HeardShare(int station, int user, int other, ReadOnlySpan<int> association)
    {
        if (Carrier is null || other == user)
        {
            return 1;
        }

        if (other < GroundCount)
        {
            return user >= GroundCount && GroundStations[other] == station ? 0 : Carrier.Load;
        }

        int uav = other - GroundCount;
        return user < GroundCount && uav < association.Length && association[uav] == station ? 0 : 1;
    }

    /// <summary>Every user's power as one user's receiver meets it. On the narrow band it is the same array.</summary>
    public double[] HeardMw(double[] powersMw, int station, int user, ReadOnlySpan<int> association)
    {
        if (Carrier is null)
        {
            return powersMw;
        }

        var heardMw = new double[Channel.UserCount];
        for (int other = 0; other < heardMw.Length; other++)
        {
            heardMw[other] = powersMw[other] * HeardShare(station, user, other, association);
        }

        return heardMw;
    }

    /// <summary>w = p β over the noise power.</summary>
    public double Received(int station, int user, double powerMw) => powerMw * Channel.Gains(user)[station] / NoiseMw;

    /// <summary>The station that serves a user, given each UAV's.</summary>
    public int ServingStation(int user, ReadOnlySpan<int> association) =>
        user < GroundCount ? GroundStations[user] : association[user - GroundCount];

    /// <summary>Every user's power, given each UAV's station and, if the network sets them, its level over open loop.</summary>
    public double[] TransmitPowersMw(ReadOnlySpan<int> association, double[]? levels = null)
    {
        var powersMw = new double[Channel.UserCount];
        GroundPowersMw(powersMw);
        UavPowersMw(association, levels, powersMw.AsSpan(GroundCount));
        return powersMw;
    }

    /// <summary>Fills in the UAVs' part of that.</summary>
    public void UavPowersMw(ReadOnlySpan<int> association, double[]? levels, Span<double> powersMw)
    {
        (ChannelState channel, PowerControl air, int groundCount) = (Channel, AirPower, GroundCount);
        for (int uav = 0; uav < powersMw.Length; uav++)
        {
            powersMw[uav] = air.TransmitPowerMw(channel.Gain(association[uav], groundCount + uav));
        }

        for (int uav = 0; uav < levels?.Length; uav++)
        {
            int user = groundCount + uav;
            powersMw[uav] = WithinGrant(Math.Min(levels[uav] * powersMw[uav], PowerCapMw(user)), user, association[uav]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GroundPowerMw(int user) =>
        SteadyGroundPowersMw?[user] ?? GroundPower.TransmitPowerMw(Channel.Gain(GroundStations[user], user));

    /// <summary>Fills in the first places, one for each ground user.</summary>
    public void GroundPowersMw(Span<double> powersMw)
    {
        for (int user = 0; user < GroundCount; user++)
        {
            powersMw[user] = GroundPowerMw(user);
        }
    }

    /// <summary>The same band as if every estimate were exact.</summary>
    public Uplink WithoutError() => this with { Error = default, Channel = Channel.WithoutStaleness() };

    /// <summary>The same band with the UAVs silent.</summary>
    public Uplink WithoutUavs() => this with { Channel = Channel.FirstUsers(GroundCount) };

    /// <summary>How many UAVs each station can serve: N − K_i, or N on a carrier, where ground users have other blocks.</summary>
    public int[] UavCapacities()
    {
        int[] capacities = Channel.AntennaCounts.AsSpan().ToArray();
        foreach (int station in Carrier is null ? GroundStations : [])
        {
            capacities[station]--;
        }

        return capacities;
    }
}
