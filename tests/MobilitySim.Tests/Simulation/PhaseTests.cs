using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Simulation;

public class PhaseTests
{
    private const string EveryFourSeconds = "Optimizer:Solver=nearest Optimizer:Period=4 Simulation:Duration=12";
    private const string SixIn20Seconds =
        "Flight:Files:0=builtin:crowded Flight:SpeedFactor=3 Optimizer:Solver=nearest Simulation:Timing=typical";

    [Fact]
    public void A_run_starts_its_clock_with_the_flight_unless_it_is_asked() =>
        Replay.Run($"{EveryFourSeconds} Simulation:Seed=3").UpdateTimesS().Should().Equal(0, 4, 8);

    [Fact]
    public void Consecutive_seeds_spread_the_second_update_evenly_over_a_period()
    {
        double[][] timesS =
        [
            .. Enumerable
                .Range(501, 16)
                .Select(seed => Replay.Run($"{EveryFourSeconds} Optimizer:Phase=random Simulation:Seed={seed}").UpdateTimesS()),
        ];

        timesS.Should().AllSatisfy(times => times.ShouldBeCloseTo([0, times[1], times[1] + 4, times[1] + 8], 1e-6));
        timesS
            .CountBy(times => (int)times[1])
            .Should()
            .HaveCount(4)
            .And.OnlyContain(quarter => quarter.Value >= 3 && quarter.Value <= 5);
    }

    [Fact]
    public void With_a_phase_no_longer_period_seems_better_than_a_shorter_one()
    {
        MostGainOfWaiting("start").Should().BeGreaterThan(0.03, "this flight must show the fault");
        MostGainOfWaiting("random").Should().BeLessThan(0.03);
    }

    private static double MostGainOfWaiting(string phase)
    {
        double Rate(int periodS, int seed) =>
            Replay
                .Summary($"{SixIn20Seconds} Optimizer:Phase={phase} Optimizer:Period={periodS} Simulation:Seed={seed}")
                .MeanMinUavRate.Value;

        double[] rates =
        [
            .. ((int[])[2, 5, 7, 8, 10, 13]).Select(periodS => Enumerable.Range(1, 16).Average(seed => Rate(periodS, seed))),
        ];
        return Enumerable.Range(1, rates.Length - 1).Max(longer => (rates[longer] / rates[..longer].Min()) - 1);
    }
}
