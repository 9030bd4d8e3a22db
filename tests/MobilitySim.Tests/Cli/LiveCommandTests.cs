using System.Net;
using System.Net.Sockets;
using System.Text;
using MobilitySim.Cli.Live;
using MobilitySim.Tests.Support;
using static MobilitySim.Reference.LogBytes;

namespace MobilitySim.Tests.Cli;

public sealed class LiveCommandTests : IDisposable
{
    private const string Live = "live --no-browser --port 0 --out r";
    private readonly Scratch _scratch = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void A_replay_logs_what_run_logs_and_says_when_it_cannot_keep_up()
    {
        const string Flags = "--heights optimize --csi-period 0.3 --latency 0.2 --tick 5ms";
        Outcome live = Tool.Run(_scratch, $"{Live} --speed 100000 --json {Flags}");
        Tool.Run(_scratch, $"run --out plain {Flags}").Succeeded();

        ShouldHaveSameTables("r", "plain");
        live.JsonLines.Select(line => line.Number("minRate"))
            .Should()
            .Equal(_scratch.Table("plain/network.csv").Select(row => row["min_uav_rate_bps_hz"].Number()), (a, b) =>
                Math.Abs(a - b) < 2e-7
            );
        live.Errors.Contains("cannot keep up").Should().Be(live.JsonLines.Max(line => line.Number("lagMs")) > 500);
    }

    [Fact]
    public async Task The_dashboard_shows_data_and_its_controls_steer_a_run_that_repeats_exactly()
    {
        using var tool = new Tool(
            _scratch,
            $"{Live} --duration 1h --speed-factor 0.02 --period never --latency measured".Split(' ')
        );
        await using (Browser browser = await Browser.OpenAsync(tool.WaitForLine("Dashboard")))
        {
            await browser.Page.WaitForExpressionAsync(
                "byId('timeline').data?.some(trace => trace.name === 'Nearest' && trace.y.length > 5) && frames.length > 5"
            );
            await browser.Page.EvaluateExpressionAsync("byId('period').select()");
            await browser.Page.TypeAsync("#period", "300ms\n");
            await browser.Page.WaitForExpressionAsync(
                "byId('timeline').data.find(trace => trace.name === 'Updates').x.length > 4"
            );
            await browser.Page.SelectAsync("#solver", "bilayer");
            await browser.Page.WaitForExpressionAsync(
                "frames.some(frame => frame.update?.cause === 'manual') || state.solver === 'bilayer'"
            );
            await browser.Page.EvaluateExpressionAsync("document.activeElement.blur()");

            // A control waits for the next tick, which a pause would hold back.
            tool.WaitUntil(() => File.ReadAllText(_scratch["r/journal.csv"]).Contains("bilayer"));
            await browser.Page.SelectAsync("#uav", "0");
            await browser.Page.Keyboard.TypeAsync("]p");
            await browser.Page.WaitForExpressionAsync(
                "byId('pause').textContent === 'Resume' && byId('uav').value === '1' && !byId('follow').checked "
                    + "&& byId('verdict').textContent.includes('SINR')"
            );
            int tick = await browser.Ask<int>("latest().tick");

            await browser.Page.ReloadAsync();
            await browser.Page.WaitForExpressionAsync(
                $"state?.period === '0.3s' && frames.length > 10 && latest().tick >= {tick}"
            );
            (await browser.Ask<bool>("document.documentElement.scrollHeight <= innerHeight"))
                .Should()
                .BeTrue("it fits a laptop's screen");
            browser.Errors.Should().BeEmpty();
            browser
                .Requests.Should()
                .OnlyContain(address => address.StartsWith("http://127.0.0.1:") || address.StartsWith("data:"));
            tool.WaitUntil(() => File.ReadAllLines(_scratch["r/network.csv"]).Length >= tick + 2);
        }

        tool.Signal("TERM");
        tool.Finish().ExitCode.Should().Be(130);
        Tool.Run(_scratch, "run r/scenario.json --out again").Succeeded();
        ShouldHaveSameTables("r", "again");
        _scratch.Table("r/journal.csv").Select(row => row["event"]).Should().Contain(["period", "solver", "ready"]);
    }

    [Fact]
    public void Two_vehicles_over_lossy_UDP_are_recorded_so_that_even_a_killed_run_repeats_exactly()
    {
        const string Flags =
            "--mavlink udp://127.0.0.1:0 --solver predictive --period 0.5 --speed 5 --set Telemetry:Silence=1min";
        using (var tool = new Tool(_scratch, $"{Live} {Flags}".Split(' ')))
        {
            using var radio = new UdpClient();
            var port = new IPEndPoint(IPAddress.Loopback, new Uri(tool.WaitForLine("MAVLink")).Port);

            // Steps 3 and 13 are lost, and 5 and 15 come late.
            foreach (
                int step in Enumerable
                    .Range(0, 20)
                    .Select(step =>
                        (step % 10) switch
                        {
                            5 => step + 1,
                            6 => step - 1,
                            _ => step,
                        }
                    )
                    .Where(step => step % 10 != 3)
            )
            {
                radio.Send(GlobalPosition(1, 1, step, 100 * step, 47, 8 + (step * 2e-5), 110, eastMps: 15), port);
                radio.Send(GlobalPosition(2, 42, step, 100 * step, 47.001 + (step * 1e-5), 8, 130), port);
                Thread.Sleep(20);
            }

            tool.WaitUntil(() =>
                File.ReadAllText(_scratch["r/journal.csv"]).Contains(",42,1900,")
                && File.ReadAllText(_scratch["r/summary.json"]).Contains("\"late\": 4")
            );
            radio.Available.Should().Be(0, "it only listens");
        }

        Tool.Run(_scratch, "run r/scenario.json --out again").Succeeded();
        Tool.Run(_scratch, "report r").Succeeded();

        _scratch.Table("r/timeline.csv").Select(row => row["uav"]).Distinct().Should().Equal("1", "42");
        _scratch.Table("r/journal.csv").Count(row => row["event"] == "position").Should().Be(2 * 16);
        File.ReadAllText(_scratch["again/timeline.csv"]).Should().StartWith(File.ReadAllText(_scratch["r/timeline.csv"]));
    }

    [Fact]
    public async Task Foreign_unauthorised_or_malformed_requests_are_refused_and_viewers_are_bounded()
    {
        using var tool = new Tool(_scratch, $"{Live} --duration 1h --token 0123456789abcdef".Split(' '));
        var page = new Uri(tool.WaitForLine("Dashboard"));
        async Task<int> Status(
            string path,
            string body = null,
            string header = null,
            string value = null,
            string type = "application/json"
        )
        {
            using var request = new HttpRequestMessage(
                body is null ? HttpMethod.Get : HttpMethod.Post,
                new Uri(page, path.Contains('?') ? path : path + page.Query)
            );
            request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, type);
            request.Headers.TryAddWithoutValidation(header ?? "Accept", value ?? "*/*");
            return (int)(await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Token)).StatusCode;
        }

        (await Status("/"), await Status("/control", "{\"speed\":2}"), await Status("/other")).Should().Be((200, 204, 404));
        (
            await Status("/?token=guess"),
            await Status("/", header: "Host", value: "elsewhere.example"),
            await Status("/events", header: "Origin", value: "http://elsewhere.example")
        )
            .Should()
            .Be((403, 403, 403));
        foreach (
            string body in new[]
            {
                "{\"speed\":-1}",
                "{\"period\":\"10ms\"}",
                "{\"period\":[]}",
                "{\"solver\":\"9\"}",
                "{\"paused\":1}",
                "{\"sped\":1}",
                "{}",
                "[",
                "null",
            }
        )
        {
            (await Status("/control", body)).Should().Be(400, body);
        }

        (await Status("/control", "{\"speed\":2}", type: "text/plain"), await Status("/control", new string(' ', 2000)))
            .Should()
            .Be((400, 413));
        List<HttpResponseMessage> viewers = [];
        while (viewers.Count <= DashboardServer.MostViewers)
        {
            viewers.Add(
                await _http.GetAsync(new Uri(page, "/events" + page.Query), HttpCompletionOption.ResponseHeadersRead, Token)
            );
        }

        viewers
            .Select(viewer => (int)viewer.StatusCode)
            .Should()
            .Equal([.. Enumerable.Repeat(200, DashboardServer.MostViewers), 503]);
    }

    [Fact]
    public void History_is_bounded_and_a_viewer_resumes_where_it_was()
    {
        var history = new FrameHistory();
        Enumerable.Range(0, 5000).ToList().ForEach(tick => history.Add(tick, "{}"));

        history.After(3).Should().HaveCount(FrameHistory.MostFrames);
        history.After(4997).Select(frame => frame.Tick).Should().Equal(4998, 4999);
        history.After(4999).Should().BeEmpty();
        history.After(5000).Should().HaveCount(FrameHistory.MostFrames, "that cursor is from another run");
    }

    [Fact]
    public void Ports_in_use_and_unsafe_addresses_are_refused_before_anything_is_written()
    {
        using var tcp = new TcpListener(IPAddress.Loopback, 0);
        using var udp = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        tcp.Start();

        Tool.Run(_scratch, $"live --no-browser --port {((IPEndPoint)tcp.LocalEndpoint).Port}")
            .ShouldBeRefused("--port: cannot listen on 127.0.0.1:*in use*");
        Tool.Run(_scratch, $"{Live} --mavlink udp://{udp.Client.LocalEndPoint}").ShouldBeRefused("--mavlink: cannot listen*");
        Tool.Run(_scratch, $"{Live} --mavlink tcp://127.0.0.1:1").ShouldBeRefused("--mavlink: *is not like udp://*");
        Tool.Run(_scratch, "run --latency measured").ShouldBeRefused("*needs the wall clock*");
        FluentActions
            .Invoking(() => DashboardAccess.Of("0.0.0.0", 0, token: null))
            .Should()
            .Throw<Input.BadInputException>()
            .WithMessage("--token: *");
        Directory.GetFileSystemEntries(_scratch.Folder).Should().BeEmpty();
    }

    public void Dispose()
    {
        _http.Dispose();
        _scratch.Dispose();
    }

    private void ShouldHaveSameTables(string first, string second)
    {
        foreach (string table in new[] { "timeline.csv", "network.csv" })
        {
            File.ReadAllBytes(_scratch[$"{first}/{table}"])
                .AsSpan()
                .SequenceEqual(File.ReadAllBytes(_scratch[$"{second}/{table}"]))
                .Should()
                .BeTrue(table);
        }
    }
}
