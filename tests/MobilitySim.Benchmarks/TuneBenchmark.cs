namespace MobilitySim.Benchmarks;

/// <summary><c>tune</c>, whole and brief, beside the release's: on the default flight, a straight one and a real log.</summary>
internal static class TuneBenchmark
{
    private static readonly string[] Carrier = "--standard lte --bandwidth 20MHz --hex 19 --sectors 3".Split(' ');
    private static readonly string[] Need = ["--need", "8Mbit/s"];
    private static readonly string[] Brief = ["--brief"];
    private static readonly string[] Whole = [];

    public static void Run()
    {
        Compare("default", repeats: 3, ["tune"], Whole, Brief);

        DirectoryInfo folder = Directory.CreateTempSubdirectory("mobilitysim-");
        string straight = Path.Combine(folder.FullName, "straight.csv");
        File.WriteAllLines(straight, ["time_s,x_m,y_m,z_m", "0,-1000,60,100", "300,1000,60,100"]);
        Compare("straight, on LTE", repeats: 1, ["tune", straight, .. Carrier], Brief);
        folder.Delete(recursive: true);

        if (Environment.GetEnvironmentVariable("REAL_FLIGHTS") is not string flights)
        {
            Console.WriteLine("Airdata: skipped, because REAL_FLIGHTS does not name the folder of real flights.");
            return;
        }

        // A need steers nothing in the release, so its one run serves for all three.
        string airdata = Path.GetFullPath(Path.Combine(flights, "flightlog-csv", "sitrec_airdata.csv"));
        Compare("Airdata, on LTE", repeats: 1, ["tune", airdata, .. Carrier], Need, [.. Need, .. Brief], Brief);
    }

    /// <summary>The release runs the command, and today's program runs it with each set of further flags.</summary>
    private static void Compare(string flight, int repeats, string[] command, params string[][] variants)
    {
        string release = Release.Build();
        double[] medians = Turns.Medians(
            repeats,
            [
                () => ToolRun.MeasureOther(release, command).Seconds,
                .. variants.Select(flags => (Func<double>)(() => ToolRun.Measure([.. command, .. flags]).Seconds)),
            ]
        );
        foreach ((string[] flags, double seconds) in variants.Zip(medians[1..]))
        {
            string name = string.Join(' ', [flight, .. flags]);
            Console.WriteLine($"{name}: {seconds:0.0} s against the release's {medians[0]:0.0} s, x{medians[0] / seconds:0.00}");
        }
    }
}
