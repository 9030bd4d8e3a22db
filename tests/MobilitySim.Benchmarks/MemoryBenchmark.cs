using System.Globalization;
using System.Text.RegularExpressions;
using MobilitySim.Scenarios;

namespace MobilitySim.Benchmarks;

/// <summary>The memory that a job says it needs, with the runtime's own, over the most that it then holds.</summary>
internal static class MemoryBenchmark
{
    // Enough to lay out every job, and to run none.
    private const long SmallHeapBytes = 70_000_000;
    private const string Sectors = "--hex 19 --sectors 3";

    public static void Run()
    {
        using var city = new City();
        string[] InCity(string command, string flags) => [command, .. city.Flags, .. $"--duration 1 {flags}".Split(' ')];

        Compare("the city", InCity("run", "--period 0.5"));
        Compare("held beams", InCity("run", "--beam-period 20ms --csi-period 20ms"));
        Compare("predictive", InCity("run", "--solver predictive --set Optimizer:PassBudget=200"));
        Compare("predictive with powers", InCity("run", "--solver predictive --power optimize"));
        Compare("a sweep", InCity("sweep", "--seeds 3 --threads 1"));
        Compare("a carrier", $"run {Sectors} --standard lte --antennas 32 --duration 2 --power optimize".Split(' '));
        Compare("a tuning", $"tune {Sectors} --antennas 16 --propagation uma --duration 0.3 --seeds 5 --threads 1".Split(' '));
    }

    private static void Compare(string job, string[] command)
    {
        Match need = Regex.Match(ToolRun.RefusalInHeapOf(SmallHeapBytes, command), @"needs about ([\d.]+) (.)B");
        double heapMb =
            double.Parse(need.Groups[1].Value, CultureInfo.InvariantCulture) * (need.Groups[2].Value == "G" ? 1000 : 1);
        double estimateMb = heapMb + (MemoryNeed.RuntimeBytes / 1e6);
        double peakMb = ToolRun.Measure(command).PeakMegabytes;
        Console.WriteLine($"{job}: {estimateMb:0} MB against a peak of {peakMb:0} MB, x{estimateMb / peakMb:0.00}");
    }
}
