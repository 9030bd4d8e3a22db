using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;
using MobilitySim.Tests.Support;
using Outcome = MobilitySim.Studies.Tuning.Outcome;

namespace MobilitySim.Tests.Carriers;

public sealed class CarrierStudyTests : IDisposable
{
    private const double Budget = 0.005;
    private readonly Scratch _scratch = new();

    [Fact]
    public void A_candidate_that_is_shown_to_lose_the_link_more_often_than_a3_is_out()
    {
        CellResult a3 = Runs(mbps: 10, [2, 3, 2, 3, 2, 3]);
        CellResult reckless = Runs(mbps: 20, [4, 5, 5, 4, 4, 6]);
        CellResult unlucky = Runs(mbps: 15, [1, 5, 2, 2, 3, 3]);

        var ranking = new Ranking([a3, reckless, unlucky], new TuningGoal(), Budget);

        Enumerable
            .Range(0, 3)
            .Select(ranking.OutcomeOf)
            .Should()
            .Equal(Outcome.LosesTooMuch, Outcome.LosesTheLink, Outcome.Recommended);
    }

    [Fact]
    public void The_handover_rule_is_the_calmest_that_keeps_the_link_and_the_rate()
    {
        CellResult[] runs =
        [
            Runs(mbps: 10, [1, 1, 1, 1], handovers: 30),
            Runs(mbps: 9.95, [1, 2, 0, 1], handovers: 20),
            Runs(mbps: 9, [1, 1, 1, 1], handovers: 10),
            Runs(mbps: 10, [3, 3, 4, 3], handovers: 5),
        ];

        HandoverSearch.Calmest(runs, RateGoal.Mean).Should().Be(1);
    }

    [Fact]
    public void A_sweep_shows_that_waiting_loses_the_link()
    {
        SweepResult sweep = Replay
            .Simulator("Radio:Standard=lte Carrier:Load=1 Flight:SpeedFactor=3 Simulation:NeedKbps=2000")
            .Sweep(["nearest"], ["100ms", "5s"], seeds: 5, cancellation: TestContext.Current.CancellationToken);

        (SweepRow often, SweepRow seldom) = (sweep.Rows[0], sweep.Rows[1]);
        seldom.FailuresPerMin.Value.Low.Should().BeGreaterThan(often.FailuresPerMin.Value.High);
        seldom.NeedMet.Value.Mean.Should().BeLessThan(often.NeedMet.Value.Mean);
    }

    [Fact]
    public void A_sweep_compares_heights_and_warns_of_an_axis_that_changes_nothing()
    {
        const string Sweep = "sweep --standard lte --duration 4 --solvers nearest --periods 1s --seeds 2";

        var outcome = Tool.Run(_scratch, $"{Sweep} --vary raise=0,60 --vary default-height=50,90 --out s").Succeeded();

        outcome.Errors.Should().Contain("Varying Flight:DefaultHeightM changes nothing").And.NotContain("Varying Flight:RaiseM");
        outcome.Output.Should().Contain("Mbit/s").And.NotContain("bit/s/Hz");
    }

    [Fact]
    public void A_tuning_chooses_the_handover_rule_and_leaves_the_ground_users_alone()
    {
        string flight = _scratch.Write("f.csv", "time_s,x_m,y_m,z_m\n0,-200,0,80\n10,200,0,80\n");

        var outcome = Tool.Run(_scratch, $"tune {flight} --standard lte --load 100% --power fixed --seeds 5 --out t").Succeeded();

        outcome.Output.Should().Contain("Mbit/s").And.NotContain("bit/s/Hz");
        ScenarioSettings advised = Replay.Stored(_scratch["t/recommended.json"]).Settings;
        advised.Handover.Should().NotBeEquivalentTo(new HandoverSettings());
        (advised.Carrier.GroundP0Dbm ?? advised.Carrier.P0Dbm).Should().Be(-85, "the ground users are not tuned");
    }

    [Theory]
    [InlineData("Radio:Standard=lte", 0.5)]
    [InlineData("Radio:Standard=lte Simulation:Duration=300", 0.2)]
    [InlineData("Radio:Standard=lte Simulation:Duration=100", 0.1)]
    [InlineData("Radio:Standard=lte Simulation:Tick=0.1", 0.1)]
    [InlineData("Radio:Standard=lte Power:Period=tick", 0.1)]
    [InlineData("", 0.1)]
    public void A_tuning_samples_a_long_flight_less_often_and_advises_the_usual_tick(string settings, double sampledS)
    {
        var setup = new TuningSetup(Replay.Layers($"Flight:SpeedFactor=0.1 {settings}"));
        Deployment any = new Candidates(setup, setup.Layers).List()[0].At(periodS: 1);

        setup.Cell(any).Scenario.Tick.TotalSeconds.Should().Be(sampledS);
        setup.Delivered(any).Scenario.Tick.TotalSeconds.Should().Be(0.1);
    }

    [Theory]
    [InlineData(true, 0.1)]
    [InlineData(false, 1)]
    public void A_search_goes_to_shorter_periods_for_the_links_sake_only_if_it_could_win(bool couldWin, double shortestS)
    {
        CellResult[] Run(double[] periodsS, int _) =>
            Array.ConvertAll(periodsS, periodS => Runs(mbps: 10, periodS > 0.1 ? [3, 3, 4, 3, 3] : [0, 0, 0, 0, 0]));
        var search = new PeriodSearch([0.1, 0.5, 1, 2], [5], maxLoss: 0.05, Run)
        {
            SafeEnough = Runs(mbps: 10, [0, 0, 0, 0, 0]),
            CouldWin = _ => couldWin,
        };

        PeriodCurve curve = search.Run(lowest: 2, highest: 3);

        curve.PeriodOf(curve.Answer).Should().Be(shortestS);
    }

    [Fact]
    public void A_period_beyond_one_that_loses_the_link_is_out_however_its_failures_vary()
    {
        CellResult[] cells = [Runs(mbps: 10, [0, 0, 0, 0, 0]), Runs(mbps: 10, [1, 1, 1, 2, 1]), Runs(mbps: 10, [0, 9, 0, 0, 4])];
        var search = new PeriodSearch([1, 2, 5], [5], maxLoss: 0.05, (_, _) => cells) { SafeEnough = cells[0] };

        PeriodCurve curve = search.Run(lowest: 0, highest: 2);

        cells[2].LosesLinkMoreThan(cells[0]).Should().BeFalse();
        curve.PeriodOf(curve.Answer).Should().Be(1);
    }

    public void Dispose() => _scratch.Dispose();

    private static CellResult Runs(double mbps, int[] failures, int handovers = 0) =>
        new(new SweepCell(SolverKind.A3, TriggerKind.Period, "1s", [], 0), Array.ConvertAll(failures, count => new RunSummary
            {
                SimulatedSeconds = 60,
                MeanMinUavKbps = 1000 * mbps,
                LinkFailures = count,
                HandoverFailures = 0,
                Handovers = handovers,
                GroundHarmInFlight = Budget,
            }));
}
