using System.Numerics;
using System.Reactive.Linq;
using MathNet.Numerics;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Simulation;

public class CsiTrackerTests
{
    [Fact]
    public void Ages_restart_at_each_sounding_and_when_a_UAV_starts()
    {
        List<TickResult> results = Replay.RunOnTicks(
            "Csi:Period=0.4 Simulation:Duration=0.7",
            Replay.Hover(0, 0),
            Replay.Hover(50, 0, fromS: 0.2)
        );

        results.Select(result => result.Uavs[0].CsiAge.TotalMilliseconds).Should().Equal(0, 100, 200, 300, 0, 100, 200);
        results.Skip(2).Select(result => result.Uavs[1].CsiAge.TotalMilliseconds).Should().Equal(0, 100, 0, 100, 200);
    }

    [Theory]
    [InlineData("Radio:Fading=rician Radio:RicianKDb=0")]
    [InlineData("Radio:Fading=nakagami")]
    public void The_stale_variance_is_the_power_of_the_real_ageing_error(string fading)
    {
        // Distant stations keep the line of sight still, so that only the scatter ages.
        Scenario scenario = Replay.Scenario(
            $"{fading} Network:Antennas=128 Network:GroundUsersPerStation=0 Simulation:Tick=2ms Csi:Period=10ms Simulation:Duration=2 Optimizer:Period=never",
            Replay.Line(1e6, 1e6 + 20, y: 0, durationS: 2)
        );

        var errors = scenario.Watch(
            (truth, known) =>
                (
                    Age: known.Time.Milliseconds % 10,
                    Claimed: known.Estimate.Channel.StaleVariances(0)[0],
                    Real: truth
                        .Channel.Estimates(0)
                        .ToArray()
                        .Zip(known.Estimate.Channel.Estimates(0).ToArray(), Complex.Subtract)
                        .Average(ComplexSpans.Power)
                )
        );

        foreach (var age in errors.GroupBy(error => error.Age))
        {
            age.Average(error => error.Real).Should().BeApproximately(age.First().Claimed, 0.03 * age.First().Claimed);
            (age.First().Claimed > 0).Should().Be(age.Key > 0);
        }
    }

    [Theory]
    [InlineData("powerlaw")]
    [InlineData("umi")]
    public void The_claimed_error_is_within_a_quarter_of_the_true_one_on_the_default_flight(string propagation)
    {
        var errors = Replay
            .Scenario($"Csi:Period=2.1 Radio:Propagation={propagation}")
            .Watch(
                (truth, known) =>
                    (
                        Age: (int)Math.Round(known.Time.TotalSeconds * 10) % 21,
                        Claimed: Enumerable
                            .Range(12, 4)
                            .Average(user => known.Estimate.Channel.StaleVariances(user).ToArray().Average()),
                        Real: Enumerable
                            .Range(12, 4)
                            .Average(user =>
                                truth
                                    .Channel.Estimates(user)
                                    .ToArray()
                                    .Zip(known.Estimate.Channel.Estimates(user).ToArray(), Complex.Subtract)
                                    .Average(ComplexSpans.Power)
                            )
                    )
            );

        double[] ratios =
        [
            .. errors
                .Where(error => error.Age > 0)
                .GroupBy(error => error.Age)
                .Select(age => age.Sum(error => error.Claimed) / age.Sum(error => error.Real)),
        ];

        ratios.Should().HaveCount(20).And.OnlyContain(ratio => ratio > 0.75 && ratio < 1.25);
    }

    [Fact]
    public void A_ground_users_estimate_shrinks_by_the_Bessel_function_of_its_Doppler_shift()
    {
        Scenario scenario = Replay.Scenario("Simulation:Tick=30ms Csi:Period=never Simulation:Duration=60ms");
        double correlation = SpecialFunctions.BesselJ(0, Math.Tau * (3 / 3.6 * 2e9 / 299_792_458) * 0.03);

        var held = scenario.Watch(
            (_, known) => (Entry: known.Estimate.Channel.Estimates(0)[5], Variance: known.Estimate.Channel.StaleVariances(0)[0])
        );

        (held[1].Entry - (correlation * held[0].Entry)).Magnitude.Should().BeLessThan(1e-12);
        held[1].Variance.Should().BeApproximately(1 - (correlation * correlation), 1e-12);
    }

    [Fact]
    public void A_frozen_channel_does_not_age() =>
        Replay
            .Run("Radio:Fading=frozen Csi:Period=never")
            .Select(result => result.MinUavRateBpsHz.Value)
            .ShouldMatch(Replay.Run("Radio:Fading=frozen").Select(result => result.MinUavRateBpsHz.Value), 1e-12);
}
