using System.Text.Json;

namespace MobilitySim.Benchmarks;

/// <summary>The city's 100 UAVs on a carrier of 19 sites with 3 sectors, under the scheduler.</summary>
internal static class FleetBenchmark
{
    private const string Network = "--hex 19 --sectors 3";
    private const int TunedUavs = 12;

    public static void Run()
    {
        using var city = new City();
        string[] Words(string flags) => [city.Flight, .. $"{Network} {flags}".Split(' ')];

        foreach (string standard in (string[])["--standard lte --bandwidth 20MHz", "--standard nr"])
        {
            CompareWithRelease(standard, ["run", .. Words($"{standard} --solver a3")]);
            foreach (
                string control in (string[])["--solver exact", "--solver predictive", "--solver predictive --power optimize"]
            )
            {
                JsonElement summary = JsonElement.Parse(
                    ToolRun.Measure(["run", .. Words($"{standard} {control} --traffic 1Mbit/s --json")]).Output
                );
                double updateMs =
                    1000 * summary.GetProperty("solveSeconds").GetDouble() / summary.GetProperty("updates").GetInt32();
                Console.WriteLine($"  {control}: {updateMs:0} ms an update");
            }
        }

        string tracks = string.Join(' ', Enumerable.Range(0, TunedUavs).Select(uav => $"--track {uav}"));
        ToolRun tuning = ToolRun.Measure(["tune", .. Words($"{tracks} --standard nr --traffic 5Mbit/s --brief")]);
        Console.WriteLine($"tune --brief, for {TunedUavs} of them on NR: {tuning.Seconds:0} s");
    }

    /// <summary>The release has no scheduler, so its UAVs are only told the need.</summary>
    private static void CompareWithRelease(string name, string[] run)
    {
        string release = Release.Build();
        double[] seconds = Turns.Medians(
            3,
            () => ToolRun.MeasureOther(release, [.. run, "--need", "1Mbit/s"]).Seconds,
            () => ToolRun.Measure([.. run, "--traffic", "1Mbit/s"]).Seconds
        );
        Console.WriteLine(
            $"{name}, a3: {seconds[1]:0.0} s against the release's {seconds[0]:0.0} s, x{seconds[0] / seconds[1]:0.00}; "
                + $"{City.Seconds / seconds[1]:0.0} times real time"
        );
    }
}
