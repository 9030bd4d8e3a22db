using System.Diagnostics;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Benchmarks;

/// <summary>8 periods × exact and nearest × 30 seeds of the 60 s flight, on one thread and on two.</summary>
internal static class SweepBenchmark
{
    private const int SeedCount = 30,
        Repeats = 5;
    private const string Periods = "0.1,0.2,0.5,1,2,5,10,20",
        Solvers = "exact,nearest";

    public static void Run()
    {
        var request = new SweepRequest(
            SettingLayers.Defaults,
            new Axis("Optimizer:Solver", Solvers.Split(','), "solvers"),
            [new Axis("Optimizer:Period", Periods.Split(','), "periods")],
            [],
            SeedCount
        );
        var plan = SweepGrid.Plan(request, _ => []);
        double Simulating(int threads)
        {
            var clock = Stopwatch.StartNew();
            new SweepRunner(plan, _ => { }, _ => { }, CancellationToken.None).Run(plan.Manifest.Pieces(), threads);
            return clock.Elapsed.TotalSeconds;
        }

        Simulating(1);
        Compare("the simulations, once compiled", Simulating);
        Compare("the whole command", threads =>
            ToolRun
                .Measure(
                    "sweep",
                    "--periods",
                    Periods,
                    "--solvers",
                    Solvers,
                    "--seeds",
                    $"{SeedCount}",
                    "--threads",
                    $"{threads}"
                )
                .Seconds
        );
    }

    /// <summary>Medians of runs that take turns, so that a busy spell hits both alike.</summary>
    private static void Compare(string what, Func<int, double> seconds)
    {
        (double One, double Two)[] pairs = [.. Enumerable.Range(0, Repeats).Select(_ => (seconds(1), seconds(2)))];
        (double one, double two) = (
            pairs.Select(pair => pair.One).Order().ElementAt(Repeats / 2),
            pairs.Select(pair => pair.Two).Order().ElementAt(Repeats / 2)
        );
        Console.WriteLine($"{what}: {one:0.0} s on one thread, {two:0.0} s on two, x{one / two:0.00}");
    }
}
