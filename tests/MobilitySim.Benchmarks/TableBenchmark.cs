namespace MobilitySim.Benchmarks;

/// <summary>Reads tables of a million rows, in turns with the release.</summary>
internal static class TableBenchmark
{
    private const int RowCount = 1_000_000;
    private const int Rounds = 3;

    public static void Run()
    {
        string release = Release.Build();
        (string Name, string Header, Func<double, string> Row)[] tables =
        [
            ("plain", "time_s,x_m,y_m,z_m", timeS => $"{timeS:0.00},{Along(timeS):0.000},{Across(timeS):0.000},{Up(timeS):0.00}"),
            ("a log with rival columns", "timestamp,gps_time,latitude,longitude,altitude,gps_alt,x,y,z,mode", timeS =>
                $"{1.7e9 + timeS:0.00},{timeS:0.00},"
                + $"{47 + (Along(timeS) / 111e3):0.0000000},{8 + (Across(timeS) / 76e3):0.0000000},"
                + $"{Up(timeS):0.00},{400 + Up(timeS):0.00},0.1,0.0,9.8,auto"
            ),
        ];
        DirectoryInfo folder = Directory.CreateTempSubdirectory("mobilitysim-");
        foreach ((string name, string header, Func<double, string> row) in tables)
        {
            string path = Path.Combine(folder.FullName, "flight.csv");
            File.WriteAllLines(path, Enumerable.Range(0, RowCount).Select(index => row(index * 0.02)).Prepend(header));
            (double Own, double Released)[] times =
            [
                .. Enumerable
                    .Range(0, Rounds)
                    .Select(_ =>
                        (ToolRun.Measure("inspect", path).Seconds, ToolRun.MeasureOther(release, ["inspect", path]).Seconds)
                    ),
            ];
            (double ownS, double releasedS) = (times.Min(time => time.Own), times.Min(time => time.Released));
            Console.WriteLine(
                $"{name}: {ownS:0.00} s, {releasedS / ownS:0.00} times the speed of {Release.Commit} ({releasedS:0.00} s)"
            );
        }

        folder.Delete(recursive: true);
    }

    private static double Along(double timeS) => 500 * Math.Sin(timeS / 50);

    private static double Across(double timeS) => 500 * Math.Cos(timeS / 50);

    private static double Up(double timeS) => 50 - (50 * Math.Cos(timeS / 30));
}
