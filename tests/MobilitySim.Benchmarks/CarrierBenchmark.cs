using System.Text.Json;

namespace MobilitySim.Benchmarks;

/// <summary><c>run</c> for a real log of nine minutes, on an LTE carrier of 19 sites with 3 sectors.</summary>
internal static class CarrierBenchmark
{
    private static readonly string[] Network = "--standard lte --bandwidth 20MHz --hex 19 --sectors 3 --need 8Mbit/s".Split(' ');

    public static void Run()
    {
        if (Environment.GetEnvironmentVariable("REAL_FLIGHTS") is not string flights)
        {
            Console.WriteLine("carrier: skipped, because REAL_FLIGHTS does not name the folder of real flights.");
            return;
        }

        string flight = Path.GetFullPath(Path.Combine(flights, "flightlog-csv", "sitrec_airdata.csv"));
        ToolRun run = ToolRun.Measure(["run", flight, .. Network, "--json"]);
        double flightS = JsonElement.Parse(run.Output).GetProperty("simulatedSeconds").GetDouble();
        Console.WriteLine($"run: {run.Seconds:0.0} s, {flightS / run.Seconds:0} times real time");
    }
}
