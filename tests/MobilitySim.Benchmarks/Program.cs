using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using MobilitySim.Benchmarks;

// Each benchmark compares two things within one run, so that its ratio holds on a busy or a different machine.
Dictionary<string, Action> benchmarks = new()
{
    ["solver"] = () => BenchmarkRunner.Run<ExactSolverBenchmark>(
        DefaultConfig.Instance.AddJob(Job.Default.WithWarmupCount(3).WithIterationCount(8).WithToolchain(new InProcessNoEmitToolchain(TimeSpan.FromMinutes(30), true)))),
    ["bilayer"] = BilayerBenchmark.Run,
    ["figures"] = () => Console.WriteLine($"figures: {ToolRun.Measure("figures").Seconds:0.0} s on {Environment.ProcessorCount} cores"),
    ["memory"] = MemoryBenchmark.Run,
};

if (args.Length == 0 || !args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more benchmarks: {string.Join(' ', benchmarks.Keys)}");
    return 2;
}

Array.ForEach(args, name => benchmarks[name]());
return 0;
