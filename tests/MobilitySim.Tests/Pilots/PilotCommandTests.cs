using System.Text.Json;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Live;
using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;
using static MobilitySim.Tests.Support.LiveLogs;

namespace MobilitySim.Tests.Pilots;

public sealed class PilotCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_run_stores_its_period_and_errors_and_its_report_names_the_cause()
    {
        JsonElement summary = Tool.Run(
            _scratch,
            "run --csi pilots --pilots 1 --csi-memory 2 --need 5Mbit/s --duration 3 --out a --json"
        ).Json;
        string verdict = $"{_scratch.PageData("a/report.html").GetProperty("verdict")}";
        Tool.Run(_scratch, "report a").Succeeded();

        summary.Number("pilotShare").Should().BeApproximately(1 / 840.0, 1e-9);
        _scratch.Json("a/scenario.json").GetProperty("Csi").GetProperty("Period").GetString().Should().Be("0.005s");
        _scratch
            .Table("a/timeline.csv")
            .Select(row => row["csi_error"].Number())
            .Should()
            .OnlyContain(error => error > 0.01 && error < 0.031);
        verdict.Should().Contain("held down by shared pilots");
        $"{_scratch.PageData("a/report.html").GetProperty("verdict")}".Should().Be(verdict);
        _scratch.ShouldRepeat("a");
    }

    [Fact]
    public void There_is_no_snapshot() =>
        Tool.Run(_scratch, "run --csi pilots --snapshot-at 1").ShouldBeRefused("*--snapshot-at*none under --csi pilots*");

    [Fact]
    public void A_changed_period_takes_effect_at_once_with_its_own_share_of_the_time()
    {
        (long Tick, LiveEvent Event)[] changes =
        [
            (10, new CsiPeriodChanged(Period.FromSeconds(0.7))),
            (40, new CsiPeriodChanged(Period.FromSeconds(0.002))),
        ];
        Scenario plain = Replay.Scenario("Csi:Source=pilots");
        var journal = new Journal(changes.ToLookup(change => change.Tick, change => change.Event), TickCount: 45);

        List<TickResult> results = Replay.Collect(plain.With(plain.Settings, plain.Flights with { Journal = journal }).Simulate);

        results[10..40]
            .Select(result => (result.ScoredAt - result.Uavs[0].CsiAge).TotalMilliseconds)
            .Distinct()
            .Should()
            .Equal(1000, 1400, 2100, 2800, 3500);
        double DataShare(TickResult result) => result.Uavs[0].RateBpsHz / Math.Log2(1 + result.Uavs[0].Sinr);
        double[] periodsMs = [5, 700, 700, 2];
        ((int[])[9, 10, 39, 40])
            .Select(tick => DataShare(results[tick]))
            .ShouldMatch(periodsMs.Select(periodMs => 1 - (16 / (168 * periodMs))), 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2.3)]
    public void The_tracker_and_a_changed_period_go_on_into_the_next_part_of_a_log(double changedAtS)
    {
        const string Feed = "Csi:Source=pilots Csi:Pilots=13 Telemetry:Feed=- Telemetry:Silence=0.5 Simulation:Duration=6";
        (double, LiveEvent)[] events =
        [
            .. Flight("a", 0, 6),
            .. Flight("b", 0.4, 1, y: 90),
            .. Flight("b", 2.2, 6, y: 90),
            (0, new CsiPeriodChanged(Period.FromSeconds(0.9))),
            (changedAtS, new CsiPeriodChanged(Period.FromSeconds(0.7))),
        ];

        _scratch.Log("log", Feed, new Rotation(TimeSpan.FromSeconds(2.3), Keep: null), events);
        _scratch.Log("whole", Feed, rotation: null, events);

        string[] parts = _scratch.Parts("log");
        IEnumerable<(string, string, string)> Rows(params string[] folders) =>
            folders
                .SelectMany(folder => _scratch.Table($"{folder}/timeline.csv"))
                .Select(row => (row["rate_bps_hz"], row["csi_age_s"], row["csi_error"]));
        Rows(parts).Should().Equal(Rows("whole"));
        _scratch.Json($"{parts[2]}/summary.json").Number("pilotShare").Should().BeApproximately(13 / (168 * 700.0), 1e-9);
        Array.ForEach([.. parts, "whole"], part => _scratch.ShouldRepeat(part));
    }

    [Theory]
    [InlineData("--pilots 1", true)]
    [InlineData("--pilots 16", false)]
    public void Pilots_that_fail_the_ground_users_are_warned_of(string pilots, bool isWarned) =>
        Tool.Run(_scratch, $"run --csi pilots {pilots} --duration 3 --out r")
            .Succeeded()
            .Errors.Contains("estimates may be too poor", StringComparison.Ordinal)
            .Should()
            .Be(isWarned);

    [Theory]
    [InlineData("Csi:Source=pilots", "20ms", null)]
    [InlineData("Csi:Source=pilots", "0.05ms", "*leaves nothing*")]
    [InlineData("Csi:Source=pilots", "never", "*need a period*")]
    [InlineData("Csi:Source=pilots", "tick", "*need a period*")]
    [InlineData("", "20ms", "*--csi pilots*")]
    public void The_dashboard_takes_any_period_that_a_run_could_start_with(string settings, string period, string refusal)
    {
        using var metrics = new LiveMetrics();
        var controls = new LiveControls(Replay.Scenario(settings), new Inbox(metrics), speed: 1);

        Action applying = () => controls.Apply(JsonElement.Parse($$"""{"csiPeriod":"{{period}}"}"""));

        if (refusal is null)
        {
            applying();
            controls.State.CsiPeriod.Should().Be(period);
        }
        else
        {
            applying.Should().Throw<BadInputException>().WithMessage(refusal);
        }
    }

    [Fact]
    public void A_sweep_gives_the_same_figures_on_any_number_of_threads()
    {
        string[] Rows(int threads)
        {
            const string Sweep =
                "sweep --csi pilots --duration 2 --solvers exact --periods 1 --seeds 2 --vary csi-period=2ms,50ms";
            Tool.Run(_scratch, $"{Sweep} --threads {threads} --out s{threads}").Succeeded();
            return
            [
                .. _scratch
                    .Table($"s{threads}/sweep.csv")
                    .Select(row => $"{row["mean_min_rate"]} {row["vs_tuned_nearest"]} {row["ground_harm"]}"),
            ];
        }

        Rows(1).Should().Equal(Rows(3)).And.HaveCount(2).And.OnlyHaveUniqueItems();
    }
}
