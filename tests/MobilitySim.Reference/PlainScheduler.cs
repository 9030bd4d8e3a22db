using MobilitySim.Radio;

namespace MobilitySim.Reference;

/// <summary>The steps of docs/carrier.md, one by one, at open-loop power.</summary>
internal static class PlainScheduler
{
    public static (double Held, double Available)[] Blocks(Uplink uplink, int[] association)
    {
        CellBudget budget = uplink.Access.Cells;
        int[] uavs = [.. Enumerable.Range(0, association.Length)];
        double Most(int uav) => uplink.AirPower.MostBlocks(uplink.Channel.Gain(association[uav], uplink.GroundCount + uav));
        double Share(int uav, Func<int, double> wants) =>
            Divide(budget.GrantBlocks * (1 - budget.OwnLoad), uavs.Where(other => association[other] == association[uav]), wants)[
                uav
            ];

        (double[] wanted, double[] held) = ([.. uavs.Select(Most)], new double[uavs.Length]);
        for (int round = 0; round < 8; round++)
        {
            if (budget.TrafficKbps is double trafficKbps)
            {
                wanted = [.. uavs.Select(uav => Math.Min(Most(uav), trafficKbps / PlannedKbps(uplink, association, held, uav)))];
            }

            held = [.. uavs.Select(uav => Share(uav, other => wanted[other]))];
        }

        return [.. uavs.Select(uav => (held[uav], Share(uav, other => other == uav ? Most(uav) : wanted[other])))];
    }

    /// <summary>The most modest goes first, and takes at most an equal part of what is left.</summary>
    private static Dictionary<int, double> Divide(double blocks, IEnumerable<int> uavs, Func<int, double> wants)
    {
        Dictionary<int, double> given = [];
        int[] inTurn = [.. uavs.OrderBy(wants)];
        foreach (int uav in inTurn)
        {
            given[uav] = Math.Min(wants(uav), (blocks - given.Values.Sum()) / (inTurn.Length - given.Count));
        }

        return given;
    }

    private static double PlannedKbps(Uplink uplink, int[] association, double[] held, int uav)
    {
        int station = association[uav];
        int[] stations = [.. uplink.GroundStations, .. association];
        double Received(int user) =>
            uplink.TransmitPowerMw(user, stations[user]) * uplink.Channel.Gain(station, user) / uplink.NoiseMw;
        double Share(int user) =>
            user < uplink.GroundCount ? uplink.Downlink.Load : held[user - uplink.GroundCount] / uplink.Access.Cells.GrantBlocks;

        double heard = Enumerable
            .Range(0, stations.Length)
            .Where(user => stations[user] != station)
            .Sum(user => Share(user) * Received(user));
        double sinr = uplink.Channel.AntennaCounts[station] * Received(uplink.GroundCount + uav) / (1 + heard);
        return uplink.Access.KHzPerBlock * uplink.Rate.RateBpsHz(sinr);
    }
}
