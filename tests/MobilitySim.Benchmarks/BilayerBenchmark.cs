using System.Diagnostics;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Reference;

namespace MobilitySim.Benchmarks;

/// <summary>The paper's method beside the exact one: rate and time over the same problems, which are not those of the tests.</summary>
internal static class BilayerBenchmark
{
    private const int Draws = 500,
        FirstSeed = 10_000;

    public static void Run()
    {
        (string, RandomProblem)[] shapes =
        [
            ("N 8, K 4, U 4, imperfect", new()),
            ("N 8, K 2, U 6, perfect", new(3, 8, 2, 6) { Error = default, GroundSinrTarget = 2 }),
        ];
        foreach ((string name, RandomProblem shape) in shapes)
        {
            foreach (bool freeHeights in (bool[])[false, true])
            {
                Problem[] problems =
                [
                    .. Enumerable.Range(FirstSeed, Draws).Select((shape with { FreeHeights = freeHeights }).Draw),
                ];
                var exact = Measure(Solvers.Create(SolverKind.Exact), problems);
                Console.WriteLine(
                    $"{name}, heights {(freeHeights ? "optimised" : "fixed")}: exact {exact.Rate:0.000} bit/s/Hz in {exact.Ms:0.000} ms"
                );
                foreach (bool restarts in (bool[])[true, false])
                {
                    var options = new SolverOptions { BilayerRestarts = restarts };
                    var bilayer = Measure(Solvers.Create(SolverKind.Bilayer, options), problems);
                    Console.WriteLine(
                        $"  bilayer, {(restarts ? "with restarts" : "single start")}: {bilayer.Rate / exact.Rate:P1} of that "
                            + $"in {bilayer.Ms:0.0} ms, {bilayer.CutShort} cut short"
                    );
                }
            }
        }
    }

    private static (double Rate, double Ms, int CutShort) Measure(ISolver solver, Problem[] problems)
    {
        for (var warmUp = Stopwatch.StartNew(); warmUp.Elapsed.TotalSeconds < 1; )
        {
            solver.Solve(problems[warmUp.ElapsedTicks % problems.Length]);
        }

        var clock = Stopwatch.StartNew();
        Solution[] decisions = Array.ConvertAll(problems, solver.Solve);
        return (
            decisions.Average(solution => solution.MinUavRateBpsHz.Value),
            clock.Elapsed.TotalMilliseconds / problems.Length,
            decisions.Count(solution => solution.CutShort)
        );
    }
}
