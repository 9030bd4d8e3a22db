namespace MobilitySim.Benchmarks;

/// <summary>Fits and checks maps of 100 cells from more and more readings, and flies one UAV on the largest.</summary>
internal static class MapBenchmark
{
    private const int MastsPerSide = 10;
    private const double MastsApartM = 500;
    private const int HeardPerScan = 8;
    private const int FlightS = 1800;

    public static void Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("mobilitysim-");
        string log = Path.Combine(folder.FullName, "log.csv");
        string map = Path.Combine(folder.FullName, "map");
        (int Readings, double Seconds)? before = null;
        foreach (int readings in new[] { 250_000, 1_000_000, 4_000_000 })
        {
            File.WriteAllLines(log, Survey(readings / HeardPerScan).Prepend("time_s,x_m,y_m,z_m,cell,rsrp_dbm"));
            ToolRun fit = ToolRun.Measure("map", log, "--out", readings == 1_000_000 ? map : "other");
            string growth = before is var (fewer, earlierS)
                ? $"; × {fit.Seconds / earlierS:0.0}, where n log n is × {readings * Math.Log(readings) / (fewer * Math.Log(fewer)):0.0}"
                : "";
            Console.WriteLine($"{readings:N0} readings: {fit.Seconds:0.0} s, {fit.PeakMegabytes:0} MB{growth}");
            before = (readings, fit.Seconds);
        }

        string flight = Path.Combine(folder.FullName, "flight.csv");
        File.WriteAllText(flight, $"time_s,x_m,y_m,z_m\n0,0,0,80\n{FlightS / 2},4500,4500,80\n{FlightS},0,4500,80\n");
        foreach (string solver in new[] { "a3", "exact" })
        {
            ToolRun run = ToolRun.Measure("run", flight, "--map", map, "--solver", solver, "--need", "8Mbit/s");
            Console.WriteLine(
                $"One UAV under {solver} on the map of a million: {run.Seconds:0.0} s, {FlightS / run.Seconds:0} times real time"
            );
        }

        folder.Delete(recursive: true);
    }

    /// <summary>Scans are spread evenly, at three heights, so that nearly each is a point of its own.</summary>
    private static IEnumerable<string> Survey(int scanCount)
    {
        var random = new Random(1);
        int perLane = (int)Math.Sqrt(scanCount);
        double stepM = MastsPerSide * MastsApartM / perLane;
        for (int scan = 0; scan < scanCount; scan++)
        {
            (int lane, int step) = Math.DivRem(scan, perLane);
            double x = (stepM * (lane % 2 == 0 ? step : perLane - step)) - (MastsApartM / 2);
            double y = (stepM * lane) - (MastsApartM / 2);
            double z = 60 + (20 * (lane % 3));
            double RsrpDbm(int cell) =>
                -30
                - (
                    22
                    * Math.Log10(
                        double.Hypot(
                            double.Hypot(x - (cell % MastsPerSide * MastsApartM), y - (cell / MastsPerSide * MastsApartM)),
                            z
                        )
                    )
                );

            foreach (int cell in Enumerable.Range(0, MastsPerSide * MastsPerSide).OrderByDescending(RsrpDbm).Take(HeardPerScan))
            {
                yield return $"{scan},{x:0.0},{y:0.0},{z},{cell},{RsrpDbm(cell) + random.Next(-2, 3):0}";
            }
        }
    }
}
