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

    /// <summary>Does the heavy work on this band.</summary>
    public Cores Cores { get; init; } = Cores.All;

    public int GroundCount => GroundStations.Length;

    public int UavCount => Channel.UserCount - GroundCount;

    public double TransmitPowerMw(int user, int servingStation) =>
        (user < GroundCount ? GroundPower : AirPower).TransmitPowerMw(Channel.Gain(servingStation, user));

    /// <summary>
    /// The most that a UAV may be told to transmit. It does not follow the serving station, which the proof needs.
    /// </summary>
    public double PowerCapMw(int user)
    {
        double strongest = 0;
        foreach (double gain in Channel.Gains(user))
        {
            strongest = Math.Max(strongest, gain);
        }

        return Math.Min(AirPower.MaxPowerMw, MostBoost * AirPower.TransmitPowerMw(strongest));
    }

    /// <summary>That cap as a level over the open-loop power for a station.</summary>
    public double MostLevel(int user, int station) => PowerCapMw(user) / TransmitPowerMw(user, station);

    /// <summary>w = p β over the noise power.</summary>
    public double Received(int station, int user, double powerMw) => powerMw * Channel.Gains(user)[station] / NoiseMw;

    /// <summary>The station that serves a user, given each UAV's.</summary>
    public int ServingStation(int user, ReadOnlySpan<int> association) =>
        user < GroundCount ? GroundStations[user] : association[user - GroundCount];

    /// <summary>Every user's power, given each UAV's station and, if the network sets them, its level over open loop.</summary>
    public double[] TransmitPowersMw(ReadOnlySpan<int> association, double[]? levels = null)
    {
        var powersMw = new double[Channel.UserCount];
        (ChannelState channel, int[] groundStations, PowerControl ground, PowerControl air) = (
            Channel,
            GroundStations,
            GroundPower,
            AirPower
        );
        for (int user = 0; user < groundStations.Length; user++)
        {
            powersMw[user] = ground.TransmitPowerMw(channel.Gain(groundStations[user], user));
        }

        for (int user = groundStations.Length; user < powersMw.Length; user++)
        {
            powersMw[user] = air.TransmitPowerMw(channel.Gain(association[user - groundStations.Length], user));
        }

        for (int uav = 0; uav < levels?.Length; uav++)
        {
            int user = GroundCount + uav;
            powersMw[user] = Math.Min(levels[uav] * powersMw[user], PowerCapMw(user));
        }

        return powersMw;
    }

    /// <summary>The same band as if every estimate were exact.</summary>
    public Uplink WithoutError() => this with { Error = default, Channel = Channel.WithoutStaleness() };

    /// <summary>The same band with the UAVs silent.</summary>
    public Uplink WithoutUavs() => this with { Channel = Channel.FirstUsers(GroundCount) };

    /// <summary>How many UAVs each station can serve: N − K_i.</summary>
    public int[] UavCapacities()
    {
        int[] capacities = Channel.AntennaCounts.AsSpan().ToArray();
        foreach (int station in GroundStations)
        {
            capacities[station]--;
        }

        return capacities;
    }
}
