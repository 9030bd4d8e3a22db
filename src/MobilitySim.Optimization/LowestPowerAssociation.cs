using MobilitySim.Radio;

namespace MobilitySim.Optimization;

/// <summary>
/// The association of least total transmit power that fits the antennas: everyone on the strongest station where
/// that fits, and otherwise a transportation problem, solved by successive shortest paths over the stations.
/// </summary>
internal static class LowestPowerAssociation
{
    public static int[] Find(Uplink uplink) => Find(uplink, uplink.UavCapacities());

    /// <summary>It reads only the gains of the channel.</summary>
    public static int[] Find(Uplink uplink, int[] capacities)
    {
        int[] room = capacities.AsSpan().ToArray();
        if (room.AsSpan().ContainsAnyInRange(int.MinValue, -1) || room.Sum() < uplink.UavCount)
        {
            throw new ArgumentException("The users outnumber the antennas.", nameof(uplink));
        }

        var association = new int[uplink.UavCount];
        for (int uav = 0; uav < association.Length; uav++)
        {
            int strongest = StrongestWithRoom(uplink.Channel.Gains(uplink.GroundCount + uav), capacities);
            association[uav] = strongest;
            if (room[strongest] > 0)
            {
                room[strongest]--;
            }
            else
            {
                InsertByCheapestChain(uplink, association.AsSpan(0, uav + 1), room);
            }
        }

        return association;
    }

    /// <summary>The station of highest gain among those with room; the first of equals.</summary>
    public static int StrongestWithRoom(ReadOnlySpan<double> gains, ReadOnlySpan<int> room)
    {
        int strongest = -1;
        for (int station = 0; station < gains.Length; station++)
        {
            strongest =
                room[station] > 0 && (strongest < 0 || gains[station].IsStrongerThan(gains[strongest])) ? station : strongest;
        }

        return strongest;
    }

    /// <summary>Places the last UAV by the cheapest chain of moves that ends at a station with room (Bellman–Ford).</summary>
    private static void InsertByCheapestChain(Uplink uplink, Span<int> association, int[] room)
    {
        int newcomer = association.Length - 1;
        var chainCost = new double[room.Length];
        var arrivingUav = new int[room.Length];
        for (int station = 0; station < room.Length; station++)
        {
            (chainCost[station], arrivingUav[station]) = (Cost(uplink, newcomer, station), newcomer);
        }

        for (bool improved = true; improved; )
        {
            improved = false;
            for (int uav = 0; uav < newcomer; uav++)
            {
                double leavingCost = Cost(uplink, uav, association[uav]),
                    chainSoFar = chainCost[association[uav]];
                for (int station = 0; station < room.Length; station++)
                {
                    // The margin keeps rounding from turning a cycle of zero cost into a negative one.
                    double arrivingCost = Cost(uplink, uav, station),
                        cost = chainSoFar - leavingCost + arrivingCost;
                    if (cost < chainCost[station] - (1e-14 * (Math.Abs(chainSoFar) + leavingCost + arrivingCost)))
                    {
                        (chainCost[station], arrivingUav[station], improved) = (cost, uav, true);
                    }
                }
            }
        }

        int target = Enumerable.Range(0, room.Length).Where(station => room[station] > 0).MinBy(station => chainCost[station]);
        room[target]--;
        while (arrivingUav[target] != newcomer)
        {
            int uav = arrivingUav[target],
                vacated = association[uav];
            association[uav] = target;
            target = vacated;
        }

        association[newcomer] = target;
    }

    private static double Cost(Uplink uplink, int uav, int station) =>
        uplink.AirPower.Cost(uplink.Channel.Gain(station, uplink.GroundCount + uav));
}
