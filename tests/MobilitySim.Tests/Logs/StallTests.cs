using System.Text;
using MobilitySim.Cli.Feeds;
using MobilitySim.Cli.Flags;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Logs;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories.Mavlink;
using static MobilitySim.Tests.Support.LiveLogs;

namespace MobilitySim.Tests.Logs;

public sealed class StallTests : IDisposable
{
    private const string Feed = "Telemetry:Feed=- Telemetry:Silence=1 Simulation:Duration=8";
    private readonly Scratch _scratch = new();
    private readonly LiveMetrics _metrics = new();
    private readonly SettableWall _wall = new();
    private readonly Roster _roster = Replay.Scenario(Feed).Roster;
    private readonly Inbox _inbox;

    public StallTests()
    {
        _inbox = new Inbox(_metrics) { Now = () => _wall.Elapsed };
        _inbox.WatchForStalls(_wall);
    }

    [Theory]
    [InlineData(1, 20.6)]
    [InlineData(200, 22.6)]
    public void What_queued_up_is_dropped_until_the_feed_has_its_own_pace_again(int backlogPerPulse, double currentS)
    {
        Run(pulses: 1, positionsPerPulse: 1);
        _wall.Elapsed += TimeSpan.FromSeconds(20);
        Run(pulses: 20, backlogPerPulse);
        Run(pulses: 20, positionsPerPulse: 1);

        _inbox.Drain(TimeSpan.FromSeconds(0.1), _roster).Should().HaveCount(2).And.EndWith(new StallBegan(20));
        _inbox.Drain(TimeSpan.FromSeconds(currentS - 0.05), _roster).Should().BeEmpty();
        _inbox.IsBehindStall.Should().BeTrue();
        LiveEvent[] rest = _inbox.Drain(_wall.Elapsed, _roster);
        rest.Should().StartWith(new StallEnded()).And.HaveCountGreaterThan(10);
        _metrics.CountOf(PacketFault.Stale).Should().Be((20 * backlogPerPulse) + 20 - (rest.Length - 1));
    }

    [Fact]
    public void A_silent_feed_and_late_ticks_are_no_stall_but_a_sleep_that_only_the_system_clock_counts_is()
    {
        Run(pulses: 100, positionsPerPulse: 0);
        Run(pulses: 1, positionsPerPulse: 1);
        _wall.Ahead = () => TimeSpan.FromHours(1);
        Run(pulses: 1, positionsPerPulse: 1);

        _inbox.Drain(_wall.Elapsed, _roster).Should().HaveCount(2).And.EndWith(new StallBegan(3600));
    }

    [Fact]
    public void A_stale_line_lends_no_velocity_to_the_next()
    {
        var lines = new FeedLines(hasOrigin: false, TimeSpan.FromSeconds(3));
        void Send(int x) =>
            new LineFeed(
                new MemoryStream(Encoding.UTF8.GetBytes($$"""{"uav": 1, "x_m": {{x}}, "y_m": 0, "z_m": 90}""")),
                lines,
                _inbox
            ).ReadAll(Assert.Fail);

        _wall.Elapsed += TimeSpan.FromSeconds(5);
        Send(x: 0);
        Run(pulses: 6, positionsPerPulse: 0);
        Send(x: 50);

        PositionReceived kept = _inbox.Drain(_wall.Elapsed, _roster).OfType<PositionReceived>().Single();
        (kept.LocalM, kept.Report.EastMps).Should().Be(((50, 0), 0));
    }

    [Fact]
    public void A_stall_is_not_measured_across_parts_and_who_is_not_heard_after_it_has_left()
    {
        _scratch.Log(
            "log",
            Feed,
            new Rotation(TimeSpan.FromSeconds(2), Keep: null),
            [
                .. Flight("a", 0, 1),
                .. Flight("b", 0, 1),
                (1.1, new StallBegan(3.4)),
                (5, new StallEnded()),
                .. Flight("a", 5.2, 8),
            ]
        );

        string[] parts = _scratch.Parts("log");
        parts
            .SelectMany(part => _scratch.Table($"{part}/events.csv"))
            .Where(row => row["event"] is "lost" or "back" or "left" or "stall_end")
            .Select(row => $"{row["time_s"]} {row["uav"]} {row["event"]} {row["detail"]}".Trim())
            .Should()
            .Equal(
                "1.1 a lost in a stall",
                "1.1 b lost in a stall",
                "1  stall_end",
                "1.2 a back",
                "0.1 b left no position since a stall"
            );
        parts.Select(part => _scratch.Json($"{part}/summary.json").Number("unmeasuredS")).Should().Equal(0.9, 2, 2, 0.1);
        _scratch.Table($"{parts[1]}/timeline.csv").Should().BeEmpty();
        File.ReadAllText(_scratch[$"{parts[0]}/summary.json"]).Should().Contain("leapt ahead by 3.4 s");
        Array.ForEach(parts, part => _scratch.ShouldRepeat(part));
    }

    [Fact]
    public void A_stall_with_nobody_in_the_air_is_not_measured_in_any_report_or_study()
    {
        _scratch.Log(
            "log",
            Feed,
            new Rotation(TimeSpan.FromHours(1), Keep: null),
            (1, new StallBegan(3)),
            (4.5, new StallEnded())
        );

        var run = new StoredRun(_scratch[_scratch.Parts("log")[0]]);
        Scenario studied = run.Scenario.With(
            run.Scenario.Settings,
            run.Scenario.Flights with
            {
                Journal = run.Scenario.Flights.Journal.PositionsOnly(),
            }
        );
        run.Read().Charts.Dropouts.Listed.Should().Equal(new Dropout(Uav: null, FromS: 1) { ToS = 4.5 });
        LogReport
            .Write(new ResultFolder(_scratch["log"]), CancellationToken.None)
            .UnmeasuredS.Should()
            .BeApproximately(3.5, 1e-9);
        Replay.Collect(studied.Simulate).Count(result => result.IsUnmeasured).Should().Be(35);
    }

    [Fact]
    public void A_stall_too_short_for_a_landing_leaves_a_silent_UAV_lost()
    {
        _scratch.Log(
            "r",
            $"{Feed} Telemetry:Silence=3",
            rotation: null,
            [.. Flight("a", 0, 1), (1.1, new StallBegan(1)), (2.6, new StallEnded())]
        );

        _scratch.Table("r/network.csv")[^1]["uavs_lost"].Should().Be("1");
    }

    public void Dispose()
    {
        _metrics.Dispose();
        _scratch.Dispose();
    }

    private void Run(int pulses, int positionsPerPulse)
    {
        for (int pulse = 0; pulse < pulses; pulse++)
        {
            for (int position = 0; position < positionsPerPulse; position++)
            {
                _inbox.Post(At("a", position));
            }

            _wall.Elapsed += StallWatch.Pulse;
            _inbox.Pulse();
        }
    }
}
