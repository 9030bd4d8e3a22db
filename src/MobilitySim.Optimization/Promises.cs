using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization;

/// <summary>What a given association promises on a problem's channel.</summary>
internal static class Promises
{
    public static Solution UnderMmse(Problem problem, int[] association, IMmseKernel kernel, double[]? levels = null)
    {
        Uplink uplink = problem.Uplink;
        kernel.Load(uplink);
        kernel.Factor(uplink.TransmitPowersMw(association, levels).AsSpan(uplink.GroundCount), association);
        return Of(problem, association, kernel.Sinr) with { Levels = levels };
    }

    public static Solution UnderBeams(Problem problem, int[] association, Complex[][] beams, double[]? levels = null)
    {
        double[] powersMw = problem.Uplink.TransmitPowersMw(association, levels);
        return Of(problem, association, (_, user) =>
            EffectiveSinr.Served(problem.Uplink, powersMw, association, user, beams[user])
        );
    }

    private static Solution Of(Problem problem, int[] association, Func<int, int, double> sinr)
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

        return new Solution(association, uavSinr, groundSinr, feasible, ProvenOptimal: false, Passes: 1)
        {
            MinUavRateBpsHz = uplink.Rate.LeastRateBpsHz(uavSinr),
        };
    }
}
