using System.Diagnostics;
using System.Reactive.Concurrency;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Benchmarks;

/// <summary>Simulated time over wall time, on one core, for the default scenario re-optimised on every tick and stretched to two hours.</summary>
internal static class ReplayBenchmark
{
    public static void Run()
    {
        Scenario scenario = Scenario.Resolve(
            new ScenarioSettings { Optimizer = { Period = Period.EveryTick }, Flight = { SpeedFactor = 1 / 120.0 } }
        );
        double MedianSpeed(Action replay) =>
            Enumerable
                .Range(0, 5)
                .Select(_ =>
                {
                    var clock = Stopwatch.StartNew();
                    replay();
                    return scenario.Plan.End / clock.Elapsed;
                })
                .Order()
                .ElementAt(2);

        double withoutFiles = MedianSpeed(() =>
            Replay(time => scenario.Simulate(time, RunOptions.Default), new RunStatistics(scenario.Settings).Add)
        );
        Console.WriteLine($"without files: {withoutFiles:N0} times real time");
        Console.WriteLine(
            $"with all files: {MedianSpeed(() =>
        {
            DirectoryInfo folder = Directory.CreateTempSubdirectory("mobilitysim-");
            using (var writer = new RunWriter(scenario, new ResultFolder(folder.FullName)))
            {
                Replay(time => scenario.Events(time, RunOptions.Default), writer.Add);
                writer.Finish(complete: true);
            }

            folder.Delete(recursive: true);
        }):N0} times real time"
        );
    }

    private static void Replay<T>(Func<IScheduler, IObservable<T>> run, Action<T> sink)
    {
        var virtualTime = new HistoricalScheduler();
        using IDisposable subscription = run(virtualTime).Subscribe(sink);
        virtualTime.Start();
    }
}
