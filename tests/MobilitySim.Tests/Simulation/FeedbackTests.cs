using MobilitySim.Radio;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Simulation;

public class FeedbackTests
{
    private const string Nearest = "Optimizer:Solver=nearest Simulation:Duration=6";

    [Fact]
    public void Balance_moves_each_level_by_a_share_of_its_distance_from_the_mean_SINR()
    {
        Turn[] turns = Turns("Power:Control=balance Power:MeanLevelDb=-4", periodMs: 100);

        turns[0].LevelsDb.ShouldBeCloseTo([-4, -4, -4, -4], 1e-9);
        foreach ((Turn turn, Turn next) in turns.Zip(turns[1..]))
        {
            double meanDb = turn.SinrDb.Average();
            next.LevelsDb.ShouldBeCloseTo(
                turn.LevelsDb.Zip(turn.SinrDb, (levelDb, sinrDb) => levelDb + (0.3 * (meanDb - sinrDb))),
                1e-6
            );
        }
    }

    [Theory]
    [InlineData(2, 1.6)]
    [InlineData(10, 1.4)]
    [InlineData(50, 1)]
    public void Guard_also_follows_the_worst_ground_user_and_keeps_the_control_link(int periodMs, double groundGain)
    {
        const double MarginDb = 6;
        Turn[] turns = Turns($"Power:Control=guard Power:GuardMarginDb={MarginDb} Power:MostBoostDb=3", periodMs);
        double StepDb(Turn turn, double sinrDb) =>
            Math.Max((0.5 * (turn.SinrDb.Average() - sinrDb)) + (groundGain * (turn.WorstGroundDb - MarginDb)), -2 - sinrDb);

        foreach ((Turn turn, Turn next) in turns.Zip(turns[1..]))
        {
            next.LevelsDb.ShouldBeCloseTo(
                turn.LevelsDb.Zip(turn.SinrDb, (levelDb, sinrDb) => Math.Clamp(levelDb + StepDb(turn, sinrDb), -30, 3)),
                1e-6
            );
        }
    }

    [Theory]
    [InlineData("Power:Control=balance")]
    [InlineData("Power:Control=guard")]
    [InlineData("Power:Control=optimize Power:Trim=100ms")]
    public void The_tick_changes_no_figure_by_more_than_sampling_does(string rule)
    {
        double Rate(string tick) =>
            Replay.Summary($"{Nearest} {rule} Simulation:Timing=typical Simulation:Tick={tick}").MeanMinUavRate.Value;

        double fine = Rate("2ms");

        Rate("13ms").Should().BeApproximately(fine, 0.03 * fine);
    }

    [Fact]
    public void A_lone_UAV_under_balance_stays_at_the_mean_level()
    {
        Waypoint[] flight = Replay.Line(-150, 150, 40, 6);

        RunSummary balanced = Replay.Summary($"{Nearest} Power:Control=balance Power:MeanLevelDb=5", flight);
        RunSummary raised = Replay.Summary($"{Nearest} Radio:Air:TargetReceiveDbm=-105", flight);

        balanced.MeanMinUavRate.Should().BeApproximately(raised.MeanMinUavRate.Value, 1e-9);
    }

    [Fact]
    public void A_trim_keeps_the_mean_of_the_planned_levels_and_raises_the_least_rate()
    {
        const string Planned =
            "Power:Control=optimize Optimizer:Solver=predictive Optimizer:Period=never Flight:Files:0=builtin:crowded";

        RunSummary held = Replay.Summary($"{Planned} Simulation:Duration=20");
        RunSummary trimmed = Replay.Summary($"{Planned} Simulation:Duration=20 Power:Trim=100ms");

        trimmed.MeanTxPowerDbm.Should().BeApproximately(held.MeanTxPowerDbm.Value, 0.01);
        trimmed.MeanMinUavRate.Should().BeGreaterThan(held.MeanMinUavRate.Value);
    }

    /// <summary>
    /// Each row is scored at a turn, whose levels take effect at the next. So the rows show all that the rule sees.
    /// </summary>
    private static Turn[] Turns(string rule, int periodMs)
    {
        string common =
            $"Optimizer:Solver=nearest Optimizer:Period=tick Simulation:Tick={periodMs}ms Simulation:Duration={60 * periodMs}ms";
        List<TickResult> steered = Replay.RunOnTicks($"{common} {rule} Power:Period={periodMs}ms Power:Latency={periodMs}ms");
        List<TickResult> open = Replay.RunOnTicks(common);
        double targetDb = Decibels.FromLinear(Replay.Scenario(common).Settings.Radio.GroundSinrTarget);
        return
        [
            .. steered.Zip(open, (row, openRow) =>
                new Turn(
                    [
                        .. row.Uavs.Zip(openRow.Uavs, (uav, openUav) =>
                            Decibels.FromLinear(uav.TransmitPowerMw / openUav.TransmitPowerMw)
                        ),
                    ],
                    [.. row.Uavs.Select(uav => Decibels.FromLinear(uav.Sinr))],
                    Decibels.FromLinear(row.Ground.MinSinr.Value) - targetDb
                )
            ),
        ];
    }

    private sealed record Turn(double[] LevelsDb, double[] SinrDb, double WorstGroundDb);
}
