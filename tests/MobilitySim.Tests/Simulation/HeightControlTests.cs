using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Control.Planning;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Simulation;

public class HeightControlTests
{
    [Fact]
    public void A_UAV_descends_at_the_climb_rate_after_the_latency_and_is_scored_where_it_is()
    {
        const string Settings = "Optimizer:Solver=nearest Radio:Fading=frozen Optimizer:Latency=0.5 Optimizer:Period=never";
        Waypoint[] other = Replay.Hover(-60, -50);
        List<TickResult> results = Replay.Run(
            $"{Settings} Heights:Control=optimize Heights:ClimbRateMps=4 Radio:GroundSinrTarget=0",
            Replay.Hover(20, 150, z: 120),
            other
        );
        List<TickResult> flownSo = Replay.Run(
            Settings,
            [new(0, 20, 150, 120), new(0.5, 20, 150, 120), new(5.5, 20, 150, 100), new(10, 20, 150, 100)],
            other
        );

        results
            .Select(result => result.Uavs[0].Position.Z)
            .ShouldMatch(flownSo.Select(result => result.Uavs[0].Position.Z), 1e-12);
        results.Select(result => result.Uavs[0].Sinr).ShouldMatch(flownSo.Select(result => result.Uavs[0].Sinr), 1e-9);
    }

    [Fact]
    public void Optimised_heights_gain_on_the_default_flight_and_a_low_flight_may_keep_to_its_plan()
    {
        double Gain(int seed, string flight) =>
            Replay.Summary($"{flight} Simulation:Seed={seed} Heights:Control=optimize").MeanMinUavRate.Value
            - Replay.Summary($"{flight} Simulation:Seed={seed}").MeanMinUavRate.Value;

        Enumerable.Range(1, 6).Average(seed => Gain(seed, "")).Should().BePositive();
        Replay
            .Run("Heights:Control=optimize Optimizer:Solver=nearest", Replay.Hover(0, 180, z: 40))
            .Should()
            .OnlyContain(result => result.Uavs[0].Position.Z == 40);
    }

    [Fact]
    public void A_range_that_the_user_sets_binds_every_UAV() =>
        Replay
            .Run("Heights:Control=optimize Heights:LowestM=150 Simulation:Duration=20")[^1]
            .Uavs.Should()
            .OnlyContain(uav => uav.Position.Z >= 150);

    [Theory]
    [InlineData("spread", false)]
    [InlineData("instant", true)]
    public void Only_format_1_knows_the_shadowing_of_heights_not_yet_flown(string scoring, bool knows)
    {
        Scenario scenario = Replay.Scenario(
            $"Radio:Propagation=uma Simulation:Duration=0.1 Simulation:Scoring={scoring}",
            Replay.Hover(0, 0, z: 120)
        );
        Knowledge known = scenario.Watch((_, known) => known).Single();
        HeightFreedom freedom = new HeightPlanner(
            scenario.Settings.Heights,
            scenario.Network.StationPlaces,
            2,
            trials: null
        ).FreedomOf(known);
        bool IsTrueAt(double heightM)
        {
            double[] expected = new double[3],
                truth = new double[3];
            freedom.Gains(0, heightM, expected);
            scenario.Network.Air.Gains(new Position(0, 0, heightM), truth);
            return expected.SequenceEqual(truth);
        }

        (IsTrueAt(120), IsTrueAt(250)).Should().Be((true, knows));
    }

    [Fact]
    public void Heights_stay_as_flown_by_default() =>
        Replay
            .Run("")
            .Should()
            .OnlyContain(result => result.Uavs.Select(uav => uav.Position.Z).SequenceEqual(new double[] { 100, 110, 120, 130 }));

    [Fact]
    public void Heights_have_a_period_of_their_own_which_leaves_the_association_alone()
    {
        List<TickResult> updated = Replay
            .Run("Heights:Control=optimize Heights:Period=3 Simulation:Duration=7")
            .FindAll(result => result.Made.Length > 0);

        updated
            .Select(result => (result.Tick.Time.TotalSeconds, result.Made[0].Cause, result.Made[0].Decision.HeightsM is not null))
            .Should()
            .Equal(
                (0, UpdateCause.Start, true),
                (2, UpdateCause.Period, false),
                (3, UpdateCause.Heights, true),
                (4, UpdateCause.Period, false),
                (6, UpdateCause.Period, true)
            );
        updated[2]
            .Made[0]
            .Solution.Association.Should()
            .Equal(updated[1].Made[0].Solution.Association)
            .And.Equal(updated[2].Uavs.Select(uav => uav.Station));
    }

    [Theory]
    [InlineData("Beams:Design=pzf")]
    [InlineData("Beams:Design=nonrobust Beams:Period=never")]
    [InlineData("Heights:Control=optimize Optimizer:Solver=bilayer")]
    public void The_promise_is_kept_under_any_beams_and_while_climbing(string settings) =>
        Replay
            .RunOnTicks($"Simulation:Duration=6 {settings}")
            .Where(result => result.Made.Length > 0)
            .Should()
            .OnlyContain(result => Math.Abs(result.MinUavRateBpsHz.Value - result.Made[0].Solution.MinUavRateBpsHz.Value) < 1e-9);
}
