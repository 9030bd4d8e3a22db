using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using MobilitySim.Reference;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Release;

/// <summary>A live run keeps its released routes, controls, events and fields.</summary>
public sealed class DashboardTests : IDisposable
{
    private static readonly string[] Controls =
    [
        """{"paused":true}""",
        """{"paused":false}""",
        """{"speed":2}""",
        """{"period":"0.3s"}""",
        """{"solver":"nearest"}""",
        """{"budget":"1%"}""",
        """{"optimise":true}""",
    ];

    private readonly Scratch _scratch = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Live_keeps_its_printed_fields()
    {
        JsonElement[] ticks = Tool.Run(_scratch, "live --duration 0.2 --no-browser --port 0 --out r --json").JsonLines;

        ticks.ShouldHaveReleasedFields("live tick");
        ticks.ShouldHaveReleasedFields("printed live tick");
    }

    [Fact]
    public async Task The_page_is_served_and_each_control_reaches_the_journal()
    {
        using var tool = new Tool(_scratch, "live --duration 1h --power optimize --no-browser --port 0 --out r".Split(' '));
        _http.BaseAddress = new Uri(tool.WaitForLine("Dashboard"));

        string page = await _http.GetStringAsync("/", Token);
        foreach (string control in Controls)
        {
            await SendControl(control);
        }

        tool.WaitUntil(() => File.ReadAllText(_scratch["r/journal.csv"]).Contains("optimise"));

        page.Should().Contain("</html>");
        _scratch.ShouldHaveReleasedColumns("r", "journal.csv");
        File.ReadAllText(_scratch["r/journal.csv"]).Should().ContainAll("speed", "period", "solver", "budget");
    }

    /// <summary>Under MAVLink, because only then are there packet counts.</summary>
    [Fact]
    public async Task Events_and_the_summary_keep_their_fields()
    {
        using var tool = new Tool(_scratch, "live --mavlink udp://127.0.0.1:0 --no-browser --port 0 --out r".Split(' '));
        _http.BaseAddress = new Uri(tool.WaitForLine("Dashboard"));
        SendPosition(new Uri(tool.WaitForLine("MAVLink")).Port);

        using var stream = new StreamReader(await _http.GetStreamAsync("/events", Token));
        string events = await ReadUntil(stream, seen => Data(seen, "state").Any() && Data(seen, "tick").Any(HasUav));
        tool.WaitUntil(() => File.Exists(_scratch["r/summary.json"]) && _scratch.Json("r/summary.json").Number("ticks") > 0);

        Data(events, "run").ShouldHaveReleasedFields("live run");
        Data(events, "tick").ShouldHaveReleasedFields("live tick");
        Data(events, "state").ShouldHaveReleasedFields("live state");
        _scratch.Json("r/summary.json").ShouldHaveReleasedFields("live summary");
    }

    /// <summary>On a carrier, whose UAV then falls silent, because only then is there every series and field.</summary>
    [Fact]
    public async Task A_feed_keeps_its_keys_and_monitoring_its_routes_and_series()
    {
        const string Live = "live --feed - --standard lte --set Telemetry:Silence=0.5s --no-browser --port 0 --out r --json";
        using var tool = new Tool(_scratch, Live.Split(' '));
        _http.BaseAddress = new Uri(tool.WaitForLine("Dashboard"));
        string metrics = "";
        bool Shows(string series) => (metrics = _http.GetStringAsync("/metrics", Token).Result).Contains(series);

        tool.WaitUntil(() =>
        {
            tool.Input.WriteLine("""{"uav":"a","x_m":171,"y_m":-43,"z_m":92}""");
            return Shows("\nmobilitysim_min_uav_rate_bps_hz ");
        });
        IEnumerable<string> series = metrics.Split('\n').Select(line => line.Split('{', ' ')[0]);
        using HttpResponseMessage health = await _http.GetAsync("/health", Token);
        tool.WaitUntil(() => Shows("mobilitysim_uavs_lost 1"));
        tool.Input.Close();

        series.Should().Contain(Released.List("fields", "metrics"));
        health.StatusCode.Should().BeOneOf(HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable);
        tool.Finish().JsonLines.ShouldHaveReleasedFields("lost live tick");
    }

    /// <summary>The run crawls until the viewer is there, so that it cannot end unseen.</summary>
    [Fact]
    public async Task The_last_state_keeps_the_fields_of_its_ending()
    {
        using var tool = new Tool(_scratch, "live --duration 0.5 --speed 0.001 --no-browser --port 0 --out r".Split(' '));
        _http.BaseAddress = new Uri(tool.WaitForLine("Dashboard"));
        using var stream = new StreamReader(await _http.GetStreamAsync("/events", Token));

        await SendControl("""{"speed":1}""");
        string events = await ReadUntil(stream, seen => Data(seen, "state").Any(HasEnding));

        Data(events, "state").ShouldHaveReleasedFields("live ending");
    }

    public void Dispose()
    {
        _http.Dispose();
        _scratch.Dispose();
    }

    private static void SendPosition(int port)
    {
        using var radio = new UdpClient();
        byte[] frame = LogBytes.GlobalPosition(
            version: 2,
            system: 1,
            sequence: 0,
            bootMs: 0,
            latitude: 47,
            longitude: 8,
            heightM: 110
        );
        radio.Send(frame, new IPEndPoint(IPAddress.Loopback, port));
    }

    private static bool HasUav(JsonElement tick) => tick.GetProperty("uavs").GetArrayLength() > 0;

    private static bool HasEnding(JsonElement state) => state.GetProperty("ending").ValueKind != JsonValueKind.Null;

    private static IEnumerable<JsonElement> Data(string events, string name) =>
        events
            .Split("\n\n")
            .Select(message => message.Split('\n'))
            .Where(lines => lines.Contains($"event: {name}"))
            .Select(lines => lines.Single(line => line.StartsWith("data:", StringComparison.Ordinal)))
            .Select(line => JsonElement.Parse(line["data:".Length..]));

    private static async Task<string> ReadUntil(StreamReader stream, Func<string, bool> isEnough)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(Token);
        patience.CancelAfter(TimeSpan.FromMinutes(1));
        string events = "";
        while (await stream.ReadLineAsync(patience.Token) is string line)
        {
            events += line + "\n";
            bool endsMessage = line == "";
            if (endsMessage && isEnough(events))
            {
                break;
            }
        }

        return events;
    }

    private async Task SendControl(string control)
    {
        using var body = new StringContent(control, Encoding.UTF8, "application/json");
        using HttpResponseMessage answer = await _http.PostAsync("/control", body, Token);
        answer.StatusCode.Should().Be(HttpStatusCode.NoContent, "{0} is a released control", control);
    }
}
