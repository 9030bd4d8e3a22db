namespace MobilitySim.Optimization;

/// <summary>A problem in, a decision out. An instance reuses its buffers and belongs to one thread.</summary>
internal interface ISolver
{
    Decision Solve(Problem problem);
}
