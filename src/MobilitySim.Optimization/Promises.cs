using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization;

/// <summary>What a given association promises on a problem's channel.</summary>
internal static class Promises
{
    public static Solution UnderMmse(Problem problem, int[] association, IMmseKernel kernel, double[]? levels = null)
    {
        kernel.Load(problem.Uplink);
        return OfLoaded(problem, association, kernel, levels);
    }

    /// <summary>The same with a kernel that has the problem already.</summary>
    public static Solution OfLoaded(Problem problem, int[] association, IMmseKernel kernel, double[]? levels = null)
    {
        Uplink uplink = problem.Uplink;
        kernel.Factor(uplink.TransmitPowersMw(association, levels).AsSpan(uplink.GroundCount), association);
        return Of(problem, association, kernel.Shares, kernel.Sinr) with { Levels = levels };
    }

    public static Solution UnderBeams(Problem problem, int[] association, Complex[][] beams, double[]? levels = null)
    {
        double[] powersMw = problem.Uplink.TransmitPowersMw(association, levels);
        Allocation allocation = problem.Uplink.Allocate(association, powersMw);
        return Of(problem, association, allocation.Shares, (_, user) =>
            EffectiveSinr.Served(problem.Uplink, powersMw, allocation, user, beams[user])
        );
    }

    /// <summary>The least rate in kbit/s that a solution promises, with each UAV's blocks counted. Null if there is no UAV.</summary>
    public static double? LeastKbps(Uplink uplink, Solution solution, CellShares? shares)
    {
        Allocation allocation = uplink.Allocate(solution.Association, shares);
        return solution.UavSinr.Select((sinr, uav) => (double?)allocation.Kbps(uav, uplink.Rate.RateBpsHz(sinr))).Min();
    }

    private static Solution Of(Problem problem, int[] association, CellShares? shares, Func<int, int, double> sinr)
    {
        Uplink uplink = problem.Uplink;
        var (uavSinr, groundSinr, feasible) = (new double[association.Length], new double[uplink.GroundCount], true);
        for (int user = 0; user < groundSinr.Length; user++)
        {
            groundSinr[user] = sinr(uplink.GroundStations[user], user);
            feasible &= groundSinr[user] >= problem.GroundSinrTarget;
        }

        for (int uav = 0; uav < uavSinr.Length; uav++)
        {
            uavSinr[uav] = sinr(association[uav], uplink.GroundCount + uav);
        }

        var solution = new Solution(association, uavSinr, groundSinr, feasible, ProvenOptimal: false, Passes: 1)
        {
            MinUavRateBpsHz = uplink.Rate.LeastRateBpsHz(uavSinr),
        };
        return shares is null ? solution : WithShares(solution, uplink.Rate, shares);
    }

    private static Solution WithShares(Solution solution, RateModel rate, CellShares shares)
    {
        double[] merits = [.. solution.UavSinr.Select((sinr, uav) => Merit.Of(rate, sinr, shares.AvailableShare(uav)))];
        int weakest = merits.Length == 0 ? -1 : Array.IndexOf(merits, merits.Min());
        return solution with
        {
            UavMerits = merits,
            MinGrantRateBpsHz = weakest < 0 ? null : shares.AvailableShare(weakest) * rate.RateBpsHz(solution.UavSinr[weakest]),
        };
    }
}
