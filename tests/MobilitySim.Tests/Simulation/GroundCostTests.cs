using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Simulation;

public class GroundCostTests
{
    private const string Nearest = "Optimizer:Solver=nearest Simulation:Duration=10";
    private const string Loud = $"{Nearest} Radio:Air:TargetReceiveDbm=-80";
    private const string OneUser = "Network:GroundUsers:0:X=0 Network:GroundUsers:0:Y=150";

    [Fact]
    public void The_loss_of_rate_is_against_the_same_run_with_silent_UAVs()
    {
        static double GroundRate(string settings) =>
            Replay.Run($"{settings} {OneUser}").Average(row => Math.Log2(1 + row.Ground.MinSinr.Value));

        double loss = 1 - (GroundRate(Loud) / GroundRate($"{Nearest} Radio:Air:TargetReceiveDbm=-200"));

        loss.Should().BeGreaterThan(0.1);
        Replay.Summary($"{Loud} {OneUser}").GroundRateLoss.Should().BeApproximately(loss, 1e-6);
    }

    [Fact]
    public void The_worst_user_bears_what_the_mean_shares_with_one_who_would_miss_anyway()
    {
        RunSummary run = Replay.Summary($"{Loud} {OneUser} Network:GroundUsers:1:X=90000 Network:GroundUsers:1:Y=0");

        run.GroundHarm.Should().BePositive();
        run.WorstGroundHarm.Should().BeApproximately(2 * run.GroundHarm.Value, 1e-12);
    }

    [Fact]
    public void A_pause_dilutes_the_harm_over_all_ticks_and_not_the_harm_in_flight()
    {
        Waypoint[][] flights = [Replay.Hover(0, 100, toS: 2), Replay.Hover(50, 0, fromS: 8)];

        RunSummary run = Replay.Summary(Loud, flights);
        double shareInFlight = Replay.Run(Loud, flights).Average(row => row.Uavs.Length);

        shareInFlight.Should().BeApproximately(0.4, 0.02);
        run.GroundHarm.Should().BePositive();
        run.GroundHarmInFlight.Should().BeApproximately(run.GroundHarm.Value / shareInFlight, 1e-12);
    }

    [Fact]
    public void Without_ground_users_there_is_no_figure()
    {
        RunSummary run = Replay.Summary($"{Nearest} Network:GroundUsersPerStation=0");

        ((double?[])[run.GroundHarmInFlight, run.GroundRateLoss, run.WorstGroundHarm])
            .Should()
            .OnlyContain(figure => figure == null);
    }
}
