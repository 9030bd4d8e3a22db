using MobilitySim.Optimization;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Studies;

public class TunedNearestTests
{
    private const long UserTicks = 100_000_000;

    // Made-up rivals: the rate rises by 0.1 a dB, and the harm by a factor of e in 4 dB.
    private static readonly TunedRule Rival = new([
        .. StudyBand
            .Of(new ScenarioSettings())
            .OffsetsDb.Select(offsetDb => Cell(offsetDb, _ => RateAt(offsetDb), HarmAt(offsetDb))),
    ]);

    [Theory]
    [InlineData(1.3, 0.10, "better")]
    [InlineData(-8, -0.07, "worse")]
    [InlineData(12, 0.008, "no difference that matters")]
    public void The_gain_is_over_the_rate_that_nearest_has_at_the_same_harm(double offsetDb, double gain, string words)
    {
        CellResult candidate = Cell(
            offsetDb,
            seed => (RateAt(offsetDb) * (1 + gain)) + (seed % 2 == 0 ? 0.01 : -0.01),
            HarmAt(offsetDb)
        );

        Comparison comparison = Rival.Compare(candidate);

        comparison.OffsetDb.Should().BeApproximately(offsetDb, 1e-3);
        comparison.Gain.Should().BeApproximately(gain, 1e-4);
        StudyWords.AgainstTunedNearest(comparison, 8).Should().Contain($": {words}, ");
    }

    [Fact]
    public void A_small_mean_with_a_wide_interval_shows_no_difference()
    {
        CellResult candidate = Cell(12, seed => RateAt(12) + (seed % 2 == 0 ? 0.3 : -0.3), HarmAt(12));

        StudyWords.AgainstTunedNearest(Rival.Compare(candidate), 8).Should().Contain(": no difference shown, ");
    }

    [Theory]
    [InlineData(25)]
    [InlineData(-20)]
    public void Harm_outside_the_offsets_tried_gets_no_verdict(double offsetDb)
    {
        Comparison comparison = Rival.Compare(Cell(offsetDb, seed => 9 + seed, HarmAt(offsetDb)));

        comparison.Standing.Should().Be(Standing.Unmatched);
        StudyWords.AgainstTunedNearest(comparison, 8).Should().Contain("In 8 of 8 seeds it lies outside");
    }

    [Fact]
    public void Harm_that_is_too_rare_gets_no_verdict()
    {
        var rival = new TunedRule([Cell(0, _ => 1, 0), Cell(10, _ => 2, 0.01)]);

        Comparison comparison = rival.Compare(Cell(0, _ => 1.5, 1.0 / UserTicks));

        comparison.Standing.Should().Be(Standing.Unmatched);
        StudyWords.AgainstTunedNearest(comparison, 8).Should().Contain("too rare to match");
    }

    [Fact]
    public void A_tuning_holds_an_optimiser_that_does_no_harm_against_nearest_at_the_whole_budget()
    {
        // The budget of 0.5 % is reached at 4 ln 5 = 6.4 dB.
        double offsetDb = 4 * Math.Log(5);
        CellResult harmless = Cell(0, seed => (1.1 * RateAt(offsetDb)) + (seed % 2 == 0 ? 0.01 : -0.01), harm: 0);

        Comparison comparison = EqualHarm.Compare(Rival, new ScenarioSettings(), harmless);

        (comparison.Standing, comparison.IsAtGivenPower).Should().Be((Standing.Better, true));
        comparison.OffsetDb.Should().BeApproximately(offsetDb, 0.01);
        comparison.Gain.Should().BeApproximately(0.1, 1e-3);
    }

    [Fact]
    public void Nearest_at_a_power_between_the_offsets_gains_nothing_over_tuned_nearest()
    {
        CellResult Run(double offsetDb) =>
            new(
                new SweepCell(SolverKind.Nearest, TriggerKind.Period, "2s", [], 0) { RivalOffsetDb = offsetDb },
                [
                    .. Enumerable
                        .Range(1, 4)
                        .Select(seed =>
                            Replay.Summary(
                                $"Optimizer:Solver=nearest Simulation:Seed={seed} Radio:Air:TargetReceiveDbm={offsetDb - 110}"
                            )
                        ),
                ]
            );

        Comparison comparison = new TunedRule([Run(4), Run(7)]).Compare(Run(5.5));

        comparison.OffsetDb.Should().BeApproximately(5.5, 0.3);
        comparison.Gain.Should().BeApproximately(0, 0.015);
    }

    [Theory]
    [InlineData("nearest", "")]
    [InlineData("a3", "Radio:Standard=lte")]
    [InlineData("nearest", "Network:GroundUsersPerStation=0")]
    [InlineData("nearest", "Power:Control=optimize Power:Period=20ms")]
    public void No_baseline_gains_anything_over_itself(string solver, string settings)
    {
        Scenario scenario = Replay.Scenario($"Simulation:Duration=3 {settings}");
        Period polling = Period.FromSeconds(0.5);
        var openLoop = Baselines.OpenLoop(scenario, polling, [], Enum.Parse<SolverKind>(solver, ignoreCase: true));
        CellResult[] rivals =
        [
            .. openLoop
                .Concat(Baselines.Feedback(scenario, polling, []))
                .Select(rival => new CellResult(
                    rival.Cell,
                    [.. Enumerable.Range(101, 3).Select(seed => rival.Scenario.WithSeed(seed).Summary())]
                )),
        ];

        TunedRule[] rules = Baselines.Rules(rivals);

        rules.Should().HaveCount(settings.Contains("20ms") ? 3 : 2);
        rules.SelectMany(rule => rule.Rivals.Select(rule.Compare)).Should().OnlyContain(own => Math.Abs(own.Gain) < 1e-9);
    }

    [Fact]
    public void Without_ground_users_a_sweep_still_gives_a_verdict_and_says_that_it_is_at_equal_power()
    {
        using var scratch = new Scratch();

        string said = Tool.Run(
                scratch,
                "sweep --solvers exact --periods 0.5 --duration 3 --seeds 5 --set Network:GroundUsersPerStation=0"
            )
            .Succeeded()
            .Output;

        said.Should().Match("*nearest at equal power, with no ground users to harm (*): worse*").And.NotContain("too rare");
    }

    [Theory]
    [InlineData(new[] { 0, 0, 0, 0, 9 }, 0)]
    [InlineData(new[] { 0, 1, 1, 2, 9 }, 1)]
    [InlineData(new[] { 1, 5, 5, 5, 9 }, 5)]
    [InlineData(new[] { 0, 0, 0, 0, 0 }, 0)]
    public void A_tie_in_the_misses_favours_neither_side(int[] misses, int own)
    {
        var rival = new TunedRule([
            .. misses.Select((count, step) => Cell(3 * step, _ => RateAt(3 * step), (double)count / UserTicks)),
        ]);
        double GainAt(double offsetDb, double gain) =>
            rival.Compare(Cell(offsetDb, _ => (1 + gain) * RateAt(offsetDb), (double)own / UserTicks)).Gain;

        foreach (double offsetDb in (double[])[3, 4, 6, 7.5, 9])
        {
            GainAt(offsetDb, gain: 0).Should().BeApproximately(0, 1e-9);
            GainAt(offsetDb, gain: 0.1).Should().BeApproximately(0.1, 1e-9);
        }
    }

    [Fact]
    public void Where_the_misses_fall_again_the_match_is_the_one_at_about_the_same_power()
    {
        int[] misses = [10, 30, 10, 30];
        var rival = new TunedRule([
            .. misses.Select((count, step) => Cell(3 * step, _ => RateAt(3 * step), (double)count / UserTicks)),
        ]);

        rival.Compare(Cell(1.5, _ => RateAt(1.5), 17.0 / UserTicks)).OffsetDb.Should().BeApproximately(1.5, 0.2);
    }

    private static double RateAt(double offsetDb) => 2 + (0.1 * offsetDb);

    private static double HarmAt(double offsetDb) => 0.001 * Math.Exp(offsetDb / 4);

    private static CellResult Cell(double offsetDb, Func<int, double> rate, double harm) =>
        new(
            new SweepCell(SolverKind.Nearest, TriggerKind.Period, "1s", [], 0) { RivalOffsetDb = offsetDb },
            [
                .. Enumerable
                    .Range(0, 8)
                    .Select(seed => new RunSummary
                    {
                        MeanMinUavRate = rate(seed),
                        GroundUserMissFraction = 0.02 + harm,
                        GroundFloorFraction = 0.02,
                        GroundUserTicks = UserTicks,
                        MeanTxPowerDbm = offsetDb,
                    }),
            ]
        );
}
