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
    public int GroundCount => GroundStations.Length;

    public int UavCount => Channel.UserCount - GroundCount;

    public double TransmitPowerMw(int user, int servingStation) =>
        (user < GroundCount ? GroundPower : AirPower).TransmitPowerMw(Channel.Gains(user)[servingStation]);

    /// <summary>w = p β over the noise power.</summary>
    public double Received(int station, int user, double powerMw) => powerMw * Channel.Gains(user)[station] / NoiseMw;

    /// <summary>The station that serves a user, given each UAV's.</summary>
    public int ServingStation(int user, ReadOnlySpan<int> association) =>
        user < GroundCount ? GroundStations[user] : association[user - GroundCount];

    /// <summary>Every user's power, given each UAV's station.</summary>
    public double[] TransmitPowersMw(ReadOnlySpan<int> association)
    {
        var powersMw = new double[Channel.UserCount];
        for (int user = 0; user < powersMw.Length; user++)
        {
            powersMw[user] = TransmitPowerMw(user, ServingStation(user, association));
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
