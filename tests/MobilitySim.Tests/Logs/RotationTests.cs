using MobilitySim.Cli.Flags;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Logs;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Tests.Support;
using static MobilitySim.Tests.Support.LiveLogs;

namespace MobilitySim.Tests.Logs;

public sealed class RotationTests : IDisposable
{
    // Updates come at 0, 0.7, 1.4, 2.1 … s and take 0.45 s, so the boundary at 2.3 s falls within one.
    private const string Pending =
        "Simulation:Duration=6 Flight:SpeedFactor=5 Optimizer:Period=0.7 Optimizer:Latency=0.45 Handover:Interruption=0.25";
    private static readonly Rotation Short = new(TimeSpan.FromSeconds(2.3), Keep: null);
    private static readonly string[] OfThePart = ["time_s", "utc", "ground_harm_so_far"];

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("")]
    [InlineData("Optimizer:Phase=random Optimizer:Solver=predictive Handover:LeastGain=0.1")]
    [InlineData("Optimizer:Solver=a3 Flight:SpeedFactor=9 Handover:A3OffsetDb=1 Power:Control=balance")]
    [InlineData("Trigger:Kind=distance Trigger:DistanceM=40 Heights:Control=optimize")]
    [InlineData("Trigger:Kind=rate")]
    [InlineData("Radio:Standard=lte Carrier:Load=1 Carrier:QoutDb=-1 Carrier:QinDb=1 Carrier:T310=0.4")]
    [InlineData("Radio:Standard=nr Optimizer:Solver=a3 Carrier:Load=1 Carrier:QoutDb=-1 Carrier:QinDb=1")]
    [InlineData("Power:Control=optimize Power:Trim=0.1")]
    [InlineData("Csi:Source=pilots Csi:Period=30ms Csi:Pilots=7 Power:Control=optimize")]
    [InlineData("Csi:Source=pilots Csi:Period=0.9 Flight:Files:0=builtin:delivery Flight:SpeedFactor=12")]
    public void The_parts_together_are_the_unbroken_run(string control)
    {
        _scratch.Log("log", $"{Pending} {control}", Short);
        _scratch.Record(Replay.Scenario($"{Pending} {control}"), "whole");

        string[] parts = _scratch.Parts("log");
        parts.Should().HaveCount(3);
        Joined(parts, "timeline.csv").Should().Equal(Joined(["whole"], "timeline.csv"));
        Joined(parts, "events.csv").Should().Equal(Joined(["whole"], "events.csv")).And.ContainMatch("*handover*");
        parts
            .Sum(part => _scratch.Json($"{part}/summary.json").Number("updates"))
            .Should()
            .Be(_scratch.Json("whole/summary.json").Number("updates"));
        _scratch.ShouldRepeat(parts[1]);
    }

    [Fact]
    public void A_decision_that_is_on_its_way_at_the_boundary_takes_effect_in_the_next_part()
    {
        _scratch.Log("log", Pending, Short);

        string[] parts = _scratch.Parts("log");
        Dictionary<string, string> pending = _scratch.Table($"{parts[0]}/updates.csv")[^1];
        double[] agesS =
        [
            .. _scratch
                .Table($"{parts[1]}/timeline.csv")
                .Where(row => row["uav"] == "0")
                .Select(row => row["decision_age_s"].Number()),
        ];
        (pending["time_s"], pending["effective_time_s"]).Should().Be(("2.1", ""));
        agesS[0].Should().BeInRange(0.9, 1, "the decision of 1.4 s still holds");
        agesS[3].Should().BeInRange(0.5, 0.6, "that of 2.1 s has come at 2.55 s");
    }

    /// <summary>These look back to turns that the new part cannot see, and take one at its start.</summary>
    [Theory]
    [InlineData("Beams:Period=0.4 Csi:Period=0.3")]
    [InlineData("Beams:Period=never Optimizer:Latency=measured")]
    [InlineData("Power:Control=optimize Power:Period=0.5 Power:Latency=0.15")]
    [InlineData("Simulation:Scoring=instant")]
    public void A_boundary_moves_no_UAV_under_loops_that_start_anew(string control)
    {
        _scratch.Log("log", $"{Pending} {control}", Short);

        string[] parts = _scratch.Parts("log");
        _scratch
            .Table($"{parts[1]}/events.csv")
            .Where(row => row["time_s"] == "0")
            .Select(row => row["event"])
            .Should()
            .NotContain(["joined", "handover"]);
        _scratch.ShouldRepeat(parts[1]);
    }

    [Fact]
    public void No_tick_position_or_dropout_of_a_feed_is_lost_or_doubled_at_a_boundary()
    {
        const string Feed = "Telemetry:Feed=- Telemetry:Silence=0.5 Simulation:Duration=7";
        (double, LiveEvent)[] positions =
        [
            .. Flight("a", 0, 7),
            .. Flight("b", 0.4, 1, y: 90),
            .. Flight("b", 3, 7, y: 90),
            .. Flight("c", 5, 7, y: -90),
        ];

        _scratch.Log("log", Feed, Short, positions);
        _scratch.Log("whole", Feed, rotation: null, positions);

        string[] parts = _scratch.Parts("log");
        DateTime[] stamps =
        [
            .. parts.SelectMany(part => _scratch.Table($"{part}/network.csv")).Select(row => UtcStamp.Parse(row["utc"]).Value),
        ];
        stamps
            .Zip(stamps.Skip(1), (before, after) => after - before)
            .Should()
            .HaveCount(69)
            .And.OnlyContain(step => step.TotalMilliseconds == 100);
        Joined(parts, "timeline.csv").Should().Equal(Joined(["whole"], "timeline.csv"));
        Joined(parts, "events.csv").Should().Equal(Joined(["whole"], "events.csv")).And.ContainMatch("b,back*");
        parts
            .Select(part => _scratch.Json($"{part}/summary.json"))
            .Select(summary => (summary.Number("dropouts"), summary.Number("unmeasuredS")))
            .Should()
            .Equal((1, 0.7), (0, 0.7), (0, 0), (0, 0));
        Array.ForEach(parts, part => _scratch.ShouldRepeat(part));
        new StoredRun(_scratch[parts[1]]).Read().Charts.Dropouts.Listed.Should().Equal(new Dropout(1, 0) { ToS = 0.7 });
    }

    [Fact]
    public void A_part_starts_with_the_settings_in_force_and_can_be_studied_under_others()
    {
        _scratch.Log(
            "log",
            "Simulation:Duration=4 Trigger:Kind=distance",
            Short,
            (0, new SolverChanged(SolverKind.Nearest)),
            (0, new PeriodChanged(Period.FromSeconds(1)))
        );

        string second = _scratch.Parts("log")[1];
        Scenario stored = Replay.Stored(_scratch[$"{second}/scenario.json"]);
        Scenario studied = stored.With(stored.Settings, stored.Flights.ForAnotherControl());
        (stored.Settings.Optimizer.Solver, stored.Settings.Trigger.Kind).Should().Be((SolverKind.Nearest, TriggerKind.Period));
        Replay.Collect(stored.Simulate).UpdateTimesS().Should().Equal(0.7);
        Replay.Collect(studied.Simulate).UpdateTimesS().Should().Equal(0, 0.7);
    }

    [Fact]
    public void A_carryover_that_was_changed_is_refused()
    {
        _scratch.Log("log", "Simulation:Duration=3", Short);
        string part = _scratch.Parts("log")[1];
        _scratch.Write(
            $"{part}/journal.csv",
            File.ReadAllText(_scratch[$"{part}/journal.csv"]).Replace("\"\"station\"\":", "\"\"station\"\":9")
        );

        FluentActions
            .Invoking(() => new StoredRun(_scratch[part]))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("*journal.csv, line 4: *damaged");
    }

    [Fact]
    public void Keeping_removes_old_parts_and_nothing_of_the_users()
    {
        var old = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        _scratch.Log("log", "Simulation:Duration=0.2", new Rotation(TimeSpan.FromSeconds(0.1), Keep: null));
        string[] aged =
        [
            .. _scratch.Parts("log").Select((part, hours) => MoveTo(part, LogPart.At("log", old.AddHours(hours)).Location)),
        ];
        string[] own =
        [
            $"{aged[1]}/notes.txt",
            "log/notes.txt",
            "log/mine/summary.json",
            $"{LogPart.At("log", old.AddDays(1)).Location}/summary.json",
        ];
        Array.ForEach(own, name => File.SetLastWriteTimeUtc(_scratch.Write(name, "mine"), old));

        _scratch.Log("log", "Simulation:Duration=5", new Rotation(TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1.5)));

        Directory.Exists(_scratch[aged[0]]).Should().BeFalse();
        Directory.GetFiles(_scratch[aged[1]]).Should().ContainSingle();
        own.Should().OnlyContain(name => File.Exists(_scratch[name]));
        _scratch
            .Parts("log")
            .Where(part => File.Exists(_scratch[$"{part}/timeline.csv"]))
            .Should()
            .HaveCount(3, "two parts ended within 1.5 s of the last one's start");
    }

    [Fact]
    public async Task The_page_over_all_parts_shows_their_gaps_and_outlives_a_damaged_one()
    {
        const string Feed = "Telemetry:Feed=- Telemetry:Silence=0.5 Simulation:Duration=8";
        _scratch.Log(
            "log",
            Feed,
            new Rotation(TimeSpan.FromSeconds(2), Keep: null),
            [.. Flight("a", 0, 8), .. Flight("b", 0, 1), .. Flight("b", 3, 8)]
        );
        string[] parts = _scratch.Parts("log");
        File.WriteAllLines(_scratch[$"{parts[2]}/network.csv"], File.ReadAllLines(_scratch[$"{parts[2]}/network.csv"])[..5]);
        File.Delete(_scratch[$"{parts[3]}/report.html"]);

        LogOverview log = LogReport.Write(new ResultFolder(_scratch["log"]), CancellationToken.None);

        log.Gaps.Select(gap => (Math.Round(gap.FromS, 3), Math.Round(gap.ToS, 3), gap.IsLogged))
            .Should()
            .Equal((1.6, 3, true), (4, 6, false));
        log.Warnings.Should().ContainSingle().Which.Should().Match("*left out*cut short*");
        log.Parts.Should().HaveCount(3).And.OnlyContain(part => File.Exists(_scratch[$"log/{part.Report}"]));
        await using Browser browser = await Browser.OpenAsync(new Uri(_scratch["log/report.html"]).AbsoluteUri);
        (await browser.Ask<string[]>("byId('timeline').layout.annotations.map(note => note.text)"))
            .Should()
            .Equal("not measured", "not logged");
        browser.Errors.Should().BeEmpty();
    }

    [Fact]
    public async Task The_CSV_of_the_page_over_all_parts_has_seconds_and_the_UTC_of_the_parts_rows()
    {
        _scratch.Log("log", "Telemetry:Feed=- Simulation:Duration=4", Short, [.. Flight("a", 0, 4)]);
        LogReport.Write(new ResultFolder(_scratch["log"]), CancellationToken.None);
        string[] loggedUtc =
        [
            .. _scratch.Parts("log").SelectMany(part => _scratch.Table($"{part}/network.csv")).Select(row => row["utc"]),
        ];
        await using Browser browser = await Browser.OpenAsync(_scratch["log/report.html"]);

        await browser.Save("timeline", "csv", _scratch);

        var rows = _scratch.Table("timeline.csv");
        rows.Should().HaveCountGreaterThan(30).And.OnlyContain(row => row["x_axis"] == "Time (s)");
        rows.Select(row => row["utc"]).Should().Equal(rows.Select(row => loggedUtc[(int)Math.Round(10 * row["x"].Number())]));
    }

    [Fact]
    public void The_page_over_all_parts_warns_of_a_timeline_that_is_cut_short()
    {
        _scratch.Log(
            "log",
            "Telemetry:Feed=- Simulation:Duration=4",
            new Rotation(TimeSpan.FromSeconds(2), Keep: null),
            [.. Flight("a", 0, 4)]
        );
        string timeline = _scratch[$"{_scratch.Parts("log")[1]}/timeline.csv"];
        File.WriteAllLines(timeline, File.ReadAllLines(timeline)[..^1]);

        LogOverview log = LogReport.Write(new ResultFolder(_scratch["log"]), CancellationToken.None);

        log.Warnings.Should().ContainSingle().Which.Should().Contain("timeline.csv is cut short");
    }

    [Fact]
    public void The_page_over_all_parts_gives_the_need_of_the_whole_log()
    {
        const string Feed = "Telemetry:Feed=- Simulation:Duration=5 Radio:Standard=lte Simulation:NeedKbps=15000";
        _scratch.Log("log", Feed, new Rotation(TimeSpan.FromSeconds(2), Keep: null), [.. Flight("a", 0, 5)]);
        double[] ratesKbps =
        [
            .. from part in _scratch.Parts("log")
            from row in _scratch.Table($"{part}/timeline.csv")
            select row["rate_kbps"].Number(),
        ];

        LogOverview log = LogReport.Write(new ResultFolder(_scratch["log"]), CancellationToken.None);

        log.NeedMet.Should().BeInRange(0.01, 0.99).And.Be((double)ratesKbps.Count(kbps => kbps >= 15000) / ratesKbps.Length);
    }

    public void Dispose() => _scratch.Dispose();

    private string MoveTo(string from, string to)
    {
        Directory.Move(_scratch[from], _scratch[to]);
        return to;
    }

    private string[] Joined(string[] folders, string table) =>
        [
            .. folders
                .SelectMany(folder => _scratch.Table($"{folder}/{table}"))
                .Select(row => string.Join(',', row.Where(cell => !OfThePart.Contains(cell.Key)).Select(cell => cell.Value))),
        ];
}
