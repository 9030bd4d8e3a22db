using MathNet.Numerics.Distributions;
using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Tests.Studies;

public class RecommendationTests
{
    [Theory]
    [InlineData(new[] { 2, 1.98, 1.92, 1.8 }, 24, "Recommended", "3s")]
    [InlineData(new[] { 2, 1.7, 1.95, 1.8 }, 24, "Recommended", "3s")]
    [InlineData(new[] { 2, 1.8, 1.7, 1.6 }, 24, "OnlyShortest", "1s")]
    [InlineData(new[] { 2, 1.98, 1.92, 1.8 }, 4, "TooFewSeeds", null)]
    public void The_longest_period_within_the_loss_is_chosen_though_seeds_differ_far_more_than_periods(
        double[] means,
        int seeds,
        string verdict,
        string period
    )
    {
        Recommendation answer = new Recommender(Curve(means, seeds, noise: 0.005, new Random(1)), new Tolerances()).Recommend();

        ($"{answer.Verdict}", answer.Period).Should().Be((verdict, period));
    }

    [Fact]
    public void A_single_period_is_described_and_not_recommended_over_others() =>
        new Recommender(Curve([2], 24, noise: 0.005, new Random(1)), new Tolerances(MaxOutage: 0.5))
            .Recommend()
            .Text.Should()
            .Contain("only one period was tried, which keeps outage within 50 %")
            .And.NotContainAny("longer", "loses", "best period");

    [Theory]
    [InlineData(0.025, null, "2s")]
    [InlineData(null, 0.07, "3s")]
    [InlineData(0.005, null, null)]
    public void Limits_on_ground_violation_and_outage_shorten_the_period_or_rule_all_out(
        double? ground,
        double? outage,
        string period
    )
    {
        Recommendation answer = new Recommender(
            Curve([2, 2, 2, 2], 24, 0.005, new Random(1)),
            new Tolerances(0.05, ground, outage)
        ).Recommend();

        answer.Period.Should().Be(period);
        answer.Text.Contains("no period qualifies").Should().Be(period is null);
    }

    [Fact]
    public void It_says_beyond_which_period_nearest_is_as_good()
    {
        CellResult[] cells = Curve([2, 1.9, 1.7, 1.85, 1.8], 24, 0.005, new Random(1));

        Recommendation answer = new Recommender(cells[..4], new Tolerances()) { Nearest = cells[4] }.Recommend();

        answer.BeatsNearestUpTo.Should().Be("2s");
    }

    [Theory]
    [InlineData(new[] { 2, 1.8999, 1.8999, 1.8999, 1.8999, 1.8999 }, 40)]
    [InlineData(new[] { 1.7, 1.95, 2, 1.8999, 1.8999, 1.8999 }, 10)]
    [InlineData(new[] { 2, 2, 2, 2, 1.8999, 1.8999 }, 0)]
    public void Periods_that_lose_just_too_much_against_the_true_peak_are_recommended_at_most_one_time_in_twenty(
        double[] means,
        int leastWrong
    )
    {
        var random = new Random(2);
        bool IsWrong(CellResult chosen) => chosen is not null && means[(int)chosen.Cell.PeriodS() - 1] < 1.9;

        int wrong = Enumerable
            .Range(0, 2000)
            .Count(_ => IsWrong(new PeriodChoice(Curve(means, 10, 0.05, random), new Tolerances()).Chosen));

        // Testing each period at 95 % would be wrong 300 times; 120 allows two standard errors above 5 %.
        wrong.Should().BeInRange(leastWrong, 120);
    }

    [Theory]
    [InlineData(new[] { 1.7, 2, 1.95, 1.8 }, "3s", "2s", null)]
    [InlineData(new[] { 2, 1.95, 1.8, 1.7 }, "2s", "1s", "*a shorter one may be better*")]
    [InlineData(new[] { 1.99, 2, 1.99, 1.98 }, "4s", "2s", "*a longer one may do*")]
    public void Loss_is_measured_against_the_best_period_and_an_edge_is_named(
        double[] means,
        string period,
        string best,
        string edge
    )
    {
        Recommendation answer = new Recommender(Curve(means, 24, 0.005, new Random(1)), new Tolerances()).Recommend();

        (answer.Period, answer.BestPeriod, answer.AtEdge).Should().Be((period, best, edge is not null));
        answer.Text.Should().Match(edge ?? "*best period (2s)*");
    }

    [Theory]
    [InlineData(3)]
    [InlineData(24)]
    public void Intervals_cover_the_true_mean_and_difference_95_times_in_100(int seeds)
    {
        var random = new Random(3);
        CellResult[][] trials = [.. Enumerable.Range(0, 3000).Select(_ => Curve([2, 1.8], seeds, 0.05, random))];
        double Coverage(Func<CellResult[], Estimate> estimate, double truth) =>
            trials.Select(estimate).Average(found => found.Low <= truth && truth <= found.High ? 1.0 : 0);

        Coverage(cells => cells[0].MeanRate, 2).Should().BeApproximately(0.95, 0.013);
        Coverage(cells => cells[1].RateAbove(cells[0]), -0.2).Should().BeApproximately(0.95, 0.013);
    }

    /// <summary>Periods of 1, 2, 3 … s with known means, ground violations of 1, 2, 3 … % and twice that outage. A seed's luck scales all its rates.</summary>
    private static CellResult[] Curve(double[] means, int seeds, double noise, Random random)
    {
        double[] luck = [.. Enumerable.Range(0, seeds).Select(_ => Normal.Sample(random, 1, 0.1))];
        return
        [
            .. means.Select(
                (mean, index) =>
                    new CellResult(
                        new SweepCell(SolverKind.Exact, TriggerKind.Period, $"{index + 1}s", [], 0),
                        [
                            .. luck.Select(factor => new RunSummary
                            {
                                MeanMinUavRate = (mean * factor) + Normal.Sample(random, 0, noise),
                                GroundViolationFraction = 0.01 * (index + 1),
                                OutageFraction = 0.02 * (index + 1),
                            }),
                        ]
                    )
            ),
        ];
    }
}
