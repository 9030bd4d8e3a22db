namespace MobilitySim.Benchmarks;

/// <summary>The whole default sweep of a 400 s flight of four UAVs: beside the release's, and on one thread.</summary>
internal static class SweepBenchmark
{
    public static void Run()
    {
        string[] sweep = ["sweep", "--speed-factor", "0.15", "--threads"];
        string release = Release.Build();
        double[] seconds = Turns.Medians(
            3,
            () => ToolRun.MeasureOther(release, [.. sweep, "2"]).Seconds,
            () => ToolRun.Measure([.. sweep, "2"]).Seconds,
            () => ToolRun.Measure([.. sweep, "1"]).Seconds
        );
        Console.WriteLine(
            $"two threads: {seconds[1]:0.0} s against the release's {seconds[0]:0.0} s, x{seconds[0] / seconds[1]:0.00}"
        );
        Console.WriteLine($"one thread: {seconds[2]:0.0} s, so the second gives x{seconds[2] / seconds[1]:0.00}");
    }
}
