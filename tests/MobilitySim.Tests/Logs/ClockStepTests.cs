using MobilitySim.Cli.Flags;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Logs;
using MobilitySim.Tests.Support;
using static MobilitySim.Tests.Support.LiveLogs;

namespace MobilitySim.Tests.Logs;

public sealed class ClockStepTests : IDisposable
{
    private const string Feed = "Telemetry:Feed=- Simulation:Duration=3";
    private static readonly Rotation TwoSeconds = new(TimeSpan.FromSeconds(2), Keep: null);
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData(-3600)]
    [InlineData(1.8e9)]
    public void The_stamps_follow_a_step_from_the_next_tick_on_and_so_do_a_replays(double stepS)
    {
        _scratch.LogByClock("r", Feed, rotation: null, StepAfter(10, stepS), [.. Flight("a", 0, 3)]);

        AheadS("r/network.csv").Should().Equal(Enumerable.Range(0, 30).Select(tick => tick < 10 ? 0 : stepS));
        AheadS("r/timeline.csv").Should().Equal(AheadS("r/network.csv"));
        _scratch.Table("r/events.csv").Single(row => row["event"] == "clock_step")["time_s"].Should().Be("1");
        File.ReadAllText(_scratch["r/summary.json"]).Should().Contain("utc follows it");
        _scratch.ShouldRepeat("r");
    }

    [Theory]
    [InlineData(5, 7200, new[] { 0, 7200.5, 7202.5 })]
    [InlineData(5, 1e9, new[] { 0, 1e9 + 0.5, 1e9 + 2.5 })]
    [InlineData(5, -7200, new[] { -7199.5, -7197.5, 0 })]
    [InlineData(5, 30, new[] { 0.0, 32 })]
    [InlineData(20, 30, new[] { 0.0, 32 })]
    public void Parts_are_named_by_the_clock_as_set_and_a_long_step_begins_one(int ticks, double stepS, double[] namesS)
    {
        _scratch.LogByClock("log", Feed, TwoSeconds, StepAfter(ticks, stepS), [.. Flight("a", 0, 3)]);

        LogPart[] parts = LogPart.AllIn(_scratch["log"]);
        LogOverview log = LogReport.Write(new ResultFolder(_scratch["log"]), CancellationToken.None);
        parts.Select(part => (part.BegunUtc - SettableWall.Zero).TotalSeconds).Should().Equal(namesS);
        log.Parts.Select(part => UtcStamp.Parse(part.Utc).Value).Should().Equal(parts.Select(part => part.BegunUtc));
        log.LoggedS.Should().BeApproximately(3, 1e-9);
        log.Gaps.Should().ContainSingle().Which.IsLogged.Should().BeFalse();
        log.Gaps[0].IsClockStep.Should().BeTrue();
        LogReport.Figures(log).Should().Contain(figure => figure.Detail == "in 0 gaps between parts");
        log.Warnings.Any(warning => warning.Contains("set back by 7,200 s. Parts are shown in the order")).Should().Be(stepS < 0);
        Array.ForEach(_scratch.Parts("log"), part => _scratch.ShouldRepeat(part));
    }

    [Fact]
    public void A_step_back_within_a_part_is_named_by_the_report()
    {
        _scratch.LogByClock("log", Feed, TwoSeconds, StepAfter(5, -30));

        LogOverview log = LogReport.Write(new ResultFolder(_scratch["log"]), CancellationToken.None);

        log.Warnings.Should()
            .ContainSingle()
            .Which.Should()
            .Match("* at 0.5 s: the system clock was set back by 30 s*logged earlier.");
    }

    [Fact]
    public void A_part_of_a_stale_clock_is_kept_as_long_as_any()
    {
        _scratch.LogByClock("log", Feed, TwoSeconds with { Keep = TimeSpan.FromDays(7) }, StepAfter(5, 1e9));

        _scratch.Parts("log").Should().HaveCount(3);
    }

    [Fact]
    public void A_part_of_a_clock_far_ahead_does_not_name_those_of_a_later_start()
    {
        _scratch.LogByClock("log", $"{Feed} Simulation:Duration=0.1", TwoSeconds, _ => TimeSpan.FromDays(400));
        _scratch.LogByClock("log", $"{Feed} Simulation:Duration=0.1", TwoSeconds, _ => TimeSpan.Zero);

        LogPart.AllIn(_scratch["log"])[0].BegunUtc.Should().Be(SettableWall.Zero);
    }

    [Fact]
    public void In_a_journal_of_format_3_a_step_moves_no_stamp()
    {
        _scratch.LogByClock("r", Feed, rotation: null, StepAfter(10, -3600));
        string journal = File.ReadAllText(_scratch["r/journal.csv"]);
        _scratch.Write("r/journal.csv", journal.Replace("format-version,4", "format-version,3").Replace("clock-step", "clock"));

        _scratch.Record(Replay.Stored(_scratch["r/scenario.json"]), "old");

        AheadS("old/network.csv").Should().OnlyContain(aheadS => aheadS == 0);
        _scratch.Table("old/network.csv")[0].Should().NotContainKey("stalled");
        _scratch
            .Table("old/events.csv")
            .Single()["detail"]
            .Should()
            .Be("the system clock is now 3600.000 s behind the utc of the rows");
        _scratch.ShouldRepeat("old");
    }

    public void Dispose() => _scratch.Dispose();

    private static Func<long, TimeSpan> StepAfter(int ticks, double stepS) =>
        done => TimeSpan.FromSeconds(done < ticks ? 0 : stepS);

    private double[] AheadS(string table) =>
        [
            .. from row in _scratch.Table(table)
            select Math.Round((UtcStamp.Parse(row["utc"]).Value - SettableWall.Zero).TotalSeconds - row["time_s"].Number(), 3),
        ];
}
