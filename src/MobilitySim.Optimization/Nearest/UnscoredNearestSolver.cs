namespace MobilitySim.Optimization.Nearest;

/// <summary>Nearest's association without the promised SINRs, which are most of its cost and of no use to a baseline.</summary>
internal sealed class UnscoredNearestSolver : ISolver
{
    public Solution Solve(Problem problem) =>
        new(LowestPowerAssociation.Find(problem.Uplink), [], [], Feasible: true, ProvenOptimal: false, Passes: 1);
}
