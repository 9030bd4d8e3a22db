namespace MobilitySim.Radio.Access;

/// <summary>
/// A carrier on which every UAV gets a whole grant. A cell's UAVs hold the same blocks, and its ground users hold others. A ground
/// user is on a block for the share of the time that the load gives.
/// </summary>
internal sealed record WholeGrants(double BlockKHz, double DataShare, double Load)
    : AccessRule(
        BlockKHz,
        DataShare,
        OfGroundUsers: new(OwnGroundUsers: Load, OwnUavs: 0, OtherCells: Load),
        OfUavs: new(OwnGroundUsers: 0, OwnUavs: 1, OtherCells: 1)
    )
{
    public override int? Blocks(PowerControl power, double servingGain) => power.MostBlocks(servingGain);

    public override int[] UavCapacities(int[] antennaCounts, int[] groundStations) => antennaCounts.AsSpan().ToArray();
}
