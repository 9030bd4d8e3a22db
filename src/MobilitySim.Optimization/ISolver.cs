namespace MobilitySim.Optimization;

/// <summary>A problem in, a solution out. An instance reuses its buffers and belongs to one thread.</summary>
internal interface ISolver
{
    Solution Solve(Problem problem);
}

/// <summary>A solver whose objective is not the least SINR on the problem's own channel.</summary>
internal interface IScoringSolver : ISolver
{
    /// <summary>What a given association promises, by that objective.</summary>
    Solution Score(Problem problem, int[] association);
}
