using MathNet.Numerics.Distributions;
using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Tests.Simulation;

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
        Recommendation answer = Recommender.Recommend(
            Curve(means, seeds, noise: 0.005, new Random(1)),
            null,
            new Tolerances(),
            []
        );

        ($"{answer.Verdict}", answer.Period).Should().Be((verdict, period));
    }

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
        Recommendation answer = Recommender.Recommend(
            Curve([2, 2, 2, 2], 24, 0.005, new Random(1)),
            null,
            new Tolerances(0.05, ground, outage),
            []
        );

        answer.Period.Should().Be(period);
        answer.Text.Contains("no period qualifies").Should().Be(period is null);
    }

    [Fact]
    public void It_says_beyond_which_period_nearest_is_as_good()
    {
        CellResult[] cells = Curve([2, 1.9, 1.7, 1.85, 1.8], 24, 0.005, new Random(1));

        Recommendation answer = Recommender.Recommend(cells[..4], cells[4], new Tolerances(), []);

        answer.BeatsNearestUpTo.Should().Be("2s");
        answer.Text.Should().Match("*Beyond 2s it no longer beats nearest*except at 4s.");
    }

    [Fact]
    public void Periods_that_are_all_just_too_lossy_are_wrongly_recommended_at_most_one_time_in_twenty()
    {
        var random = new Random(2);

        int wrong = Enumerable
            .Range(0, 2000)
            .Count(_ =>
                Recommender
                    .Recommend(Curve([2, 1.8999, 1.8999, 1.8999, 1.8999, 1.8999], 10, 0.05, random), null, new Tolerances(), [])
                    .Period != "1s"
            );

        // Testing each period at 95 % would be wrong 300 times; 120 allows two standard errors above 5 %.
        wrong.Should().BeInRange(40, 120);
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
