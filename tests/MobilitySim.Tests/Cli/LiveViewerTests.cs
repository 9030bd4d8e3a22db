using System.Text;
using System.Text.Json;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Live;
using MobilitySim.Cli.Output;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Cli;

/// <summary>What the dashboard and the terminal are given of a live run.</summary>
public sealed class LiveViewerTests : IDisposable
{
    private static readonly Rotation EveryFiveSeconds = new(TimeSpan.FromSeconds(5), Keep: null);
    private readonly Scratch _scratch = new();

    [Fact]
    public void A_rotating_log_closes_with_the_figures_of_the_same_flight_in_one_piece()
    {
        const string Flight = "--standard lte --bandwidth 20MHz --need 12Mbit/s --solver a3 --duration 9";
        string[] Answer(string output) =>
            [
                .. output
                    .Split('\n')
                    .Where(line => ((string[])["The need", "Need met", "Least UAV", "The least", "Ground"]).Any(line.StartsWith)),
            ];

        string log = Tool.Run(_scratch, $"live {Flight} --rotate 1s --speed 100000 --no-browser --port 0 --out log").Output;
        string plain = Tool.Run(_scratch, $"run {Flight} --out plain").Output;

        Answer(log).Should().HaveCount(7).And.Equal(Answer(plain));
        log.Should().StartWith("Since the start, 9 s in 9 parts");
        JsonElement last = _scratch.Json($"{_scratch.Parts("log")[^1]}/summary.json");
        JsonElement whole = _scratch.Json("plain/summary.json");
        last.Number("needMetFraction").Should().NotBe(whole.Number("needMetFraction"));
        whole.Number("longestUnderNeedS").Should().BeGreaterThan(1, "a spell should span parts");
    }

    [Fact]
    public void Marks_lie_on_the_paths_and_count_every_missed_need_and_lost_link_of_all_parts()
    {
        const string Settings =
            "Radio:Standard=lte Carrier:BandwidthMHz=20 Simulation:NeedKbps=10000 Optimizer:Solver=a3 Carrier:QoutDb=2 "
            + "Carrier:QinDb=4 Simulation:Duration=15s";

        LiveViewers viewers = _scratch.Log("log", Settings, EveryFiveSeconds);

        string[] parts = _scratch.Parts("log");
        var under = parts
            .SelectMany(part => _scratch.Table($"{part}/timeline.csv"))
            .Where(row => row["rate_kbps"].Number() < 10_000)
            .ToList();
        ILookup<MarkKind, LiveMark> marks = viewers.Marks.All().ToLookup(mark => mark.Kind);
        marks[MarkKind.UnderNeed].Sum(mark => mark.Count).Should().BePositive().And.Be(under.Count);
        marks[MarkKind.LinkLost].Sum(mark => mark.Count).Should().BePositive().And.Be(viewers.Totals.Latest.Failures);
        viewers
            .Marks.All()
            .Should()
            .OnlyContain(mark => under.Any(row => double.Hypot(row["x_m"].Number() - mark.X, row["y_m"].Number() - mark.Y) < 2));
    }

    [Fact]
    public void Marks_merge_to_stay_few_and_none_is_forgotten()
    {
        var grid = new MarkGrid();
        grid.Add(new LiveMark(MarkKind.LinkLost, -9000, -9000, 100, new MarkVisit(0, null, "first", "")));

        for (int step = 1; step <= 20_000; step++)
        {
            var visit = new MarkVisit(step, null, "later", "");
            grid.Add(new LiveMark(MarkKind.LinkLost, 30 * (step % 200), 30 * (step / 200), 100, visit));
        }

        grid.Marks.Count.Should().BeInRange(MarkGrid.MostMarks / 5, MarkGrid.MostMarks);
        grid.Marks.Sum(mark => mark.Count).Should().Be(20_001);
        grid.Marks.Should().ContainSingle(mark => mark.X == -9000 && mark.Last.Name == "first");
        grid.Marks.Max(mark => mark.Last.TimeS).Should().Be(20_000);
    }

    [Fact]
    public void A_lost_UAV_is_shown_where_it_was_last_heard_and_its_mark_outlasts_it()
    {
        const string Settings = "Telemetry:Feed=- Telemetry:GoneAfter=8s Simulation:Duration=14s";

        LiveViewers viewers = _scratch.Log("log", Settings, EveryFiveSeconds, [.. LiveLogs.Flight("scout", 1, 4, y: 50)]);

        JsonElement[] lost = [.. Ticks(viewers).SelectMany(tick => tick.GetProperty("lost").EnumerateArray())];
        lost.Select(uav => (uav.Number("x"), uav.Number("y"), uav.Number("z"))).Distinct().Should().Equal((60, 50, 100));
        viewers.Totals.Latest.Lost.Should().BeEmpty();
        LiveMark mark = viewers.Marks.All().Should().ContainSingle().Subject;
        (mark.Kind, mark.X, mark.Y, mark.Count, mark.Last.Name).Should().Be((MarkKind.TelemetryLost, 60, 50, 1, "scout"));
    }

    [Fact]
    public void A_stall_is_not_measured_whether_or_not_a_UAV_flew_and_marks_no_place()
    {
        (double, LiveEvent)[] events =
        [
            (0.5, new StallBegan(1)),
            (1.5, new StallEnded()),
            .. LiveLogs.Flight("scout", 2, 4),
            (4.5, new StallBegan(1.5)),
            (6, new StallEnded()),
            .. LiveLogs.Flight("scout", 6, 7),
        ];

        LiveViewers viewers = _scratch.Log("log", "Telemetry:Feed=- Simulation:Duration=7s", EveryFiveSeconds, events);

        Ticks(viewers).Count(tick => tick.GetProperty("stalled").GetBoolean()).Should().Be(25);
        viewers.Totals.Latest.UnmeasuredS.Should().Be(2.5);
        RunSummary whole = viewers.Totals.Summarise(isComplete: true);
        viewers.Totals.Verdict(whole).Should().ContainMatch("For 2.5 s of 7 s *stood still*");
        viewers.Marks.All().Should().BeEmpty();
    }

    [Fact]
    public void Time_in_which_nothing_flies_dilutes_only_the_harm_so_far()
    {
        const string Settings = "Telemetry:Feed=- Radio:Standard=lte Simulation:Duration=12s";

        LiveViewers viewers = _scratch.Log("log", Settings, EveryFiveSeconds, [.. LiveLogs.Flight("scout", 9, 12, y: 50)]);

        LiveHarm harm = viewers.Totals.Latest.Harm;
        harm.InFlight.Should().BePositive().And.BeApproximately(4 * harm.SoFar, 1e-9);
        harm.NearestInFlight.Should().BePositive().And.BeApproximately(4 * harm.NearestSoFar, 1e-9);
        RunSummary whole = viewers.Totals.Summarise(isComplete: true);
        string[] verdict = viewers.Totals.Verdict(whole);
        verdict[0].Should().Contain($"harm of {100 * harm.InFlight:0.00} % in flight");
        verdict[1].Should().EndWith($"harm of {100 * harm.NearestInFlight:0.00} % in flight.");
    }

    [Theory]
    [InlineData("", "", "period")]
    [InlineData("Trigger:Kind=distance", "", "distance")]
    [InlineData("Trigger:Kind=rate", "", "rate")]
    [InlineData("Trigger:Kind=distance", """{"period":"2s"}""", "period")]
    [InlineData("Optimizer:Solver=a3", "", "a3")]
    [InlineData("Optimizer:Solver=a3", """{"period":"1s"}""", "a3")]
    [InlineData("Optimizer:Solver=a3 Power:Control=optimize", "", "period")]
    [InlineData("Optimizer:Solver=a3 Trigger:Kind=distance", """{"solver":"nearest"}""", "distance")]
    [InlineData("", """{"solver":"a3"}""", "a3")]
    public void The_state_names_what_calls_for_updates(string settings, string control, string trigger)
    {
        using var metrics = new LiveMetrics();
        var controls = new LiveControls(Replay.Scenario(settings), new Inbox(metrics), speed: 1);

        if (control != "")
        {
            controls.Apply(JsonElement.Parse(control));
        }

        controls.State.Trigger.Should().Be(trigger);
    }

    [Fact]
    public void The_terminal_gives_long_names_whole_and_leads_with_the_harm_in_flight()
    {
        File.WriteAllText(
            _scratch["two.csv"],
            """
            uav,time_s,x_m,y_m,z_m
            mavic-3-enterprise-north-01,0,0,50,100
            mavic-3-enterprise-north-01,2,20,50,100
            mavic-3-enterprise-north-02,8,0,50,100
            mavic-3-enterprise-north-02,10,20,50,100
            """
        );

        string output = Tool.Run(_scratch, "run two.csv --standard lte --out r").Output;

        string inFlight = $"{100 * _scratch.Json("r/summary.json").Number("groundHarmInFlight"):0.00} %";
        double nearestHarm = _scratch.Json("r/summary.json").Number("nearestGroundHarmInFlight");
        nearestHarm.Should().BeGreaterThan(2 * _scratch.Json("r/summary.json").Number("nearestGroundHarm"));
        output.Should().Match($"*nearest gave * at a ground harm of {100 * nearestHarm:0.00} % in flight.*");
        output.Should().ContainAll("UAV mavic-3-enterprise-north-01\n", "UAV mavic-3-enterprise-north-02\n");
        output
            .Should()
            .Match($"*Ground harm in flight*{inFlight}*Ground harm, whole run*at a ground harm of {inFlight} in flight*");
    }

    [Fact]
    public void A_figure_that_is_wider_than_the_terminal_breaks_between_words()
    {
        var figure = new Figure("Ground harm", "4.91 %", "of all user-ticks; without the UAVs they miss on 2.12 %");

        string[] lines = RunDisplay.Lines(figure, columns: 79);

        lines[0].Should().EndWith("of all user-ticks; without the UAVs");
        lines[1..].Should().Equal(new string(' ', lines[0].IndexOf("of all")) + "they miss on 2.12 %");
    }

    public void Dispose() => _scratch.Dispose();

    private static IEnumerable<JsonElement> Ticks(LiveViewers viewers) =>
        viewers.History.After(-1).Select(frame => JsonElement.Parse(Encoding.UTF8.GetString(frame.Event).Split("data: ")[1]));
}
