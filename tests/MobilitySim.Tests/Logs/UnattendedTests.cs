using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using MobilitySim.Reporting.Runs;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Logs;

/// <summary>The real program on the wall clock, with a feed.</summary>
public sealed class UnattendedTests : IDisposable
{
    private const string Live = "live --feed - --no-browser --port 0 --out r";
    private readonly Scratch _scratch = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private int _sentCount;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Behind_a_reader_that_never_reads_the_log_goes_on_equals_its_replay_and_stops_when_told()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has neither systemd nor POSIX signals.");
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified)
        {
            ReceiveTimeout = 60_000,
        };
        systemd.Bind(new UnixDomainSocketEndPoint(_scratch["notify"]));
        string Notice()
        {
            var datagram = new byte[64];
            return Encoding.ASCII.GetString(datagram, 0, systemd.Receive(datagram));
        }

        using var tool = new Tool(
            _scratch,
            $"{Live} --json --speed 20".Split(' '),
            new() { ["NOTIFY_SOCKET"] = _scratch["notify"] },
            readsOutput: false,
            shellPrelude: "trap '' HUP"
        );
        Notice().Should().Be("READY=1");

        // As under nohup, the log goes on.
        tool.Signal("HUP");

        // A pipe holds about a hundred of these lines.
        FeedUntil(tool, () => File.ReadAllLines(_scratch["r/timeline.csv"]).Length > 800, "a", "b");
        tool.Signal("TERM");

        Notice().Should().Be("STOPPING=1");
        Outcome outcome = tool.Finish();
        outcome.ExitCode.Should().Be(130);
        outcome.Output.Count('\n').Should().BeLessThan(_scratch.Table("r/network.csv").Count - 100);
        _scratch.ShouldRepeat("r");
    }

    [Fact]
    public async Task A_dropout_shows_everywhere_and_a_feed_can_be_neither_paused_nor_hurried()
    {
        using var tool = new Tool(_scratch, $"{Live} --speed 3 --token 0123456789abcdef".Split(' '));
        var page = new Uri(tool.WaitForLine("Dashboard"));
        _http.BaseAddress = new Uri(page, "/");
        (await _http.GetAsync("/metrics", Token)).StatusCode.Should().Be(HttpStatusCode.Forbidden);
        _http.DefaultRequestHeaders.Authorization = new("Bearer", "0123456789abcdef");
        string Get(string route) =>
            _http.Send(new HttpRequestMessage(HttpMethod.Get, route), Token).Content.ReadAsStringAsync(Token).Result;

        FeedUntil(
            tool,
            () => Get("/metrics").Contains("mobilitysim_uav_rate_bps_hz{uav=\"b\"}") && Get("/health") == "ok\n",
            "a",
            "b"
        );
        string metrics = "";
        FeedUntil(
            tool,
            () => (metrics = Get("/metrics")).Contains("mobilitysim_uavs_lost 1") && metrics.Contains("uav=\"a\""),
            "a"
        );

        metrics.Should().NotContain("uav=\"b\"").And.NotContain("min_uav_rate");
        foreach (string control in new[] { """{"paused":true}""", """{"speed":2}""" })
        {
            using var body = new StringContent(control, Encoding.UTF8, "application/json");
            (await _http.PostAsync("/control", body, Token)).StatusCode.Should().Be(HttpStatusCode.BadRequest);
        }

        await using (Browser browser = await Browser.OpenAsync(page.AbsoluteUri))
        {
            await browser.Page.WaitForExpressionAsync("/No telemetry from.*UAV b/.test(byId('warnings').textContent)");
            (await browser.Ask<bool>("byId('pause').hidden && !byId('speed').checkVisibility()")).Should().BeTrue();
            browser.Errors.Should().BeEmpty();
        }

        File.Move(_scratch["r/timeline.csv"], _scratch["moved.csv"]);
        tool.WaitUntil(() => Get("/health").Contains("moved or removed"));
        tool.Input.Close();
        Outcome outcome = tool.Finish().Succeeded();
        outcome.Errors.Should().Contain("UAV 'b' is lost");
        outcome.Output.Should().Contain("Not measured");
    }

    [Fact]
    public async Task A_hang_up_in_a_pause_leaves_a_report_with_what_was_set_in_it()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no POSIX signals.");
        Assert.SkipWhen(IgnoresHangUps(), "The tests run under nohup, and so would the tool.");
        using var tool = new Tool(_scratch, "live --no-browser --port 0 --out r".Split(' '));
        _http.BaseAddress = new Uri(tool.WaitForLine("Dashboard"));
        tool.WaitUntil(() => File.ReadAllLines(_scratch["r/network.csv"]).Length > 1);
        foreach (string control in new[] { """{"paused":true}""", """{"period":"5s"}""" })
        {
            using var body = new StringContent(control, Encoding.UTF8, "application/json");
            (await _http.PostAsync("/control", body, Token)).EnsureSuccessStatusCode();
        }

        tool.Signal("HUP");

        tool.Finish().ExitCode.Should().Be(130);
        _scratch
            .Table("r/events.csv")
            .Where(row => row["event"] == "setting")
            .Select(row => row["detail"])
            .Should()
            .Equal("speed 0", "period 5s");
        _scratch.PageData("r/report.html").GetProperty("changes").GetArrayLength().Should().Be(1);
        new StoredRun(_scratch["r"]).Read().Charts.Changes.Should().ContainSingle();
        _scratch.ShouldRepeat("r");
    }

    [Fact]
    public void After_a_kill_a_new_start_adds_a_part_and_touches_none_before_it()
    {
        string[] rotating = $"{Live} --rotate 2s --speed 4".Split(' ');
        using (var killed = new Tool(_scratch, rotating))
        {
            FeedUntil(
                killed,
                () =>
                    _scratch.Parts("r") is [_, _, ..] and [.., var last]
                    && new FileInfo(_scratch[$"{last}/timeline.csv"]) is { Exists: true, Length: > 400 },
                "a"
            );
        }

        string[] before = _scratch.Parts("r");
        Dictionary<string, DateTime> written = Written(before);

        Tool.Run(_scratch, Live).ShouldBeRefused("r: already holds the parts of a log; *--rotate*");
        using var restarted = new Tool(_scratch, [.. rotating, "--duration", "0.3"]);
        restarted.Finish().Succeeded();

        _scratch.Parts("r").Should().HaveCount(before.Length + 1).And.StartWith(before);
        Written(before).Should().Equal(written);
        string cutOff = before.Last(part =>
            File.Exists(_scratch[$"{part}/updates.csv"]) && File.ReadAllLines(_scratch[$"{part}/network.csv"]).Length > 1
        );
        new StoredRun(_scratch[cutOff]).Read().Summary.Ticks.Should().BePositive();
        _scratch.ShouldRepeat(cutOff, wasKilled: true);
        Tool.Run(_scratch, "report r").Succeeded().Output.Should().Contain("incomplete");
    }

    [Fact]
    public void Starting_again_on_a_single_run_suggests_no_force()
    {
        _scratch.Record(Replay.Scenario("Simulation:Duration=0.1"), "r");

        Tool.Run(_scratch, Live)
            .ShouldBeRefused("r: already holds summary.json; to go on logging there, add --rotate 1h, or choose another --out");
    }

    [Fact]
    public void A_part_that_cannot_be_finished_ends_the_log_with_whole_rows()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no limit on a file's size.");

        // No report fits under this limit. The runtime's own code pages would not either, were they a file.
        string[] arguments = "live --no-browser --port 0 --out r --rotate 1s --speed 5 --duration 1h".Split(' ');
        using var tool = new Tool(
            _scratch,
            arguments,
            new() { ["DOTNET_EnableWriteXorExecute"] = "0" },
            shellPrelude: "ulimit -f 1000"
        );

        Outcome outcome = tool.Finish();

        outcome.ExitCode.Should().Be(1);
        outcome.Errors.Should().Contain("error: ").And.NotContain("   at ");
        _scratch.Parts("r").Should().NotBeEmpty().And.OnlyContain(part => !new StoredRun(_scratch[part]).Read().Summary.Complete);
    }

    public void Dispose()
    {
        _http.Dispose();
        _scratch.Dispose();
    }

    /// <summary>SIGHUP is the lowest bit of the mask of ignored signals.</summary>
    private static bool IgnoresHangUps() =>
        OperatingSystem.IsLinux() && Regex.IsMatch(File.ReadAllText("/proc/self/status"), @"SigIgn:\s+\w*[13579bdf]\n");

    private Dictionary<string, DateTime> Written(string[] parts) =>
        parts.SelectMany(part => Directory.GetFiles(_scratch[part])).ToDictionary(file => file, File.GetLastWriteTimeUtc);

    private void FeedUntil(Tool tool, Func<bool> condition, params string[] uavs)
    {
        tool.WaitForLine("Feed");
        tool.WaitUntil(() =>
        {
            foreach (string uav in uavs)
            {
                tool.Input.WriteLine(
                    $$"""{"uav": "{{uav}}", "x_m": {{_sentCount++ / 10.0}}, "y_m": {{(int)uav[0]}}, "z_m": 100}"""
                );
            }

            return condition();
        });
    }
}
