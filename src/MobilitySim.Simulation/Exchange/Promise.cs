using MobilitySim.Optimization;
using MobilitySim.Radio;

namespace MobilitySim;

/// <summary>What some stations and levels would give on the present estimates, with MMSE beams.</summary>
public sealed class Promise
{
    internal Promise(Solution solution, double? leastKbps) => (Solution, MinRateKbps) = (solution, leastKbps ?? 0);

    internal Solution Solution { get; }

    /// <summary>The least UAV rate in bit/s/Hz, which on a carrier is that of one block; 0 if none is flying.</summary>
    public double MinRateBpsHz => Solution.MinUavRateBpsHz ?? 0;

    /// <summary>The least UAV rate in kbit/s. It counts each UAV's blocks, so a crowded cell lowers it.</summary>
    public double MinRateKbps { get; }

    /// <summary>Whether every ground user is at the target SINR or above.</summary>
    public bool GroundTargetMet => Solution.Feasible;

    /// <summary>For each of the observation's UAVs.</summary>
    public IReadOnlyList<double> UavSinrDb => field ??= Array.ConvertAll(Solution.UavSinr, Decibels.FromLinear);

    /// <summary>For each ground user.</summary>
    public IReadOnlyList<double> GroundSinrDb => field ??= Array.ConvertAll(Solution.GroundSinr, Decibels.FromLinear);
}
