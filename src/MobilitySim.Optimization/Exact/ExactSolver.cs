using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Exact;

/// <summary>The global optimum at given heights, unless the pass budget runs out first. See <see cref="LadderSearch"/>.</summary>
internal sealed class ExactSolver(IMmseKernel kernel, int passBudget) : ISolver
{
    // Few searches take more, so few pay for asking whether any answer can meet the ground target.
    private const int PassesBeforeDoubt = 100;

    private readonly List<Foothold> _openBranches = [];

    public Solution Solve(Problem problem)
    {
        var incumbent = new Incumbent(problem, kernel);
        _openBranches.Clear();
        var search = new LadderSearch(problem.Uplink, kernel, incumbent, _openBranches);
        bool finished = search.Run(Math.Min(passBudget, PassesBeforeDoubt)) || incumbent.IsHopeless() || search.Run(passBudget);
        return incumbent.ToSolution(provenOptimal: finished, cutShort: !finished);
    }
}
