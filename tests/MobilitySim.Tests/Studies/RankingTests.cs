using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Tests.Studies;

/// <summary>The fit and the ranking of candidates, on made-up runs.</summary>
public class RankingTests
{
    private const double Budget = 0.005;

    private static readonly TuningGoal ForNeed = new(Protects: RateGoal.Need);

    [Fact]
    public void The_simplest_within_the_loss_of_the_best_wins() =>
        Outcomes(new TuningGoal(), Runs(0.9), Runs(0.96), Runs(1))
            .Should()
            .Equal(Outcome.LosesTooMuch, Outcome.Recommended, Outcome.NotNeeded);

    [Fact]
    public void One_that_breaks_the_budget_neither_wins_nor_sets_the_standard() =>
        Outcomes(new TuningGoal(), Runs(2, harm: 1.3 * Budget), Runs(1, harm: 1.2 * Budget))
            .Should()
            .Equal(Outcome.HarmsTooMuch, Outcome.Recommended);

    [Fact]
    public void Where_none_keeps_the_budget_the_least_harmful_are_compared() =>
        Outcomes(new TuningGoal(), Runs(2, harm: 9 * Budget), Runs(1, harm: 3 * Budget))
            .Should()
            .Equal(Outcome.HarmsTooMuch, Outcome.Recommended);

    [Fact]
    public void One_that_is_within_the_loss_only_by_luck_is_passed_over() =>
        Outcomes(new TuningGoal(), Runs(0.955, spread: 0.1), Runs(1)).Should().Equal(Outcome.TooCloseToCall, Outcome.Recommended);

    [Fact]
    public void A_difference_under_one_per_cent_is_none() =>
        Outcomes(new TuningGoal(MaxLoss: 0), Runs(0.995), Runs(1)).Should().Equal(Outcome.Recommended, Outcome.NotNeeded);

    [Fact]
    public void The_goal_says_which_rate_is_protected()
    {
        CellResult[] runs = [Runs(1, p05: 0.4), Runs(0.9, p05: 0.5)];

        Outcomes(new TuningGoal(), runs).Should().Equal(Outcome.Recommended, Outcome.LosesTooMuch);
        Outcomes(new TuningGoal(Protects: RateGoal.P05), runs).Should().Equal(Outcome.LosesTooMuch, Outcome.Recommended);
    }

    [Fact]
    public void With_a_need_the_simplest_within_one_point_of_the_best_share_wins_whatever_its_rate() =>
        Outcomes(ForNeed, Runs(3, needMet: 0.979), Runs(1, needMet: 0.981), Runs(2, needMet: 0.99), Runs(9, needMet: 0.876))
            .Should()
            .Equal(Outcome.LosesTooMuch, Outcome.Recommended, Outcome.NotNeeded, Outcome.LosesTooMuch);

    [Fact]
    public void One_that_is_not_usable_gives_way_to_one_that_is() =>
        Outcomes(ForNeed, Runs(1, needMet: 0.897), Runs(1, needMet: 0.903))
            .Should()
            .Equal(Outcome.NotUsable, Outcome.Recommended);

    [Fact]
    public void Where_none_ever_meets_the_need_the_rate_decides() =>
        Outcomes(ForNeed, Runs(0.01, needMet: 0), Runs(1, needMet: 0.002))
            .Should()
            .Equal(Outcome.LosesTooMuch, Outcome.Recommended);

    [Theory]
    [InlineData(0.991, 1, true)]
    [InlineData(0.989, 1, false)]
    [InlineData(1, 2, false)]
    public void A_rule_that_meets_the_need_for_99_per_cent_within_the_budget_cannot_be_beaten(
        double met,
        double budgets,
        bool settles
    ) => new Ranking([Runs(1, harm: budgets * Budget, needMet: met)], ForNeed, Budget).CannotBeBeaten.Should().Be(settles);

    [Theory]
    [InlineData(-17.3, 0.2)]
    [InlineData(1.2, 0.35)]
    [InlineData(14.6, 0.7)]
    public void A_fit_finds_the_level_at_which_the_harm_meets_the_budget(double rightDb, double logHarmPerDb)
    {
        var fit = new BudgetFit(Knob.Of(PowerMode.Balance, new ScenarioSettings()), Budget, startDb: 0);

        while (!fit.IsSettled)
        {
            fit.Learn(Runs(1, harm: Budget * Math.Exp(logHarmPerDb * (fit.KnobDb - rightDb))));
        }

        fit.KnobDb.Should().BeApproximately(rightDb, 0.2);
    }

    private static Outcome[] Outcomes(TuningGoal goal, params CellResult[] runs) =>
        [.. Enumerable.Range(0, runs.Length).Select(new Ranking(runs, goal, Budget).OutcomeOf)];

    private static CellResult Runs(
        double rate,
        double harm = Budget,
        double spread = 0,
        double p05 = 0,
        double? needMet = null
    ) =>
        new(
            new SweepCell(SolverKind.A3, TriggerKind.Period, "1s", [], 0),
            [
                .. Enumerable
                    .Range(0, 8)
                    .Select(seed => new RunSummary
                    {
                        MeanMinUavRate = rate + (seed % 2 == 0 ? spread : -spread),
                        P05MinUavRate = p05,
                        NeedMetFraction = needMet,
                        GroundHarmInFlight = harm,
                    }),
            ]
        );
}
