using System.Numerics;
using MobilitySim.Optimization;
using MobilitySim.Radio.Kernel;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim;

/// <summary>
/// What the network knows at an update. UAVs are those flying, in fleet order. It holds only during the call to the solver.
/// </summary>
public sealed class AssociationProblem
{
    private readonly Problem _problem;
    private readonly VectorKernel _kernel;

    internal AssociationProblem(Problem problem, VectorKernel kernel) =>
        (_problem, _kernel, Capacities) = (problem, kernel, problem.Uplink.UavCapacities());

    /// <summary>How many UAVs need a station.</summary>
    public int UavCount => _problem.Uplink.UavCount;

    /// <summary>How many UAVs each station can serve.</summary>
    public IReadOnlyList<int> Capacities { get; }

    /// <summary>The link's large-scale power gain, as a linear ratio.</summary>
    public double Gain(int uav, int station) => _problem.Uplink.Channel.Gains(User(uav))[station];

    /// <summary>The link's small-scale estimate, one entry per antenna.</summary>
    public ReadOnlySpan<Complex> Estimate(int uav, int station) => _problem.Uplink.Channel.EstimateByAntenna(station, User(uav));

    /// <summary>
    /// What an association promises with MMSE beams: the least UAV rate in bit/s/Hz, and whether every ground user meets
    /// the target. Under a scheduler, each rate counts times its UAV's share of the grant.
    /// </summary>
    public (double MinRateBpsHz, bool GroundTargetMet) Evaluate(IReadOnlyList<int> association)
    {
        Solution solution = Score(association);
        return (solution.Objective() ?? 0, solution.Feasible);
    }

    internal Solution Score(IReadOnlyList<int> association) =>
        Promises.UnderMmse(_problem, DecisionChecks.Stations(association, UavCount, Capacities), _kernel);

    private int User(int uav) =>
        uav >= 0 && uav < UavCount ? _problem.Uplink.GroundCount + uav : throw new ArgumentOutOfRangeException(nameof(uav));
}
