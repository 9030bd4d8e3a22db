using System.Diagnostics;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace MobilitySim.Benchmarks;

/// <summary>A live run with 20 viewers, one of which never reads: tick lag at 100 ticks a second, and memory over ten simulated hours.</summary>
internal static class LiveBenchmark
{
    private const int ReadingViewers = 19;

    public static void Run()
    {
        (List<double> lagsMs, _) = Watch("--speed", "10", "--speed-factor", "0.1");
        lagsMs.Sort();
        Console.WriteLine(
            $"100 ticks a second for 60 s: {lagsMs.Count(lag => lag < 5) * 100.0 / lagsMs.Count:0.00} % under 5 ms late; "
                + $"median {lagsMs[lagsMs.Count / 2]} ms, 99th percentile {lagsMs[lagsMs.Count * 99 / 100]} ms, worst {lagsMs[^1]} ms"
        );
        (_, List<long> megabytes) = Watch("--speed", "500", "--speed-factor", $"{1 / 600.0}");
        Console.WriteLine(
            $"memory in each of ten simulated hours: {string.Join(' ', megabytes)} MB; last over second x{(double)megabytes[^1] / megabytes[1]:0.00}"
        );
    }

    private static (List<double> LagsMs, List<long> HourlyMegabytes) Watch(params string[] flags)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("mobilitysim-");
        using Process live = ToolRun.Start(folder, ["live", "--no-browser", "--port", "0", "--json", .. flags]);
        var dashboard = new Uri(live.StandardError.ReadLine().Split(' ')[^1]);
        _ = live.StandardError.ReadToEndAsync();
        TcpClient[] viewers =
        [
            .. Enumerable.Range(0, ReadingViewers + 1).Select(_ => new TcpClient(dashboard.Host, dashboard.Port)),
        ];
        Array.ForEach(viewers, viewer =>
            viewer.GetStream().Write(Encoding.ASCII.GetBytes($"GET /events HTTP/1.1\r\nHost: {dashboard.Authority}\r\n\r\n"))
        );
        Array.ForEach(viewers[..ReadingViewers], viewer => _ = viewer.GetStream().CopyToAsync(Stream.Null));
        (List<double> lagsMs, List<long> megabytes) = ([], []);
        while (live.StandardOutput.ReadLine() is string line)
        {
            lagsMs.Add(JsonElement.Parse(line).GetProperty("lagMs").GetDouble());
            if (lagsMs.Count % 36_000 == 35_000)
            {
                live.Refresh();
                megabytes.Add(live.WorkingSet64 / 1_000_000);
            }
        }

        live.WaitForExit();
        Array.ForEach(viewers, viewer => viewer.Dispose());
        folder.Delete(recursive: true);
        return (lagsMs, megabytes);
    }
}
