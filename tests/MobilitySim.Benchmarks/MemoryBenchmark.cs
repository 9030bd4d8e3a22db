namespace MobilitySim.Benchmarks;

/// <summary>The whole program's peak memory as the same paths take ten and a hundred times as long.</summary>
internal static class MemoryBenchmark
{
    public static void Run()
    {
        ToolRun before = null;
        foreach (double seconds in (double[])[360, 3600, 36_000])
        {
            ToolRun run = ToolRun.Measure("run", "--speed-factor", $"{60 / seconds}");
            string ratios = before is null ? "" : $"; time x{run.Seconds / before.Seconds:0.00}, memory x{run.PeakMegabytes / before.PeakMegabytes:0.00}";
            Console.WriteLine($"{seconds,6} s flight: {run.Seconds:0.0} s, peak {run.PeakMegabytes:0} MB, report {run.ReportBytes / 1e6:0.0} MB{ratios}");
            before = run;
        }
    }
}
