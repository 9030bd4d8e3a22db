namespace MobilitySim.Radio;

/// <summary>The access rule's answer for one choice of stations: each UAV's blocks, and who hears whom.</summary>
/// <param name="uplink">Has the rule and the gains.</param>
/// <param name="association">The first UAVs' stations. Any further UAV counts as being in another cell.</param>
internal readonly ref struct Allocation(Uplink uplink, ReadOnlySpan<int> association)
{
    private readonly ReadOnlySpan<int> _association = association;

    /// <summary>Null if the band is not divided into blocks.</summary>
    public int? Blocks(int uav) =>
        uplink.Access.Blocks(uplink.AirPower, uplink.Channel.Gain(_association[uav], uplink.GroundCount + uav));

    /// <summary>The share of another user's power that a station hears while it receives a user.</summary>
    public double HeardShare(int station, int user, int other)
    {
        int groundCount = uplink.GroundCount;
        Audience audience = other < groundCount ? uplink.Access.OfGroundUsers : uplink.Access.OfUavs;
        bool isInCell = other < groundCount + _association.Length && uplink.ServingStation(other, _association) == station;
        return other == user ? 1
            : !isInCell ? audience.OtherCells
            : user < groundCount ? audience.OwnGroundUsers
            : audience.OwnUavs;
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
