namespace MobilitySim.Optimization.Heights;

/// <summary>
/// Gives any solver height control: it alternates a height search with that solver, from the present heights and from
/// the lowest, and accepts only improvements. The answer is a local optimum in height.
/// </summary>
internal sealed class HeightControlSolver(ISolver atFixedHeights) : ISolver
{
    private const int MostRounds = 10;

    public Solution Solve(Problem problem)
    {
        if (problem.Heights is not HeightFreedom freedom || problem.Uplink.UavCount == 0)
        {
            return atFixedHeights.Solve(problem);
        }

        var space = new HeightSpace(problem, freedom);
        (int passes, bool cutShort) = (0, false);
        Solution SolveAt(double[] heightsM)
        {
            Solution solution = atFixedHeights.Solve(space.At(heightsM)) with { HeightsM = heightsM, ProvenOptimal = false };
            (passes, cutShort) = (passes + solution.Passes, cutShort || solution.CutShort);
            return solution;
        }

        Solution present = SolveAt(freedom.Present()),
            best = present;
        if (!freedom.Present().SequenceEqual(freedom.Lowest()) && SolveAt(freedom.Lowest()) is var lowest && lowest.Beats(best))
        {
            best = lowest;
        }

        for (int round = 0; round < MostRounds; round++)
        {
            Solution climbed = new HeightSearch(space, best).Run();
            if (!climbed.Beats(best) || climbed.HeightsM is null)
            {
                break;
            }

            best = climbed;
            if (SolveAt(climbed.HeightsM) is var reassociated && !reassociated.Beats(best))
            {
                break;
            }

            best = reassociated;
        }

        // Where no heights meet the ground target, none are worth flying to.
        return (best.Feasible ? best : present) with
        {
            Passes = passes,
            CutShort = cutShort,
        };
    }
}
