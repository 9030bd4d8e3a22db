using System.Reactive.Concurrency;
using MobilitySim.Optimization;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Benchmarks;

/// <summary>The mean time of one update on the default flight, forecasts and powers included, once the code is compiled.</summary>
internal static class UpdateBenchmark
{
    private const int SeedCount = 20;

    public static void Run()
    {
        foreach (SolverKind solver in (SolverKind[])[SolverKind.Exact, SolverKind.Predictive])
        {
            foreach (PowerMode power in Enum.GetValues<PowerMode>())
            {
                double updateMs = Turns.Medians(3, () =>
                    Enumerable.Range(1, SeedCount).Average(seed => UpdateMs(solver, power, seed))
                )[0];
                Console.WriteLine($"{solver}, {power}: {updateMs:0.000} ms");
            }
        }
    }

    private static double UpdateMs(SolverKind solver, PowerMode power, int seed)
    {
        Scenario scenario = Scenario.Resolve(
            new ScenarioSettings { Optimizer = { Solver = solver }, Power = { Control = power } }
        );
        RunStatistics statistics = new RunStatistics(scenario.Settings);
        var virtualTime = new HistoricalScheduler();
        using IDisposable subscription = scenario
            .WithSeed(seed)
            .Simulate(virtualTime, RunOptions.Default)
            .Subscribe(statistics.Add);
        virtualTime.Start();
        RunSummary summary = statistics.Summarise(complete: true, TimeSpan.Zero);
        return 1000 * summary.SolveSeconds / summary.Updates;
    }
}
