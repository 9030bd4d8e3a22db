using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Heights;

/// <summary>A working copy of a problem whose UAVs can be put at any heights.</summary>
internal sealed class HeightSpace(Problem problem, HeightFreedom freedom)
{
    private readonly VectorKernel _kernel = new();
    private readonly double[] _heightsM = Array.ConvertAll(freedom.Uavs, uav => uav.Z);

    public HeightFreedom Freedom { get; } = freedom;

    /// <summary>The problem at the heights last set.</summary>
    public Problem Fixed { get; } =
        problem with
        {
            Heights = null,
            Uplink = problem.Uplink with { Channel = problem.Uplink.Channel.WithOwnGains() },
        };

    public Uplink Uplink => Fixed.Uplink;

    /// <summary>The problem at a solution's heights, or as it is where no heights were chosen.</summary>
    public static Problem AtHeightsOf(Solution solution, Problem problem) =>
        problem.Heights is HeightFreedom freedom && solution.HeightsM is double[] heightsM
            ? new HeightSpace(problem, freedom).At(heightsM)
            : problem;

    /// <summary>Scores an association at these heights, and stays there.</summary>
    public Solution Score(int[] association, double[] heightsM) =>
        Promises.UnderMmse(At(heightsM), association, _kernel) with
        {
            HeightsM = heightsM,
        };

    /// <summary>The response of each user's MMSE beam at a solution's association and heights. It stays there.</summary>
    public BeamResponse[] Responses(Solution solution)
    {
        Score(solution.Association, solution.HeightsM ?? _heightsM);
        Allocation allocation = Uplink.Allocate(solution.Association, _kernel.Shares);
        return
        [
            .. Enumerable
                .Range(0, Uplink.Channel.UserCount)
                .Select(user => _kernel.Response(Uplink, Uplink.ServingStation(user, solution.Association), user, allocation)),
        ];
    }

    /// <summary>The power, over the noise, that each station would receive from a UAV at this height.</summary>
    public double[] Received(int uav, int servingStation, double heightM)
    {
        var gains = new double[Uplink.Channel.StationCount];
        Freedom.Gains(uav, heightM, gains);
        double scale = Uplink.AirPower.TransmitPowerMw(gains[servingStation]) / Uplink.NoiseMw;
        return Array.ConvertAll(gains, gain => gain * scale);
    }

    /// <summary>Moves the UAVs, and returns <see cref="Fixed"/>.</summary>
    public Problem At(double[] heightsM)
    {
        for (int uav = 0; uav < heightsM.Length; uav++)
        {
            if (heightsM[uav] != _heightsM[uav])
            {
                Freedom.Gains(uav, _heightsM[uav] = heightsM[uav], Uplink.Channel.Gains(Uplink.GroundCount + uav));
            }
        }

        return Fixed;
    }
}
