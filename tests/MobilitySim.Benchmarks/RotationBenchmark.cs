using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace MobilitySim.Benchmarks;

/// <summary>
/// A rotating log of 16 UAVs: memory and disk over 72 simulated hours, and what a rotation costs a tick at real time.
/// </summary>
internal static class RotationBenchmark
{
    private const int UavCount = 16;
    private const int Hours = 72;
    private static readonly string[] Live = ["live", "--no-browser", "--port", "0", "--out", "log", "--antennas", "10"];

    public static void Run()
    {
        MeasureDelay();
        MeasureMemory();
    }

    /// <summary>Circles of 150 m around the middle of the network, at about 10 m/s.</summary>
    private static (double X, double Y, double Z) Place(int uav, double timeS)
    {
        (double sin, double cos) = Math.SinCos((timeS / (14.0 + (uav / 4.0))) + uav);
        return (Math.Round(150 * cos, 2), Math.Round(150 * sin, 2), 100 + (5 * uav));
    }

    /// <summary>A feed at 10 Hz, so that the journal is part of the work.</summary>
    private static void MeasureDelay()
    {
        const int PartTicks = 100;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("mobilitysim-");
        using Process live = ToolRun.Start(folder, [.. Live, "--feed", "-", "--rotate", "10s", "--keep", "20s", "--json"]);
        _ = live.StandardError.ReadToEndAsync();
        Task<string> output = live.StandardOutput.ReadToEndAsync();
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 65; Thread.Sleep(100))
        {
            foreach (int uav in Enumerable.Range(0, UavCount))
            {
                (double x, double y, double z) = Place(uav, clock.Elapsed.TotalSeconds);
                live.StandardInput.WriteLine($$"""{"uav":{{uav}},"x_m":{{x}},"y_m":{{y}},"z_m":{{z}}}""");
            }
        }

        live.StandardInput.Close();
        double[] lagsMs =
        [
            .. output.Result.Split('\n')[..^1].Select(line => JsonElement.Parse(line).GetProperty("lagMs").GetDouble()),
        ];
        IEnumerable<double> worstMs = lagsMs.Chunk(PartTicks).Skip(1).Select(part => part.Max());
        Console.WriteLine($"the latest tick after each rotation at real time: {string.Join(' ', worstMs)} ms");
        PrintDiskUse(folder, partHours: 10 / 3600.0, "from a feed at 10 Hz");
        folder.Delete(recursive: true);
    }

    private static void MeasureMemory()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("mobilitysim-");
        var flight = new StringBuilder("uav,time_s,x_m,y_m,z_m\n");
        for (int uav = 0; uav < UavCount; uav++)
        {
            for (int timeS = 0; timeS <= Hours * 3600; timeS += 600)
            {
                (double x, double y, double z) = Place(uav, timeS);
                flight.Append($"{uav},{timeS},{x},{y},{z}\n");
            }
        }

        File.WriteAllText(Path.Combine(folder.FullName, "flight.csv"), flight.ToString());
        using Process live = ToolRun.Start(
            folder,
            [.. Live, "flight.csv", "--rotate", "1h", "--keep", "2h", "--speed", "100000"]
        );
        _ = live.StandardOutput.ReadToEndAsync();
        List<long> megabytes = [];
        while (live.StandardError.ReadLine() is string line)
        {
            if (line.StartsWith("Part ", StringComparison.Ordinal))
            {
                live.Refresh();
                megabytes.Add(live.WorkingSet64 / 1_000_000);
            }
        }

        // The first hours fill the buffers, and a single reading depends on when the collector last ran.
        double[] means = [.. megabytes.Chunk(6).Select(hours => hours.Average())];
        Console.WriteLine($"memory at the start of each of {megabytes.Count} hours: {string.Join(' ', megabytes)} MB");
        Console.WriteLine(
            $"in means of six hours, from the second on: highest over lowest x{means[1..].Max() / means[1..].Min():0.00}"
        );
        PrintDiskUse(folder, partHours: 1, "on a flight plan");
        folder.Delete(recursive: true);
    }

    private static void PrintDiskUse(DirectoryInfo folder, double partHours, string source)
    {
        DirectoryInfo part = new DirectoryInfo(Path.Combine(folder.FullName, "log"))
            .GetDirectories()
            .OrderBy(each => each.Name)
            .ToArray()[^2];
        IEnumerable<string> sizes = part.GetFiles("*.csv")
            .Select(file => $"{file.Name} {file.Length / 1e6 / partHours / UavCount:0.00}");
        double reportMb = part.GetFiles("report.html")[0].Length / 1e6;
        Console.WriteLine(
            $"MB for a UAV and an hour {source}: {string.Join(", ", sizes)}; a part's report has {reportMb:0.0} MB"
        );
    }
}
