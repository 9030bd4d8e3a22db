using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using MobilitySim.Benchmarks;

// Each benchmark compares things within one run, so that its ratios hold on a busy or a different machine.
Dictionary<string, Action> benchmarks = new()
{
    ["solver"] = () =>
        BenchmarkRunner.Run<ExactSolverBenchmark>(
            DefaultConfig.Instance.AddJob(
                Job.Default.WithStrategy(RunStrategy.Monitoring)
                    .WithWarmupCount(1)
                    .WithIterationCount(4)
                    .WithToolchain(new InProcessNoEmitToolchain(TimeSpan.FromMinutes(30), true))
            )
        ),
    ["peak"] = PeakBenchmark.Run,
    ["replay"] = ReplayBenchmark.Run,
    ["sweep"] = SweepBenchmark.Run,
    ["city"] = CityBenchmark.Run,
    ["tune"] = TuneBenchmark.Run,
    ["carrier"] = CarrierBenchmark.Run,
    ["fleet"] = FleetBenchmark.Run,
    ["pilots"] = PilotBenchmark.Run,
    ["map"] = MapBenchmark.Run,
    ["advice"] = AdviceBenchmark.Run,
    ["update"] = UpdateBenchmark.Run,
    ["memory"] = MemoryBenchmark.Run,
    ["scaling"] = ScalingBenchmark.Run,
    ["bilayer"] = BilayerBenchmark.Run,
    ["figures"] = () =>
        Console.WriteLine($"figures: {ToolRun.Measure("figures").Seconds:0.0} s on {Environment.ProcessorCount} cores"),
    ["tables"] = TableBenchmark.Run,
    ["logs"] = LogBenchmark.Run,
    ["live"] = LiveBenchmark.Run,
    ["environment"] = EnvironmentBenchmark.Run,
    ["rotation"] = RotationBenchmark.Run,
};

if (args.Length == 0 || !args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more benchmarks: {string.Join(' ', benchmarks.Keys)}");
    return 2;
}

Array.ForEach(args, name => benchmarks[name]());
return 0;

// Declared here because ASP.NET Core would otherwise make it public.
internal sealed partial class Program;
