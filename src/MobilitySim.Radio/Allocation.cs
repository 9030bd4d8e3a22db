namespace MobilitySim.Radio;

/// <summary>The access rule's answer for one choice of stations: each UAV's blocks, and who hears whom.</summary>
/// <param name="uplink">Has the rule and the gains.</param>
/// <param name="association">The first UAVs' stations.</param>
/// <param name="servedCount">How many those are. Any further UAV counts as being in another cell, and as holding all blocks.</param>
/// <param name="shares">Their blocks under a scheduler. Null for all that each can use.</param>
internal readonly struct Allocation(Uplink uplink, int[] association, int servedCount, CellShares? shares)
{
    public CellShares? Shares => shares;

    /// <summary>The most that the UAV's power fills. This and the next are null if the band is not divided into blocks.</summary>
    public int? MostBlocks(int uav) =>
        uplink.Access.Blocks(uplink.AirPower, uplink.Channel.Gain(association[uav], uplink.GroundCount + uav));

    /// <inheritdoc cref="CellShares.AvailableBlocks"/>
    public double? AvailableBlocks(int uav) => shares?.AvailableBlocks(uav) ?? MostBlocks(uav);

    /// <summary>What a UAV could send, at a rate on one block.</summary>
    public double Kbps(int uav, double rateBpsHz) => rateBpsHz * uplink.Access.KHzPerBlock * (AvailableBlocks(uav) ?? 1);

    public int ServingStation(int user) => uplink.ServingStation(user, association);

    /// <summary>The share of another user's power that a station hears while it receives a user.</summary>
    public double HeardShare(int station, int user, int other)
    {
        if (other == user)
        {
            return 1;
        }

        int uav = other - uplink.GroundCount;
        Audience audience = uav < 0 ? uplink.Access.OfGroundUsers : uplink.Access.OfUavs;
        if (uav >= servedCount)
        {
            return audience.OtherCells;
        }

        double whileOnBlock =
            ServingStation(other) != station ? audience.OtherCells
            : user < uplink.GroundCount ? audience.OwnGroundUsers
            : audience.OwnUavs;
        return uav >= 0 && shares is not null ? whileOnBlock * shares.HeldShare(uav) : whileOnBlock;
    }

    /// <summary>Every user's power times that share. Where all hear all, it is the array that was given.</summary>
    public double[] HeardMw(double[] powersMw, int station, int user)
    {
        if (uplink.Access.AllHearAll)
        {
            return powersMw;
        }

        var heardMw = new double[uplink.Channel.UserCount];
        for (int other = 0; other < heardMw.Length; other++)
        {
            heardMw[other] = powersMw[other] * HeardShare(station, user, other);
        }

        return heardMw;
    }
}
