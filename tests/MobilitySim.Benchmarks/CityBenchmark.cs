using System.Diagnostics;
using System.Text.Json;

namespace MobilitySim.Benchmarks;

/// <summary>The city: a whole <c>run</c> beside the release's, the lag of <c>live</c>, and the costliest controller.</summary>
internal static class CityBenchmark
{
    public static void Run()
    {
        using var city = new City();
        string[] run = ["run", .. city.Flags];
        string release = Release.Build();
        double[] seconds = Turns.Medians(3, () => ToolRun.MeasureOther(release, run).Seconds, () => ToolRun.Measure(run).Seconds);
        Console.WriteLine(
            $"run: {seconds[1]:0.0} s against the release's {seconds[0]:0.0} s, x{seconds[0] / seconds[1]:0.00}; "
                + $"{City.Seconds / seconds[1]:0.00} times real time"
        );

        double[] lagsMs = Lags(city);
        Console.WriteLine(
            $"live: median lag {lagsMs.Order().ElementAt(lagsMs.Length / 2):0} ms, worst {lagsMs.Max():0} ms, last {lagsMs[^1]:0} ms"
        );

        ComparePredictive(release, [.. run, .. "--solver predictive --power optimize --json".Split(' ')]);
    }

    private static void ComparePredictive(string release, string[] command)
    {
        double releaseS = ToolRun.MeasureOther(release, command).Seconds;
        ToolRun predictive = ToolRun.Measure(command);
        JsonElement summary = JsonElement.Parse(predictive.Output);
        double updateS = summary.GetProperty("solveSeconds").GetDouble() / summary.GetProperty("updates").GetInt32();
        Console.WriteLine(
            $"predictive with powers: {predictive.Seconds:0.0} s against the release's {releaseS:0.0} s, "
                + $"x{releaseS / predictive.Seconds:0.00}; {updateS:0.0} s an update, peak {predictive.PeakMegabytes:0} MB"
        );
    }

    private static double[] Lags(City city)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("mobilitysim-");
        using Process live = ToolRun.Start(folder, ["live", "--no-browser", "--port", "0", "--json", .. city.Flags]);
        _ = live.StandardError.ReadToEndAsync();
        string[] frames = live.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        live.WaitForExit();
        folder.Delete(recursive: true);
        return Array.ConvertAll(frames, frame => JsonElement.Parse(frame).GetProperty("lagMs").GetDouble());
    }
}
