using BenchmarkDotNet.Attributes;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Exact;
using MobilitySim.Reference;

namespace MobilitySim.Benchmarks;

/// <summary>The ladder search on the tuned kernel and on plain MathNet matrices, over the same problems in turn.</summary>
[MemoryDiagnoser]
public class ExactSolverBenchmark
{
    private readonly ExactSolver _plain = new(new MathNetKernel(), Solvers.DefaultPassBudget);
    private readonly ISolver _tuned = Solvers.Create(SolverKind.Exact);
    private Problem[] _problems;
    private int _next;

    /// <summary>Stations, antennas, ground users per station, UAVs.</summary>
    [Params("3,8,4,4")]
    public string Size { get; set; }

    [GlobalSetup]
    public void DrawProblemsAndCheckAnswers()
    {
        int[] size = [.. Size.Split(',').Select(int.Parse)];
        _problems = [.. Enumerable.Range(0, 64).Select(new RandomProblem(size[0], size[1], size[2], size[3]).Draw)];
        double worst = _problems.Max(problem => Math.Abs((_tuned.Solve(problem).UavSinr.Min() / _plain.Solve(problem).UavSinr.Min()) - 1));
        if (worst > 1e-6)
        {
            throw new InvalidOperationException($"The kernels disagree by {worst}.");
        }
    }

    [Benchmark]
    public int PlainMathNet() => _plain.Solve(_problems[_next++ % _problems.Length]).Passes;

    [Benchmark(Baseline = true)]
    public int Tuned() => _tuned.Solve(_problems[_next++ % _problems.Length]).Passes;
}
