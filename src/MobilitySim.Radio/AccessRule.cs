namespace MobilitySim.Radio;

/// <summary>The share of a user's power that the receivers of the other users hear.</summary>
/// <param name="OwnGroundUsers">Those of the ground users in its own cell.</param>
/// <param name="OwnUavs">Those of the UAVs in its own cell.</param>
/// <param name="OtherCells">Any at another station.</param>
internal readonly record struct Audience(double OwnGroundUsers, double OwnUavs, double OtherCells)
{
    public static Audience Everybody => new(1, 1, 1);
}

/// <summary>What the UAVs of a cell divide among them. Blocks are means over time, and so may be fractions.</summary>
/// <param name="GrantBlocks">G.</param>
/// <param name="OwnLoad">The share of G that goes to the cell's own ground traffic.</param>
/// <param name="TrafficKbps">What each UAV sends. Null for all that it can.</param>
internal sealed record CellBudget(int GrantBlocks, double OwnLoad, double? TrafficKbps)
{
    public double BlocksForUavs => GrantBlocks * (1 - OwnLoad);
}

/// <summary>How users share the band. One block is simulated, and stands for each that a UAV holds.</summary>
/// <param name="BlockKHz">That block's width.</param>
/// <param name="DataShare">The share of the time that is left for uplink data.</param>
/// <param name="OfGroundUsers">Who hears a ground user.</param>
/// <param name="OfUavs">Who hears a UAV.</param>
internal abstract record AccessRule(double BlockKHz, double DataShare, Audience OfGroundUsers, Audience OfUavs)
{
    /// <summary>
    /// Whether every user is heard in full everywhere. All users of a station then meet one covariance, and a UAV's station
    /// matters to others only by its power.
    /// </summary>
    public bool AllHearAll { get; } = OfGroundUsers == Audience.Everybody && OfUavs == Audience.Everybody;

    /// <summary>Null unless a cell divides its blocks among its UAVs. Others then hear each UAV for its share alone.</summary>
    public CellBudget? Cells { get; protected init; }

    /// <summary>The kbit/s that 1 bit/s/Hz gives on one block.</summary>
    public double KHzPerBlock => BlockKHz * DataShare;

    /// <summary>The most blocks that a user with this gain to its station holds. Null if the band is not divided.</summary>
    public abstract int? Blocks(PowerControl power, double servingGain);

    /// <summary>How many UAVs each station can serve.</summary>
    public abstract int[] UavCapacities(int[] antennaCounts, int[] groundStations);
}
