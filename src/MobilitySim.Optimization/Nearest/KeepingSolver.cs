using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Nearest;

/// <summary>
/// For a rule that makes its own handovers: it only scores the association in force, or the nearest if there is none.
/// </summary>
internal sealed class KeepingSolver(IMmseKernel kernel) : ISolver
{
    public Solution Solve(Problem problem) =>
        Promises.UnderMmse(problem, problem.InForce ?? LowestPowerAssociation.Find(problem.Uplink), kernel);
}
