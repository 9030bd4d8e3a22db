using MobilitySim.Optimization;
using MobilitySim.Radio;

namespace MobilitySim;

/// <summary>What some stations and levels would give on the present estimates, with MMSE beams.</summary>
public sealed class Promise
{
    private readonly Solution _solution;

    internal Promise(Solution solution) => _solution = solution;

    /// <summary>The least UAV rate in bit/s/Hz; 0 if none is flying.</summary>
    public double MinRateBpsHz => _solution.MinUavRateBpsHz ?? 0;

    /// <summary>Whether every ground user is at the target SINR or above.</summary>
    public bool GroundTargetMet => _solution.Feasible;

    /// <summary>For each of the observation's UAVs.</summary>
    public IReadOnlyList<double> UavSinrDb => field ??= Array.ConvertAll(_solution.UavSinr, Decibels.FromLinear);

    /// <summary>For each ground user.</summary>
    public IReadOnlyList<double> GroundSinrDb => field ??= Array.ConvertAll(_solution.GroundSinr, Decibels.FromLinear);
}
