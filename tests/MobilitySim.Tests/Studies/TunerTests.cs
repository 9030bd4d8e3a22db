using MobilitySim.Reference;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Studies;

public sealed class TunerTests : IDisposable
{
    private static readonly double[] LadderS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, double.PositiveInfinity];

    private readonly Scratch _scratch = new();

    [Fact]
    public void A_hovering_UAV_needs_no_optimiser_and_the_advice_holds_on_further_seeds()
    {
        Tuned tuned = Answers($"Flight:Files:0={Flight("0,40,60,110", "20,40,60,110")}", mostSeeds: 16).First();

        tuned.Summary.Recommendation.Solver.Should().Be("a3");
        (tuned.Summary.Optimiser.PeriodS ?? double.PositiveInfinity).Should().BeGreaterThanOrEqualTo(10);
        tuned.Summary.Optimiser.PeriodIsShown.Should().BeTrue();
        ShouldHold(tuned);
    }

    [Fact]
    public void A_crowd_gets_advice_that_holds_and_a_shorter_period_when_it_is_faster_whatever_the_tick()
    {
        const string Crowded = "Flight:Files:0=builtin:crowded Optimizer:Solver=predictive";

        Tuned usual = Tune($"{Crowded} Flight:SpeedFactor=3", mostSeeds: 5);
        Tuned fast = Tune($"{Crowded} Flight:SpeedFactor=9", mostSeeds: 5);
        Tuned fine = Tune($"{Crowded} Flight:SpeedFactor=9 Simulation:Tick=50ms", mostSeeds: 5);

        usual.Summary.Optimiser.PeriodS.Should().BeInRange(1, 10);
        usual.Summary.Optimiser.AgainstTunedNearest.Standing.Should().Be(Standing.Better);
        usual.Summary.Optimiser.AgainstTunedFeedback.Gain.Should().BeLessThan(usual.Summary.Optimiser.AgainstTunedNearest.Gain);
        usual.Summary.Weakest.Limit.Should().Be(StretchLimit.OtherUavs);
        fast.Summary.Optimiser.PeriodS.Should().BeLessThan(usual.Summary.Optimiser.PeriodS.Value);
        Math.Abs(Rung(fine) - Rung(fast)).Should().BeLessThanOrEqualTo(1);
        (fine.Summary.BeamPeriodS.Value + 0.001)
            .Should()
            .BeInRange(fast.Summary.BeamPeriodS.Value / 2.5, (fast.Summary.BeamPeriodS.Value * 2.5) + 0.002);
        ShouldHold(usual);
    }

    [Fact]
    public void At_fixed_power_the_usual_rule_is_recommended_with_a_power_that_keeps_to_the_budget()
    {
        TuningSummary summary = Tune("Power:Control=fixed Simulation:Duration=10 Power:GroundBudget=1%", mostSeeds: 16).Summary;

        summary.Recommendation.Should().Match<TuningAdvice>(advice => advice.Solver == "a3" && advice.PowerOffsetDb > 0);
        summary.Recommendation.GroundHarmInFlight.Should().BeInRange(0.004, 0.0125);
        summary
            .Text[0]
            .Should()
            .StartWith("No re-optimising is needed: keep the usual handover rule (a3), and set the UAVs' power");
        summary.Text.Should().ContainMatch("*the optimiser does worse: -*");
        summary.BestOptimiser().Outcome.Should().NotBe(MobilitySim.Studies.Tuning.Outcome.Recommended);
    }

    [Fact]
    public void Polling_is_never_advised_more_slowly_than_once_a_second_and_an_outage_comes_first()
    {
        TuningSummary summary = Tune(
            "Optimizer:Solver=nearest Simulation:Duration=4 Simulation:OutageKbps=400",
            mostSeeds: 5
        ).Summary;

        summary
            .Candidates.Where(candidate => candidate.Solver == "nearest")
            .Should()
            .NotBeEmpty()
            .And.OnlyContain(candidate => candidate.PeriodS <= 1);
        summary.Text[0].Should().Match("Nothing tried is good enough*leaves a UAV under 400 kbit/s for*");
    }

    [Fact]
    public void A_fast_trim_makes_the_fast_rules_candidates()
    {
        TuningSummary summary = Tune("Optimizer:Solver=exact Power:Trim=20ms Simulation:Duration=2", mostSeeds: 5).Summary;

        summary
            .Candidates.Where(candidate => candidate.PowerPeriodS == 0.02)
            .Select(candidate => $"{candidate.Power}")
            .Should()
            .Equal("Balance", "Guard", "Optimize");
        summary.Text[..summary.VerdictParagraphs].Should().NotContainMatch("Against this advice*");
    }

    [Theory]
    [InlineData(40, "", "Uma", "*uma*100 % of the flight is under 100 m*")]
    [InlineData(120, "", "PowerLaw", "*power law*")]
    [InlineData(40, " Radio:Propagation=rma", "Rma", "*made up*")]
    public void The_propagation_suits_the_heights_unless_the_user_named_one(int heightM, string named, string model, string said)
    {
        var setup = new TuningSetup(Replay.Layers($"Flight:Files:0={Flight($"0,0,0,{heightM}", $"9,90,0,{heightM}")}{named}"));

        $"{setup.Scenario.Settings.Radio.Propagation}".Should().Be(model);
        new AssumptionWords(setup).All()[0].Should().Match(said);
    }

    [Theory]
    [InlineData(60, new[] { 0.0 }, 60)]
    [InlineData(120, new[] { 10.0, 40, 70, 100 }, 10)]
    public void The_side_studies_fly_a_short_flight_whole_and_four_stretches_of_a_long_one(
        int flightS,
        double[] startsS,
        int eachS
    )
    {
        string flight = $"Flight:Files:0={Flight("0,-300,0,110", $"{flightS},300,50,110")}";
        var setup = new TuningSetup(Replay.Layers(flight));
        Deployment simple = new Candidates(setup, setup.Layers).List()[0].Once;
        var trials = new Trials(setup, new Execution(ThreadCount: 1, CancellationToken.None));

        CellResult runs = new Stretches(setup, simple).Run(trials, [simple], new Seeds(First: 7, Count: 1))[0].Runs;

        string plain = $"{flight} Optimizer:Solver=a3 Simulation:Timing=typical Simulation:Seed=7 Simulation:Duration={eachS}";
        double rate = startsS.Average(startS => Replay.Summary($"{plain} Flight:From={startS}").MeanMinUavRate.Value);
        runs.MeanRate.Mean.Should().BeApproximately(rate, 1e-9);
    }

    public void Dispose() => _scratch.Dispose();

    private static int Rung(Tuned tuned) => Array.IndexOf(LadderS, tuned.Summary.Optimiser.PeriodS ?? double.PositiveInfinity);

    private static void ShouldHold(Tuned tuned)
    {
        var replay = new AdviceReplay(tuned.Recommended, tuned.Summary, seedCount: 40);

        replay.HarmOverBudget.Should().BeLessThanOrEqualTo(1.25);
        replay.Loss.Should().BeLessThanOrEqualTo(tuned.Summary.MaxLoss);
        replay.ShareInRange.Should().BeGreaterThanOrEqualTo(0.8);
    }

    private static Tuned Tune(string settings, int mostSeeds) => Answers(settings, mostSeeds).Last();

    private static IEnumerable<Tuned> Answers(string settings, int mostSeeds) =>
        new Tuner(new TuningSetup(Replay.Layers(settings)), new TuningGoal(MostSeeds: mostSeeds)).Answers(
            new Execution(Environment.ProcessorCount, CancellationToken.None)
        );

    private string Flight(params string[] rows)
    {
        string path = Path.Combine(_scratch.Folder, "flight.csv");
        File.WriteAllLines(path, ["time_s,x_m,y_m,z_m", .. rows]);
        return path;
    }
}
