namespace MobilitySim.Benchmarks;

/// <summary><c>run</c> with estimates from pilots, against the same with the fixed error.</summary>
internal static class PilotBenchmark
{
    public static void Run()
    {
        using var city = new City();
        Compare("the default flight", ["run"], repeats: 5);
        Compare("the city", ["run", .. city.Flags], repeats: 3);
    }

    private static void Compare(string name, string[] run, int repeats)
    {
        double[] seconds = Turns.Medians(
            repeats,
            () => ToolRun.Measure(run).Seconds,
            () => ToolRun.Measure([.. run, "--csi", "pilots"]).Seconds
        );
        Console.WriteLine(
            $"{name}: {seconds[1]:0.0} s with pilots and {seconds[0]:0.0} s without, x{seconds[1] / seconds[0]:0.0}"
        );
    }
}
