using MobilitySim.Optimization;
using MobilitySim.Radio;

namespace MobilitySim.Reference;

/// <summary>Every association on the MathNet kernel. It shares no code with the solvers.</summary>
internal static class BruteForce
{
    public static IEnumerable<int[]> FittingAssociations(Uplink uplink)
    {
        int stations = uplink.Channel.StationCount;
        return Enumerable
            .Range(0, (int)Math.Pow(stations, uplink.UavCount))
            .Select(code =>
                Enumerable.Range(0, uplink.UavCount).Select(uav => code / (int)Math.Pow(stations, uav) % stations).ToArray()
            )
            .Where(association => Fits(uplink, association));
    }

    public static bool Fits(Uplink uplink, int[] association) =>
        association
            .Concat(uplink.GroundStations)
            .CountBy(station => station)
            .All(load => load.Value <= uplink.Channel.AntennaCount);

    public static (double[] Ground, double[] Uavs) Sinrs(Uplink uplink, int[] association)
    {
        var kernel = new MathNetKernel();
        kernel.Load(uplink);
        kernel.Factor([.. association.Select((station, uav) => uplink.TransmitPowerMw(uplink.GroundCount + uav, station))]);
        return (
            [.. uplink.GroundStations.Select(kernel.Sinr)],
            [.. association.Select((station, uav) => kernel.Sinr(station, uplink.GroundCount + uav))]
        );
    }

    /// <summary>The best least UAV SINR, or null if no association meets the ground target.</summary>
    public static double? BestLeastSinr(Problem problem) =>
        FittingAssociations(problem.Uplink)
            .Select(association => Sinrs(problem.Uplink, association))
            .Where(sinrs => sinrs.Ground.All(sinr => sinr >= problem.GroundSinrTarget))
            .Max(sinrs => (double?)sinrs.Uavs.Min());
}
