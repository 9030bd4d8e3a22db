namespace MobilitySim.Benchmarks;

/// <summary>The whole <c>tune</c> beside the release's, on the default flight and a real log of nine minutes.</summary>
internal static class TuneBenchmark
{
    public static void Run()
    {
        Compare("default", "tune");
        if (Environment.GetEnvironmentVariable("REAL_FLIGHTS") is not string flights)
        {
            Console.WriteLine("Airdata: skipped, because REAL_FLIGHTS does not name the folder of real flights.");
            return;
        }

        Compare("Airdata", "tune", Path.GetFullPath(Path.Combine(flights, "flightlog-csv", "sitrec_airdata.csv")));
    }

    private static void Compare(string flight, params string[] command)
    {
        double releaseS = ToolRun.MeasureOther(Release.Build(), command).Seconds;
        double seconds = ToolRun.Measure(command).Seconds;
        Console.WriteLine($"{flight}: {seconds:0.0} s against the release's {releaseS:0.0} s, x{releaseS / seconds:0.00}");
    }
}
