using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Optimization.Exact;
using MobilitySim.Reference;

namespace MobilitySim.Benchmarks;

/// <summary>The ladder search on the tuned kernel and on plain MathNet matrices. An operation solves the same set of problems once.</summary>
public class ExactSolverBenchmark
{
    private readonly ExactSolver _plain = new(new MathNetKernel(), Solvers.DefaultPassBudget);
    private readonly ISolver _tuned = Solvers.Create(SolverKind.Exact);
    private Problem[] _problems;

    /// <summary>Stations, antennas, ground users per station, UAVs; then how many problems.</summary>
    [Params("3,8,4,4 x5000", "19,32,4,40 x10", "57,64,8,100 x1")]
    public string Size { get; set; }

    [GlobalSetup]
    public void DrawProblems()
    {
        int[] size = [.. Size.Split([',', ' ', 'x'], StringSplitOptions.RemoveEmptyEntries).Select(int.Parse)];
        _problems = [.. Enumerable.Range(0, size[4]).Select(new RandomProblem(size[0], size[1], size[2], size[3]).Draw)];

        // Long enough for the runtime to have optimised both.
        Problem small = new RandomProblem().Draw(0);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 3; )
        {
            _ = (_plain.Solve(small), _tuned.Solve(small));
        }
    }

    [GlobalCleanup(Target = nameof(Tuned))]
    public void CheckAnswers()
    {
        double worst = _problems.Max(problem =>
            Math.Abs((_tuned.Solve(problem).UavSinr.Min() / _plain.Solve(problem).UavSinr.Min()) - 1)
        );
        Console.WriteLine(
            worst <= 1e-6
                ? $"// {Size}: {(double)Tuned() / _problems.Length} passes a problem; the kernels agree to {worst:0.0e0}"
                : throw new InvalidOperationException($"The kernels disagree by {worst}.")
        );
    }

    [Benchmark]
    public int PlainMathNet() => _problems.Sum(problem => _plain.Solve(problem).Passes);

    [Benchmark(Baseline = true)]
    public int Tuned() => _problems.Sum(problem => _tuned.Solve(problem).Passes);
}
