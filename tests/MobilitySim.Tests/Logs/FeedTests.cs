using System.Text;
using MobilitySim.Cli.Feeds;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Live;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Tests.Logs;

public sealed class FeedTests : IDisposable
{
    private const string Good = """{"uav": 7, "x_m": 1, "y_m": 2, "z_m": 90, "battery": 0.5}""";
    private readonly LiveMetrics _metrics = new();
    private readonly Roster _roster = Replay.Scenario("Telemetry:Feed=-").Roster;

    [Theory]
    [InlineData("junk", "is not one JSON object")]
    [InlineData("[1]", "expected an object")]
    [InlineData("null", "uav: must be")]
    [InlineData("""{"uav": "\ud800", "x_m": 1, "y_m": 2, "z_m": 3}""", "uav: has half")]
    [InlineData("""{"uav": "a\nb", "x_m": 1, "y_m": 2, "z_m": 3}""", "uav: must be")]
    [InlineData("""{"uav": 1, "x_m": 1, "x_m": 2, "y_m": 2, "z_m": 3}""", "is not one JSON object")]
    [InlineData("""{"uav": 1, "x_m": 1, "y_m": 2}""", "z_m: is missing")]
    [InlineData("""{"uav": 1, "x_m": "1", "y_m": 2, "z_m": 3}""", "x_m: expected a number")]
    [InlineData("""{"uav": 1, "x_m": 1e999, "y_m": 2, "z_m": 3}""", "x_m: 1e999 is out of range")]
    [InlineData("""{"uav": 1, "lat": 91, "lon": 2, "alt_m": 3}""", "lat: 91 is out of range")]
    [InlineData("""{"uav": 1, "lat": 0, "lon": 0, "alt_m": 3}""", "0, 0 is what")]
    [InlineData("""{"uav": 1, "lat": 47, "lon": 8, "alt_m": 3}""", "the feed mixes")]
    [InlineData("""{"uav": 1, "lat": 47, "x_m": 8}""", "needs either")]
    [InlineData(null, "is longer than")]
    public void A_bad_line_is_named_counted_and_skipped(string line, string cause)
    {
        var inbox = new Inbox(_metrics);
        List<string> warnings = [];
        var input = new MemoryStream(Encoding.UTF8.GetBytes($"\uFEFF{Good}\r\n\n{line ?? new string('x', 100_000)}\n{Good}"));

        new LineFeed(input, new FeedLines(hasOrigin: false, TimeSpan.FromSeconds(3)), inbox).ReadAll(warnings.Add);

        warnings.Should().ContainSingle().Which.Should().StartWith($"standard input, line 3: {cause}");
        inbox
            .Drain(TimeSpan.Zero, _roster)
            .Cast<PositionReceived>()
            .Select(position => (position.Name, position.LocalM))
            .Should()
            .Equal(("7", (1, 2)), ("7", (1, 2)));
        (_metrics.CountOf(PacketFault.Damaged), inbox.HasEnded).Should().Be((1, true));
    }

    [Fact]
    public void A_velocity_comes_from_earlier_lines_but_not_from_a_burst_a_jump_or_across_a_silence()
    {
        var lines = new FeedLines(hasOrigin: false, TimeSpan.FromSeconds(3));
        double EastMps(double timeS, double x) =>
            lines
                .WithVelocity(
                    lines.Read(Encoding.UTF8.GetBytes($$"""{"uav": 1, "x_m": {{x}}, "y_m": 0, "z_m": 90}"""), ""),
                    TimeSpan.FromSeconds(timeS)
                )
                .Report.EastMps;

        new[] { EastMps(0, 0), EastMps(1, 10), EastMps(1.001, 12), EastMps(2, 900), EastMps(3, 905), EastMps(9, 950) }
            .Should()
            .Equal(0, 10, 10, 0, 5, 0);
    }

    [Fact]
    public void A_late_tick_takes_only_the_positions_that_had_come_when_it_was_due()
    {
        var inbox = new Inbox(_metrics);
        foreach (int arrivalMs in new[] { 50, 100, 150, 420 })
        {
            inbox.Now = () => TimeSpan.FromMilliseconds(arrivalMs);
            inbox.Post(LiveLogs.At("a", arrivalMs));
        }

        inbox.End();

        Enumerable
            .Range(0, 6)
            .Select(tick => (inbox.Drain(TimeSpan.FromMilliseconds(100 * tick), _roster).Length, inbox.HasEnded))
            .Should()
            .Equal((0, false), (2, false), (1, false), (0, false), (0, false), (1, true));
    }

    [Fact]
    public void A_part_takes_256_names_and_the_next_has_room_for_those_that_have_left()
    {
        using var scratch = new Scratch();
        (double, LiveEvent)[] landed =
        [
            .. Enumerable.Range(0, 300).Select(uav => (uav / 10.0, (LiveEvent)LiveLogs.At($"u{uav}", 0, z: 1))),
        ];

        scratch.Log(
            "log",
            "Telemetry:Feed=- Telemetry:Silence=0.15 Simulation:Duration=30",
            new(TimeSpan.FromSeconds(27), Keep: null),
            landed
        );

        string[] parts = scratch.Parts("log");
        parts.Select(part => scratch.Table($"{part}/timeline.csv").DistinctBy(row => row["uav"]).Count()).Should().Equal(256, 30);
        parts
            .Select(part => scratch.Json($"{part}/summary.json").GetProperty("droppedPackets").Number("ignored"))
            .Should()
            .Equal(14, 0);
    }

    public void Dispose() => _metrics.Dispose();
}
