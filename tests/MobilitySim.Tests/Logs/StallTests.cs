using Microsoft.Extensions.Logging;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Live;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Logs;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Tests.Support;
using static MobilitySim.Tests.Support.LiveLogs;

namespace MobilitySim.Tests.Logs;

public sealed class StallTests : IDisposable
{
    private const string Feed = "Telemetry:Feed=- Telemetry:Silence=1 Simulation:Duration=8";
    private readonly Scratch _scratch = new();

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
        File.ReadAllText(_scratch[$"{parts[0]}/summary.json"]).Should().Contain("the program stood still for 3.4 s");
        parts.Sum(part => _scratch.Json($"{part}/summary.json").Number("dropouts")).Should().Be(0);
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

    [Theory]
    [InlineData(1, 0.8, true)]
    [InlineData(1, 3, true)]
    [InlineData(0.2, 0.8, true)]
    [InlineData(1, 0.8, false)]
    [InlineData(1, 3, false)]
    public void The_last_dropped_height_tells_a_landed_UAV_from_a_lost_one(double silentFromS, double stallS, bool hasLanded)
    {
        LiveViewers viewers = _scratch.Log(
            "log",
            Feed,
            new Rotation(TimeSpan.FromSeconds(3), Keep: null),
            [
                .. Flight("a", 0, silentFromS),
                (1.5, new StallBegan(stallS)),
                (5, new HeardInStall(0, hasLanded)),
                (5, new StallEnded()),
            ]
        );

        string[] parts = _scratch.Parts("log");
        _scratch.Table($"{parts[^1]}/network.csv")[^1]["uavs_lost"].Should().Be(hasLanded ? "0" : "1");
        _scratch.Table($"{parts[1]}/events.csv").Any(row => row["detail"] == "landed in a stall").Should().Be(hasLanded);
        viewers.Totals.Dropouts.Should().Be(silentFromS < 1 ? 1 : 0);
        _scratch.ShouldRepeat(parts[1]);
    }

    [Fact]
    public void A_stall_is_told_by_the_whole_logs_time_and_so_is_who_is_still_lost_after_it()
    {
        Scenario scenario = Replay.Scenario(Feed);
        using var metrics = new LiveMetrics();
        var inbox = new Inbox(metrics);
        (double, LiveEvent)[] events =
        [
            .. Flight("a", 0, 4.2),
            .. Flight("b", 0, 4.2),
            (4.3, new StallBegan(0.5) { IsClockLeap = true }),
            (5.3, new StallEnded()),
            .. Flight("b", 5.6, 8),
        ];
        foreach ((double timeS, LiveEvent happened) in events.OrderBy(entry => entry.Item1))
        {
            inbox.Now = () => TimeSpan.FromSeconds(timeS - 0.01);
            inbox.Post(happened);
        }

        var viewers = new LiveViewers(scenario, inbox, LiveControls.FastestSpeed);
        var log = new KeptLines();
        ClaimedFolder folder = LogFolder.Claim(_scratch["log"], CancellationToken.None);
        using var keeper = new PartKeeper(folder, new Rotation(TimeSpan.FromSeconds(3), Keep: null), log);

        new LiveRun(
            scenario,
            keeper,
            inbox,
            viewers,
            new LiveNotices(scenario, metrics, viewers, log),
            CancellationToken.None
        ).Run();

        viewers.Controls.State.Warnings.Should().ContainMatch("At 4.3 s the clock leapt ahead by 0.5 s*");
        File.ReadAllText(_scratch[$"{_scratch.Parts("log")[1]}/summary.json"]).Should().Contain("At 1.3 s the clock leapt");
        log.Lines.Should().ContainSingle(line => line.Contains("lost")).Which.Should().StartWith("UAV 'a' is still lost");
    }

    public void Dispose() => _scratch.Dispose();

    private sealed class KeptLines : ILogger
    {
        public List<string> Lines { get; } = [];

        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception exception,
            Func<TState, Exception, string> formatter
        ) => Lines.Add(formatter(state, exception));
    }
}
