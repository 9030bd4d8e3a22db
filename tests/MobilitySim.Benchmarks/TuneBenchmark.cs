namespace MobilitySim.Benchmarks;

/// <summary>The whole <c>tune</c> command, on the default flight and on a real log of nine minutes.</summary>
internal static class TuneBenchmark
{
    public static void Run()
    {
        Console.WriteLine($"default: {ToolRun.Measure("tune").Seconds:0.0} s on {Environment.ProcessorCount} cores");
        if (Environment.GetEnvironmentVariable("REAL_FLIGHTS") is not string flights)
        {
            Console.WriteLine("Airdata: skipped, because REAL_FLIGHTS does not name the folder of real flights.");
            return;
        }

        string log = Path.GetFullPath(Path.Combine(flights, "flightlog-csv", "sitrec_airdata.csv"));
        Console.WriteLine($"Airdata: {ToolRun.Measure("tune", log).Seconds:0.0} s");
    }
}
