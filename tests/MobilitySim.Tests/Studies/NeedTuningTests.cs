using MobilitySim.Scenarios;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Studies;

/// <summary>Advice on a carrier: it serves the need, and says so when the link is dead.</summary>
public sealed class NeedTuningTests : IDisposable
{
    private const string Lte = "Radio:Standard=lte Carrier:BandwidthMHz=20 Optimizer:Solver=a3";

    private readonly Scratch _scratch = new();

    [Fact]
    public void A_higher_mean_rate_does_not_win_over_a_rule_that_meets_the_need()
    {
        string flight = _scratch.Write("f.csv", "time_s,x_m,y_m,z_m\n0,-200,40,60\n20,100,40,60\n");
        string settings = $"{Lte} Flight:Files:0={flight} Network:HexSites=7 Network:Sectors=3 Simulation:NeedKbps=5000";

        Tuned tuned = Answer(settings);

        (CandidateResult advised, CandidateResult optimiser) = (tuned.Summary.Winner(), tuned.Summary.BestOptimiser());
        optimiser.MeanMinUavKbps.Should().BeGreaterThan(1.05 * advised.MeanMinUavKbps.Value, "the mean alone would choose it");
        advised.IsSimple().Should().BeTrue();
        advised.NeedMetFraction.Should().BeGreaterThanOrEqualTo(optimiser.NeedMetFraction.Value - 0.01).And.BeGreaterThan(0.97);
        tuned.Summary.Recommendation.Usable.Should().BeTrue();
        tuned.Scenario.Settings.Power.KeepsNeed.Should().BeTrue();

        CurvePoint shown = tuned.Summary.Curves.ShownUpdates.Single(point => point.IsChosen);
        (1000 * shown.Rate.Mean).Should().BeApproximately(optimiser.MeanMinUavKbps.Value, 1e-6, "the curve and the row agree");
        shown.NeedMetFraction.Should().BeApproximately(optimiser.NeedMetFraction.Value, 1e-9);

        Scenario plain = Replay.Scenario($"{settings} Simulation:Timing=typical");
        Seeds fresh = tuned.Summary.Seeds.Fresh;
        Enumerable
            .Range(fresh.First, fresh.Count)
            .Average(seed => plain.WithSeed(seed).Summary().MeanMinUavKbps)
            .Should()
            .BeApproximately(tuned.Summary.AsToday.MeanMinUavKbps.Value, 1e-6, "today's network has nothing tuned");
    }

    [Theory]
    [InlineData("50%", true)]
    [InlineData("0.01%", false)]
    public void The_advice_says_whether_todays_network_would_do_too(string budget, bool wouldDo)
    {
        string settings = $"{Lte} Flight:Tracks:0=0 Simulation:Duration=2 Simulation:NeedKbps=200 Power:GroundBudget={budget}";

        TuningSummary summary = Answer(settings).Summary;

        summary.AsToday.NeedMetFraction.Should().BeGreaterThan(0.99);
        (summary.AsToday.GroundHarmInFlight <= summary.MostHarm).Should().Be(wouldDo);
        summary.Text[0].Contains("today's network", StringComparison.Ordinal).Should().Be(wouldDo);
    }

    [Theory]
    [InlineData("Power:GroundBudget=50%")]
    [InlineData("Network:GroundUsersPerStation=0")]
    public void Power_is_not_raised_to_the_budget_where_the_UAVs_would_drown_each_other(string slack)
    {
        const string Fleet = "Radio:Standard=lte Carrier:BandwidthMHz=20 Power:Control=fixed Simulation:Duration=4";

        TuningSummary summary = Answer($"{Fleet} Optimizer:Solver=exact Simulation:NeedKbps=4000 {slack}").Summary;

        summary.Recommendation.Usable.Should().BeTrue();
        summary.Candidates[0].NeedMetFraction.Should().BeGreaterThanOrEqualTo(summary.AsToday.NeedMetFraction.Value - 0.01);
    }

    [Fact]
    public void The_curve_shows_no_worst_twentieth_over_its_mean_where_the_chosen_periods_is_next_to_nothing()
    {
        string settings = $"{Lte} Simulation:Duration=10 Simulation:NeedKbps=5000";

        TuningSummary summary = Answer(settings, RateGoal.Mean).Summary;

        summary.Curves.ShownUpdates.Should().OnlyContain(point => point.P05 >= 0 && point.P05 <= point.Rate.Mean);
    }

    [Theory]
    [InlineData(
        "Carrier:Load=1 Simulation:NeedKbps=2000 Power:GroundBudget=0.01% Flight:Tracks:0=0",
        "Budget",
        "--ground-budget"
    )]
    [InlineData("Network:GroundUsersPerStation=0 Simulation:NeedKbps=900000 Flight:Tracks:0=0", "Bandwidth", "--bandwidth")]
    [InlineData("Network:GroundUsersPerStation=0 Simulation:NeedKbps=20000 Carrier:Scheduler=none", "OtherUavs", "fewer UAVs")]
    [InlineData("Network:GroundUsersPerStation=0 Simulation:NeedKbps=20000", "SharedCells", "more --sectors")]
    [InlineData(
        "Network:GroundUsersPerStation=0 Simulation:NeedKbps=5000 Flight:Tracks:0=0 Carrier:StationNoiseFigureDb=30",
        "Coverage",
        "--sites"
    )]
    public void A_link_that_is_not_worth_having_is_not_advised_and_the_verdict_says_why(
        string settings,
        string cause,
        string help
    )
    {
        TuningSummary summary = Answer($"{Lte} Simulation:Duration=2 {settings}").Summary;

        summary.Recommendation.Usable.Should().BeFalse();
        summary.Recommendation.Obstacles.Select(obstacle => $"{obstacle}").Should().StartWith(cause);
        summary.Text[0].Should().Match("Nothing tried is good enough*, because * today's network for *");
        summary.Text[..summary.VerdictParagraphs].Should().ContainMatch($"What could help: *{help}*");
    }

    [Fact]
    public void A_dead_link_still_gives_its_scenario_and_one_screen_that_names_the_floor()
    {
        const string Crowded =
            "tune --standard lte --load 100% --need 5Mbit/s --csi-period 100ms --duration 2 --seeds 5 --solver a3";

        string said = Tool.Run(_scratch, $"{Crowded} --brief --out t").Succeeded().Output;

        said.Should().StartWith("Nothing tried is good enough").And.Contain("best found").And.NotContain("use this");
        said.Replace("\n  ", " ").Should().Contain("Even without UAVs they miss it for");
        said.TrimEnd().Split('\n').Should().HaveCountLessThanOrEqualTo(22).And.OnlyContain(line => line.Length <= 100);
        _scratch.Json("t/summary.json").GetProperty("goal").GetString().Should().Be("need");
        Replay.Stored(_scratch["t/recommended.json"]).Settings.Simulation.NeedKbps.Should().Be(5000);
    }

    public void Dispose() => _scratch.Dispose();

    private static Tuned Answer(string settings, RateGoal goal = RateGoal.Need) =>
        new Tuner(new TuningSetup(Replay.Layers(settings)), new TuningGoal(MostSeeds: 5, Protects: goal))
            .Answers(new Execution(Environment.ProcessorCount, CancellationToken.None))
            .First(answer => answer.Summary.Optimiser is not null);
}
