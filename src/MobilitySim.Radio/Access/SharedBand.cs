namespace MobilitySim.Radio.Access;

/// <summary>The paper's narrow band: all users send on one block all the time, and only the beams keep them apart.</summary>
internal sealed record SharedBand(double BlockKHz = 180)
    : AccessRule(BlockKHz, DataShare: 1, Audience.Everybody, Audience.Everybody)
{
    public override int? Blocks(PowerControl power, double servingGain) => null;

    /// <summary>N − K: each of a station's ground users takes one of its antennas.</summary>
    public override int[] UavCapacities(int[] antennaCounts, int[] groundStations)
    {
        int[] capacities = antennaCounts.AsSpan().ToArray();
        foreach (int station in groundStations)
        {
            capacities[station]--;
        }

        return capacities;
    }
}
