using MathNet.Numerics.Distributions;
using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Tests.Studies;

public class PeriodSearchTests
{
    private static readonly double[] LadderS = [1, 2, 3, 4, 5, 6, 7, 8];

    [Theory]
    [InlineData(new[] { 2, 2, 2, 2, 2, 2, 1.97, 1.7 }, 7, "widens to longer periods")]
    [InlineData(new[] { 2, 1.97, 1.8, 1.6, 1.4, 1.2, 1, 0.8 }, 2, "widens to shorter ones")]
    [InlineData(new[] { 1, 1.5, 1.9, 2, 1.97, 1.5, 1, 1 }, 5, "has the peak inside")]
    public void The_search_finds_the_answer_wherever_it_lies_on_the_ladder(double[] means, double periodS, string because)
    {
        PeriodCurve curve = Search(means, noise: 0.002, new Random(1));

        curve.PeriodOf(curve.Answer).Should().Be(periodS, because);
        curve.Answer.Runs.Should().HaveCount(6, "a clear answer needs no more seeds");
    }

    [Fact]
    public void Seeds_are_added_while_the_answer_is_close()
    {
        PeriodCurve curve = Search([2, 2, 2, 2, 1.93, 1.5, 1, 1], noise: 0.02, new Random(1));

        curve.Answer.Runs.Length.Should().BeGreaterThan(6);
        curve.PeriodOf(curve.Answer).Should().Be(5);
    }

    [Fact]
    public void Widening_and_stopping_early_keep_the_confidence()
    {
        var random = new Random(2);
        double[] means = [1.8, 1.9, 2, 1.8999, 1.8999, 1.8999, 1.8999, 1.8999];

        PeriodCurve[] curves = [.. Enumerable.Range(0, 1500).Select(_ => Search(means, noise: 0.03, random))];

        curves.Count(curve => curve.Choice.Chosen is not null && curve.PeriodOf(curve.Answer) > 3).Should().BeInRange(1, 75);
    }

    [Fact]
    public void A_period_that_buys_its_rate_with_harm_is_ruled_out()
    {
        PeriodCurve curve = Search([2, 2, 2, 2, 2, 2.5, 2.5, 2.5], noise: 0.002, new Random(1), harmOf: periodS =>
            periodS > 5 ? 0.02 : 0.005
        );

        curve.PeriodOf(curve.Answer).Should().Be(5);
    }

    [Fact]
    public void A_period_is_refused_just_when_the_most_that_it_may_lose_is_over_the_allowance()
    {
        var random = new Random(3);
        PeriodCurve[] curves =
        [
            .. Enumerable.Range(0, 200).Select(_ => Search([2, 2, 2, 1.98, 1.93, 1.9, 1.8, 1], noise: 0.03, random)),
        ];

        curves.Should().Contain(curve => curve.Cells.Any(cell => curve.OutcomeOf(cell) == Outcome.TooCloseToCall));
        curves
            .Should()
            .OnlyContain(curve =>
                curve.Choice.Chosen == curve.Cells.LastOrDefault(cell => curve.Choice.MostLossOf(cell) <= 0.05)
            );
    }

    [Fact]
    public void With_a_need_it_finds_the_longest_period_within_one_point_of_the_best_share()
    {
        double[] shares = [0.97, 0.98, 0.98, 0.975, 0.971, 0.969, 0.95, 0.9];
        CellResult[] Run(double[] periodsS, int seedCount) =>
            Array.ConvertAll(periodsS, periodS => new CellResult(
                new SweepCell(SolverKind.Exact, TriggerKind.Period, $"{periodS}s", [], 0),
                [
                    .. Enumerable.Repeat(
                        new RunSummary { MeanMinUavRate = 1 / periodS, NeedMetFraction = shares[(int)periodS - 1] },
                        seedCount
                    ),
                ]
            ));

        PeriodCurve curve = new PeriodSearch(LadderS, [6], maxLoss: 0.05, Run) { Goal = RateGoal.Need }.Run(1, 3);

        curve.PeriodOf(curve.Answer).Should().Be(5);
    }

    private static PeriodCurve Search(double[] means, double noise, Random random, Func<double, double> harmOf = null)
    {
        double[] luck = [.. Enumerable.Range(0, 24).Select(_ => Normal.Sample(random, 1, 0.1))];
        RunSummary[][] runs = [.. LadderS.Select((periodS, rung) => Array.ConvertAll(luck, factor => new RunSummary
                    {
                        MeanMinUavRate = (means[rung] * factor) + Normal.Sample(random, 0, noise),
                        GroundUserMissFraction = harmOf?.Invoke(periodS),
                        GroundFloorFraction = 0,
                    }))];
        CellResult[] Run(double[] periodsS, int seedCount) =>
            Array.ConvertAll(periodsS, periodS => new CellResult(
                new SweepCell(SolverKind.Exact, TriggerKind.Period, $"{periodS}s", [], 0),
                runs[(int)periodS - 1][..seedCount]
            ));

        return new PeriodSearch(LadderS, [6, 12, 24], maxLoss: 0.05, Run) { HarmBudget = 0.005 }.Run(2, 4);
    }
}
