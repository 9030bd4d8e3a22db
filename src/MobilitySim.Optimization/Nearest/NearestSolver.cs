using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Nearest;

/// <summary>
/// The baseline: each UAV on its strongest station or, where that overfills one, the lowest-power association that fits.
/// </summary>
internal sealed class NearestSolver(IMmseKernel kernel) : ISolver
{
    public Solution Solve(Problem problem) =>
        problem.HasScheduler
            ? Promises.UnderMmse(problem, LowestPowerAssociation.Find(problem.Uplink), kernel)
            : new Incumbent(problem, kernel).ToSolution(provenOptimal: false);
}
