using MobilitySim.Optimization.Heights;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Feedback;

/// <summary>
/// For one instant: keeps a solver's stations and heights, and runs a feedback rule until its levels stand still.
/// </summary>
internal sealed class SettledFeedbackSolver(ISolver atOpenLoop, FeedbackRule rule) : ISolver
{
    private const int MostTurns = 1000;
    private const double SettledDb = 1e-6;

    private readonly VectorKernel _kernel = new();

    public Solution Solve(Problem problem)
    {
        Solution chosen = atOpenLoop.Solve(problem);
        problem = HeightSpace.AtHeightsOf(chosen, problem);
        int[] association = chosen.Association;
        double[] levelsDb = Array.ConvertAll(association, _ => rule.FirstLevelDb);
        for (int turn = 1; ; turn++)
        {
            Solution scored = Promises.UnderMmse(problem, association, _kernel, Array.ConvertAll(levelsDb, Decibels.ToLinear));
            double[] next = rule.Turn(problem, association, levelsDb, [.. scored.GroundSinr, .. scored.UavSinr]);
            bool hasSettled = next.Zip(levelsDb).All(pair => Math.Abs(pair.First - pair.Second) < SettledDb);
            if (hasSettled || turn == MostTurns)
            {
                return scored with
                {
                    HeightsM = chosen.HeightsM,
                    Passes = chosen.Passes + turn,
                    CutShort = chosen.CutShort || !hasSettled,
                };
            }

            // Half steps lead to the same levels, and settle where whole ones would swing.
            levelsDb = [.. next.Zip(levelsDb, (after, before) => (after + before) / 2)];
        }
    }
}
