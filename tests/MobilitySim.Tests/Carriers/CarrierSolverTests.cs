using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;
using MobilitySim.Reference;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Carriers;

/// <summary>The kernel and the solvers on a carrier, against a plain second implementation.</summary>
public class CarrierSolverTests
{
    [Theory]
    [InlineData(3, 2, 1, 4)]
    [InlineData(11, 4, 1, 6)]
    [InlineData(5, 2, 3, 2)]
    [InlineData(2, 1, 0, 2)]
    public void The_kernel_gives_the_SINRs_of_the_plain_equations(int stations, int antennas, int groundPerStation, int uavs)
    {
        var kernel = new VectorKernel();
        string[] sharings = ["Carrier:Scheduler=none", "", "Carrier:TrafficKbps=1500 Carrier:OwnLoad=0.2"];
        for (int seed = 0; seed < 9; seed++)
        {
            var shape = new RandomProblem(stations, antennas, groundPerStation, uavs) { StaleVariance = 0.1 };
            Uplink uplink = Draw(shape, seed, sharings[seed / 3]).Uplink;
            kernel.Load(uplink);
            var random = new Random(seed);
            for (int turn = 0; turn < 3; turn++)
            {
                int[] association = [.. Enumerable.Range(0, uavs).Select(_ => random.Next(stations))];
                kernel.Factor(uplink.TransmitPowersMw(association).AsSpan(uplink.GroundCount), association);

                uplink
                    .GroundStations.Concat(association)
                    .Select(kernel.Sinr)
                    .ShouldMatch(PlainCarrier.Sinrs(uplink, association), 1e-8);
            }
        }
    }

    /// <summary>The targets run from one that hardly binds to one that few associations meet.</summary>
    [Theory]
    [InlineData(2, 0.001)]
    [InlineData(2, 0.02)]
    [InlineData(4, 0.3)]
    [InlineData(4, 1)]
    public void Exact_equals_exhaustive(int antennas, double groundTarget)
    {
        int feasible = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            Problem problem = Draw(new RandomProblem(4, antennas, 1, Uavs: 5) { GroundSinrTarget = groundTarget }, seed);

            Solution exact = Solvers.Create(SolverKind.Exact).Solve(problem);
            Solution exhaustive = Solvers.Create(SolverKind.Exhaustive).Solve(problem);

            exact.Feasible.Should().Be(exhaustive.Feasible, "of seed {0}", seed);
            exact.UavSinr.Min().Should().BeApproximately(exhaustive.UavSinr.Min(), 1e-9, "of seed {0}", seed);
            feasible += exact.Feasible ? 1 : 0;
        }

        feasible.Should().BeGreaterThan(10);
    }

    [Fact]
    public void Exact_finds_the_best_of_the_plain_equations()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            Problem problem = Draw(new RandomProblem(3, 4, 1, Uavs: 4) { GroundSinrTarget = 0.5 }, seed);

            Solution exact = Solvers.Create(SolverKind.Exact).Solve(problem);

            (exact.Feasible ? exact.UavSinr.Min() : -1).Should().BeApproximately(PlainCarrier.BestLeastSinr(problem) ?? -1, 1e-7);
        }
    }

    [Theory]
    [InlineData("Optimizer:Solver=exact")]
    [InlineData("Optimizer:Solver=exact Handover:LeastGain=1")]
    [InlineData("Optimizer:Solver=exact Power:Control=optimize")]
    [InlineData("Optimizer:Solver=predictive")]
    [InlineData("Optimizer:Solver=predictive Power:Control=optimize")]
    [InlineData("Optimizer:Solver=bilayer")]
    public void A_solver_chooses_only_stations_whose_downlink_holds(string control)
    {
        Scenario scenario = Replay.Scenario($"Radio:Standard=nr Carrier:Load=1 Flight:SpeedFactor=3 {control}");

        Update[] updates = [.. Replay.Collect(scenario.Simulate).SelectMany(tick => tick.Made)];

        updates.Should().HaveCount(10);
        foreach (Update update in updates)
        {
            foreach ((int uav, int station) in update.Uavs.Zip(update.Solution.Association))
            {
                var gains = new double[3];
                scenario.Network.Air.Gains(scenario.Plan.StateOf(uav, update.Time).Position, gains);
                PlainCarrier.Holding(scenario.Band.Downlink, gains).Should().Contain(station);
            }
        }
    }

    [Theory]
    [InlineData("Power:Control=optimize Power:Trim=0.1")]
    [InlineData("Power:Control=optimize Power:Period=0.5 Optimizer:Solver=a3")]
    [InlineData("Power:Control=balance Power:MeanLevelDb=15")]
    [InlineData("Power:Control=guard")]
    [InlineData("Heights:Control=optimize Beams:Design=pzf")]
    public void Chosen_powers_stay_within_what_a_UAV_can_send(string control)
    {
        List<TickResult> ticks = Replay.Run($"Radio:Standard=lte Flight:SpeedFactor=6 {control}");

        ticks
            .SelectMany(tick => tick.Uavs)
            .Where(uav => !uav.IsSilent)
            .Select(uav => Decibels.FromLinear(uav.TransmitPowerMw))
            .Should()
            .OnlyContain(powerDbm => powerDbm >= -40.0001 && powerDbm <= 23.0001);
        ticks.Average(tick => tick.MinUavKbps).Should().BeGreaterThan(100);
    }

    [Fact]
    public void A_cells_own_ground_user_and_its_UAVs_do_not_hear_each_other()
    {
        const string OneCell = "Radio:Standard=lte Network:Stations:0:X=0 Network:Stations:0:Y=0";
        Waypoint[][] flights = [Replay.Hover(80, 0, toS: 1), Replay.Hover(-80, 30, toS: 1)];

        RunSummary shared = Replay.Summary(OneCell, flights);
        RunSummary alone = Replay.Summary($"{OneCell} Network:GroundUsersPerStation=0", flights);

        shared.MeanMinUavKbps.Should().BeApproximately(alone.MeanMinUavKbps, 1e-6);
        shared.GroundRateLoss.Should().BeApproximately(0, 1e-9);
    }

    internal static Problem Draw(RandomProblem kind, int seed, string sharing = "Carrier:Scheduler=none")
    {
        Problem narrow = kind.Draw(seed);
        ScenarioSettings settings = Replay.Layers($"Radio:Standard=lte Carrier:P0Dbm=-95 {sharing}").Bind();
        return narrow with { Uplink = narrow.Uplink.OnCarrier(settings) };
    }
}
