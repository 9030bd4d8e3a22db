namespace MobilitySim.Radio;

/// <summary>The uplink at one instant: a channel, and the models that apply to it. Ground users are numbered before UAVs.</summary>
internal sealed record Uplink(
    ChannelState Channel,
    EstimationError Error,
    double NoiseMw,
    int[] GroundStations,
    PowerControl GroundPower,
    PowerControl AirPower,
    AccessRule Access
)
{
    /// <summary>
    /// Under power control by the network: how far a UAV may exceed its open-loop power for its strongest station.
    /// </summary>
    public double MostBoost { get; init; } = 100;

    public RateModel Rate { get; init; } = RateModel.Shannon;

    /// <summary>Decides whether a link holds. Null where links never fail.</summary>
    public Downlink? Downlink { get; init; }

    /// <summary>The ground users' powers, where their gains hold for a whole run. Null to take them from the gains.</summary>
    public double[]? SteadyGroundPowersMw { get; init; }

    /// <summary>The threads that kernels and solvers may use for this problem.</summary>
    public Cores Cores { get; init; } = Cores.All;

    public int GroundCount => GroundStations.Length;

    public int UavCount => Channel.UserCount - GroundCount;

    /// <summary>w = p β over the noise power.</summary>
    public double Received(int station, int user, double powerMw) => powerMw * Channel.Gains(user)[station] / NoiseMw;

    /// <summary>The station that serves a user, given each UAV's.</summary>
    public int ServingStation(int user, ReadOnlySpan<int> association) =>
        user < GroundCount ? GroundStations[user] : association[user - GroundCount];

    /// <param name="association">Each UAV's station.</param>
    /// <param name="powersMw">Every user's, on one block.</param>
    public Allocation Allocate(int[] association, ReadOnlySpan<double> powersMw) =>
        Allocate(association, CellShares.Of(this, association, powersMw[GroundCount..]));

    /// <summary>The same with any shares that are known already.</summary>
    public Allocation Allocate(int[] association, CellShares? shares) => new(this, association, association.Length, shares);

    /// <summary>Who hears whom while no UAV has a station.</summary>
    public Allocation BeforeAssociation() => Allocate(association: [], shares: null);

    public int[] UavCapacities() => Access.UavCapacities(Channel.AntennaCounts, GroundStations);

    /// <summary>As if every estimate were exact.</summary>
    public Uplink WithoutError() => this with { Error = default, Channel = Channel.WithoutErrors() };

    /// <summary>With the UAVs silent.</summary>
    public Uplink WithoutUavs() => this with { Channel = Channel.FirstUsers(GroundCount) };
}
