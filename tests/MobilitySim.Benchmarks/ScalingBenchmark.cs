namespace MobilitySim.Benchmarks;

/// <summary>The whole program's time and peak memory as a job grows tenfold.</summary>
internal static class ScalingBenchmark
{
    public static void Run()
    {
        Console.WriteLine(
            $"default run: {Enumerable.Range(0, 5).Select(_ => ToolRun.Measure("run").Seconds).Order().ElementAt(2):0.00} s"
        );
        Compare("s of flight", [360, 3600, 36_000], seconds => ["run", "--speed-factor", $"{60.0 / seconds}"]);
        Compare("seeds", [12, 120], seeds => ["sweep", "--seeds", $"{seeds}"]);
        string flight = Path.GetTempFileName();
        Compare("UAVs on 7 stations of 32 antennas", [10, 100], uavs =>
        {
            var random = new Random(1);
            File.WriteAllLines(
                flight,
                Enumerable
                    .Range(0, 2 * uavs)
                    .Select(row => $"{row / 2},{row % 2 * 120},{random.Next(-600, 600)},{random.Next(-600, 600)},100")
                    .Prepend("uav,time_s,x_m,y_m,z_m")
            );
            return ["run", "--trajectory", flight, "--hex", "7", "--antennas", "32"];
        });
        File.Delete(flight);
    }

    private static void Compare(string what, int[] sizes, Func<int, string[]> arguments)
    {
        ToolRun before = null;
        foreach (int size in sizes)
        {
            ToolRun run = ToolRun.Measure(arguments(size));
            string ratios = before is null
                ? ""
                : $"; time x{run.Seconds / before.Seconds:0.00}, memory x{run.PeakMegabytes / before.PeakMegabytes:0.00}";
            Console.WriteLine(
                $"{size, 6} {what}: {run.Seconds:0.0} s, peak {run.PeakMegabytes:0} MB, report {run.ReportBytes / 1e6:0.0} MB{ratios}"
            );
            before = run;
        }
    }
}
