namespace MobilitySim.Benchmarks;

/// <summary>The whole <c>tune</c> beside the release's, on the default flight and a real log of nine minutes.</summary>
internal static class TuneBenchmark
{
    public static void Run()
    {
        Compare("default", repeats: 3, "tune");
        if (Environment.GetEnvironmentVariable("REAL_FLIGHTS") is not string flights)
        {
            Console.WriteLine("Airdata: skipped, because REAL_FLIGHTS does not name the folder of real flights.");
            return;
        }

        Compare("Airdata", repeats: 1, "tune", Path.GetFullPath(Path.Combine(flights, "flightlog-csv", "sitrec_airdata.csv")));
    }

    private static void Compare(string flight, int repeats, params string[] command)
    {
        string release = Release.Build();
        double[] medians = Turns.Medians(
            repeats,
            () => ToolRun.MeasureOther(release, command).Seconds,
            () => ToolRun.Measure(command).Seconds
        );
        (double releaseS, double seconds) = (medians[0], medians[1]);
        Console.WriteLine($"{flight}: {seconds:0.0} s against the release's {releaseS:0.0} s, x{releaseS / seconds:0.00}");
    }
}
