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
            .Decision.Association.Should()
            .Equal(updated[1].Made[0].Decision.Association)
            .And.Equal(updated[2].Uavs.Select(uav => uav.Station));
    }

    [Theory]
    [InlineData("Beams:Design=pzf")]
    [InlineData("Beams:Design=nonrobust Beams:Period=never")]
    [InlineData("Heights:Control=optimize Optimizer:Solver=bilayer")]
    public void The_promise_is_kept_under_any_beams_and_while_climbing(string settings) =>
        Replay
            .Run($"Simulation:Duration=6 {settings}")
            .Where(result => result.Made.Length > 0)
            .Should()
            .OnlyContain(result => Math.Abs(result.MinUavRateBpsHz.Value - result.Made[0].Decision.MinUavRateBpsHz.Value) < 1e-9);
}
