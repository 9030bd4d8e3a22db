using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Catalogue;

/// <summary>
/// Keeps the association in force, if that still meets the ground target, unless a new one gains at least this much least
/// rate.
/// </summary>
internal sealed class ReluctantSolver(ISolver eager, double leastGainBpsHz) : ISolver
{
    private readonly VectorKernel _kernel = new();

    public Solution Solve(Problem problem)
    {
        Solution best = eager.Solve(problem);
        if (problem.InForce is not int[] inForce || problem.Heights is not null || inForce.SequenceEqual(best.Association))
        {
            return best;
        }

        if (!StationChoices.Of(problem.Uplink).Allows(inForce))
        {
            return best;
        }

        Solution kept = eager is IScoringSolver scoring
            ? scoring.Score(problem, inForce)
            : Promises.UnderMmse(problem, inForce, _kernel);
        return kept.Feasible && best.Objective() - kept.Objective() < leastGainBpsHz
            ? kept with
            {
                Passes = best.Passes + kept.Passes,
                CutShort = best.CutShort,
            }
            : best;
    }
}
