using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Logs;

public class PrometheusTests
{
    [Fact]
    public async Task Prometheus_scrapes_a_live_run_and_a_query_returns_a_rate_of_its_timeline()
    {
        string program = Places.OnPath("prometheus");
        Assert.SkipWhen(program is null, "Prometheus is not on the PATH.");
        CancellationToken token = TestContext.Current.CancellationToken;
        using var scratch = new Scratch();
        using var tool = new Tool(
            scratch,
            "live --no-browser --port 0 --out r --speed-factor 0.1 --token 0123456789abcdef".Split(' ')
        );
        scratch.Write(
            "prometheus.yml",
            $"""
            scrape_configs:
              - job_name: mobilitysim
                scrape_interval: 1s
                authorization:
                  credentials: 0123456789abcdef
                static_configs:
                  - targets: ["{new Uri(tool.WaitForLine("Dashboard")).Authority}"]
            """
        );
        var start = new ProcessStartInfo(
            program,
            ["--config.file=prometheus.yml", "--storage.tsdb.path=data", "--web.listen-address=127.0.0.1:0"]
        )
        {
            WorkingDirectory = scratch.Folder,
            RedirectStandardError = true,
        };
        using Process prometheus = Process.Start(start);
        try
        {
            double rate = await QueryUntilAnswered(await AddressOf(prometheus, token), token);

            tool.Signal("TERM");
            tool.Finish();
            scratch
                .Table("r/timeline.csv")
                .Should()
                .Contain(row => row["uav"] == "1" && Math.Abs(row["rate_bps_hz"].Number() - rate) < 2e-7);
        }
        finally
        {
            prometheus.Kill();
            await prometheus.WaitForExitAsync(CancellationToken.None);
        }
    }

    /// <summary>It chooses a free port itself, and logs it.</summary>
    private static async Task<string> AddressOf(Process prometheus, CancellationToken token)
    {
        while (await prometheus.StandardError.ReadLineAsync(token) is string line)
        {
            if (Regex.Match(line, @"address=(127\.0\.0\.1:[1-9]\d*)") is { Success: true } address)
            {
                _ = prometheus.StandardError.ReadToEndAsync(token);
                return address.Groups[1].Value;
            }
        }

        throw new InvalidOperationException("Prometheus ended before it listened.");
    }

    private static async Task<double> QueryUntilAnswered(string address, CancellationToken token)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(token);
        patience.CancelAfter(TimeSpan.FromMinutes(1));
        string query = Uri.EscapeDataString("mobilitysim_uav_rate_bps_hz{uav=\"1\"}");
        for (; ; await Task.Delay(250, patience.Token))
        {
            using HttpResponseMessage answer = await http.GetAsync(
                $"http://{address}/api/v1/query?query={query}",
                patience.Token
            );
            if (!answer.IsSuccessStatusCode)
            {
                continue;
            }

            var json = JsonElement.Parse(await answer.Content.ReadAsStringAsync(patience.Token));
            if (json.GetProperty("data").GetProperty("result").EnumerateArray().ToArray() is [JsonElement series])
            {
                return series.GetProperty("value")[1].GetString().Number();
            }
        }
    }
}
