using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Exact;

/// <summary>The global optimum at given heights, unless the pass budget runs out first. See <see cref="LadderSearch"/>.</summary>
internal sealed class ExactSolver(IMmseKernel kernel, int passBudget) : ISolver
{
    private readonly List<Foothold> _openBranches = [];

    public Solution Solve(Problem problem)
    {
        var incumbent = new Incumbent(problem, kernel);
        _openBranches.Clear();
        bool finished = new LadderSearch(problem.Uplink, kernel, incumbent, _openBranches).Run(passBudget);
        return incumbent.ToSolution(provenOptimal: finished, cutShort: !finished);
    }
}
