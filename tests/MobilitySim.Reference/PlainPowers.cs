using MobilitySim.Radio;

namespace MobilitySim.Reference;

/// <summary>Yates's plain iteration on the MathNet kernel. It shares no code with the solvers.</summary>
internal static class PlainPowers
{
    public static double CapMw(Uplink uplink, int uav)
    {
        double strongest = uplink.Channel.Gains(uplink.GroundCount + uav).ToArray().Max();
        double openLoopMw = Math.Min(uplink.AirPower.MaxPowerMw, uplink.AirPower.TargetReceiveMw / strongest);
        return Math.Min(uplink.AirPower.MaxPowerMw, uplink.MostBoost * openLoopMw);
    }

    public static (double[] Ground, double[] Uavs) Sinrs(Uplink uplink, int[] association, double[] powersMw)
    {
        var kernel = new MathNetKernel();
        kernel.Load(uplink);
        kernel.Factor(powersMw);
        return (
            [.. uplink.GroundStations.Select(kernel.Sinr)],
            [.. association.Select((station, uav) => kernel.Sinr(station, uplink.GroundCount + uav))]
        );
    }

    /// <summary>Whether any powers give all UAVs this SINR. Powers rise from nothing, so a limit that breaks stays broken.</summary>
    public static bool CanReach(Uplink uplink, int[] association, double sinr, double[] groundTargets)
    {
        double[] powersMw = [.. association.Select((_, uav) => 1e-12 * CapMw(uplink, uav))];
        while (true)
        {
            (double[] ground, double[] uavs) = Sinrs(uplink, association, powersMw);
            if (
                ground.Zip(groundTargets).Any(user => user.First < user.Second)
                || powersMw.Index().Any(uav => uav.Item > CapMw(uplink, uav.Index))
            )
            {
                return false;
            }

            if (uavs.Min() > sinr * (1 - 1e-6))
            {
                return true;
            }

            powersMw = [.. powersMw.Zip(uavs, (powerMw, reached) => powerMw * sinr / reached)];
        }
    }
}
