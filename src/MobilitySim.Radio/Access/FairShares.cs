namespace MobilitySim.Radio.Access;

/// <summary>
/// A carrier with a scheduler. A cell's users all hold different blocks, so it takes any number of UAVs, and none of them hears
/// another. <see cref="CellShares"/> says how many blocks each holds.
/// </summary>
internal sealed record FairShares : AccessRule
{
    // As many as a fleet can have.
    private const int AnyNumberOfUavs = 1000;

    public FairShares(double blockKHz, double dataShare, double load, CellBudget cells)
        : base(
            blockKHz,
            dataShare,
            OfGroundUsers: new(OwnGroundUsers: load, OwnUavs: 0, OtherCells: load),
            OfUavs: new(OwnGroundUsers: 0, OwnUavs: 0, OtherCells: 1)
        ) => Cells = cells;

    public override int? Blocks(PowerControl power, double servingGain) => power.MostBlocks(servingGain);

    public override int[] UavCapacities(int[] antennaCounts, int[] groundStations) =>
        Array.ConvertAll(antennaCounts, _ => AnyNumberOfUavs);
}
