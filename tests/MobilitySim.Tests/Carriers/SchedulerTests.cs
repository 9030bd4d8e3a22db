using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Optimization.Local;
using MobilitySim.Radio;
using MobilitySim.Reference;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Carriers;

public class SchedulerTests
{
    private const string VectorNetwork =
        "Radio:Standard=lte Carrier:BandwidthMHz=20 Radio:Propagation=powerlaw Optimizer:Solver=nearest Optimizer:Period=tick "
        + "Network:Stations:0:X=0 Network:Stations:0:Y=0 Network:Stations:0:BearingDeg=0 "
        + "Network:Stations:1:X=900 Network:Stations:1:Y=0 Network:Stations:1:BearingDeg=0 "
        + "Network:Stations:2:X=450 Network:Stations:2:Y=780 Network:Stations:2:BearingDeg=180 "
        + "Network:GroundUsers:0:X=60 Network:GroundUsers:0:Y=80 Network:GroundUsers:1:X=840 Network:GroundUsers:1:Y=90 "
        + "Network:GroundUsers:2:X=500 Network:GroundUsers:2:Y=700";

    private static readonly Waypoint[][] VectorFlights =
    [
        [new(0, -100, 150, 100), new(30, 150, 200, 100)],
        [new(0, 50, 100, 120), new(30, -50, 300, 120)],
        [new(0, 200, 100, 110), new(30, 100, 250, 110)],
        [new(0, 800, 200, 100), new(30, 1000, 150, 100)],
        [new(0, 400, 600, 120), new(30, 550, 550, 120)],
        [new(0, 350, 650, 100), new(30, 500, 500, 100)],
    ];

    [Fact]
    public void Whole_runs_have_the_rates_and_blocks_of_an_independent_model()
    {
        foreach (
            var rows in Places.VectorRows("scheduler-rates.csv").GroupBy(row => (Case: row["case"], Traffic: row["traffic_kbps"]))
        )
        {
            List<TickResult> ticks = Replay.Run(
                $"{VectorNetwork} Carrier:TrafficKbps={rows.Key.Traffic}",
                VectorFlights[..rows.Key.Case.Length]
            );

            foreach ((int uav, Dictionary<string, string> row) in rows.Index())
            {
                string because = $"of {rows.Key}, UAV {row["uav"]}";
                (ticks.Average(tick => tick.Uavs[uav].RateKbps) / row["mean_rate_kbps"].Number())
                    .Should()
                    .BeApproximately(1, 0.03, because);
                ticks
                    .Average(tick => tick.Uavs[uav].HeldBlocks)
                    .Should()
                    .BeApproximately(row["mean_held_blocks"].Number(), 0.3, because);
            }
        }
    }

    [Fact]
    public void The_shares_are_those_of_the_plain_steps_and_no_cell_gives_out_more_than_its_grant()
    {
        (int fullCells, int lightCells) = (0, 0);
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var shape = new RandomProblem(random.Next(1, 6), random.Next(1, 5), GroundPerStation: 1, Uavs: random.Next(1, 14));
            string traffic = seed % 3 == 0 ? "" : $"{random.Next(50, 6000)}";
            string sharing =
                $"Carrier:TrafficKbps={traffic} Carrier:OwnLoad={random.Next(0, 3) * 0.3} Radio:Air:MaxPowerDbm={random.Next(-5, 24)}";
            Uplink uplink = CarrierSolverTests.Draw(shape, seed, sharing).Uplink;
            int[] association = [.. Enumerable.Range(0, shape.Uavs).Select(_ => random.Next(shape.Stations))];

            CellShares shares = uplink.Allocate(association, uplink.TransmitPowersMw(association)).Shares;

            (double Held, double Available)[] plain = PlainScheduler.Blocks(uplink, association);
            association.Select((_, uav) => shares.HeldBlocks(uav)).ShouldBeCloseTo(plain.Select(blocks => blocks.Held), 1e-6);
            association
                .Select((_, uav) => shares.AvailableBlocks(uav))
                .ShouldBeCloseTo(plain.Select(blocks => blocks.Available), 1e-6);
            double room = 1 - uplink.Access.Cells.OwnLoad;
            double[] loads = shares.Loads(association, shape.Stations);
            loads.Max().Should().BeLessThanOrEqualTo(room + 1e-12, "of seed {0}", seed);
            fullCells += loads.Count(load => load > room - 1e-9);
            lightCells += loads.Count(load => load > 0 && load < room / 2);
        }

        Math.Min(fullCells, lightCells).Should().BeGreaterThan(50);
    }

    [Theory]
    [InlineData("Optimizer:Solver=a3 Simulation:Timing=typical")]
    [InlineData("Optimizer:Solver=exact Beams:Period=0.3")]
    [InlineData("Optimizer:Solver=exact Power:Control=optimize")]
    [InlineData("Optimizer:Solver=predictive")]
    [InlineData("Optimizer:Solver=predictive Power:Control=optimize")]
    [InlineData("Optimizer:Solver=bilayer")]
    [InlineData("Optimizer:Solver=nearest Power:Control=guard")]
    public void One_UAV_with_a_whole_grant_gets_what_it_gets_without_a_scheduler(string control)
    {
        for (int seed = 1; seed <= 3; seed++)
        {
            var random = new Random(seed);
            Waypoint[] flight = Replay.Line(random.Next(-300, 0), random.Next(300), random.Next(-150, 150), durationS: 6);
            UavResult[] Rows(string scheduler) =>
                [
                    .. Replay
                        .Run($"Radio:Standard=lte {control} Simulation:Seed={seed} Carrier:Scheduler={scheduler}", flight)
                        .Select(tick => tick.Uavs[0]),
                ];

            (UavResult[] fair, UavResult[] none) = (Rows("fair"), Rows("none"));

            none.Should().OnlyContain(row => row.Blocks == 45 || row.IsSilent);
            fair.Select(row => (row.Station, row.Blocks)).Should().Equal(none.Select(row => (row.Station, row.Blocks)));
            fair.Select(row => row.RateKbps).ShouldBeCloseTo(none.Select(row => row.RateKbps), 0.01);
            fair.Select(row => row.TransmitPowerMw).ShouldBeCloseTo(none.Select(row => row.TransmitPowerMw), 1e-5);
        }
    }

    [Theory]
    [InlineData("", 0.001)]
    [InlineData("", 0.05)]
    [InlineData("Carrier:TrafficKbps=1500", 0.001)]
    public void The_search_comes_close_to_trying_every_association(string sharing, double groundTarget)
    {
        List<(double Found, double Nearest)> sharesOfBest = [];
        for (int seed = 0; seed < 60; seed++)
        {
            var shape = new RandomProblem(Stations: 4, Antennas: 2, GroundPerStation: 1, Uavs: 5)
            {
                GroundSinrTarget = groundTarget,
            };
            Problem problem = CarrierSolverTests.Draw(shape, seed, sharing);

            Solution found = Solvers.Create(SolverKind.Exact).Solve(problem);

            found.ProvenOptimal.Should().BeFalse();
            double best = LeastKbps(problem, Solvers.Create(SolverKind.Exhaustive).Solve(problem));
            if (best > 0)
            {
                sharesOfBest.Add(
                    (
                        LeastKbps(problem, found) / best,
                        LeastKbps(problem, Solvers.Create(SolverKind.Nearest).Solve(problem)) / best
                    )
                );
            }
        }

        sharesOfBest.Should().HaveCountGreaterThan(40);
        sharesOfBest.Average(share => share.Found).Should().BeInRange(0.97, 1.01);
        sharesOfBest.Average(share => share.Nearest).Should().BeLessThan(0.95, "these cases must leave something to search for");
    }

    [Theory]
    [InlineData("")]
    [InlineData("Carrier:Scheduler=none Radio:GroundSinrTarget=100")]
    public void No_update_of_a_large_fleet_runs_through_the_pass_budget(string settings)
    {
        var random = new Random(1);
        Waypoint[][] flights =
        [
            .. Enumerable.Range(0, 120).Select(_ => Replay.Hover(random.Next(-900, 900), random.Next(-900, 900), toS: 0.2)),
        ];
        Scenario scenario = Replay.Scenario(
            $"Radio:Standard=nr Network:HexSites=19 Network:Sectors=3 Optimizer:Period=0.1 {settings}",
            flights
        );

        Solution[] solutions =
        [
            .. Replay.Collect(scenario.Simulate).SelectMany(tick => tick.Made).Select(update => update.Solution),
        ];

        solutions.Should().HaveCount(2).And.OnlyContain(solution => solution.Passes <= BalancingSolver.MostAssociations);
    }

    [Theory]
    [InlineData("Optimizer:Solver=exact")]
    [InlineData("Optimizer:Solver=predictive")]
    [InlineData("Optimizer:Solver=predictive Power:Control=optimize")]
    [InlineData("Optimizer:Solver=bilayer")]
    public void An_optimiser_moves_UAVs_out_of_a_crowded_cell(string control)
    {
        const string TwoCells =
            "Radio:Standard=lte Radio:Propagation=powerlaw Network:Antennas=8 Network:GroundUsersPerStation=0 "
            + "Network:Stations:0:X=-200 Network:Stations:0:Y=0 Network:Stations:1:X=200 Network:Stations:1:Y=0";
        Waypoint[][] flights =
        [
            .. Enumerable.Range(0, 4).Select(uav => Replay.Hover(-20 - (5 * uav), -150 + (100 * uav), toS: 1)),
        ];

        List<TickResult> crowded = Replay.Run($"{TwoCells} Optimizer:Solver=nearest", flights);
        List<TickResult> balanced = Replay.Run($"{TwoCells} {control}", flights);

        crowded[^1].Uavs.Should().OnlyContain(uav => uav.Station == 0);
        balanced[^1].Uavs.Count(uav => uav.Station == 0).Should().Be(2);
        balanced[^1].MinUavKbps.Should().BeGreaterThan(1.2 * crowded[^1].MinUavKbps.Value);
    }

    [Fact]
    public void The_balance_rule_helps_a_crowded_cell_and_keeps_a_lone_UAV_on_the_air()
    {
        const string TwoCells =
            "Radio:Standard=lte Radio:Propagation=powerlaw Optimizer:Solver=a3 Network:GroundUsersPerStation=0 Carrier:P0Dbm=-95 "
            + "Network:Stations:0:X=-200 Network:Stations:0:Y=0 Network:Stations:1:X=200 Network:Stations:1:Y=0";
        Waypoint[][] flights =
        [
            Replay.Hover(120, 0),
            .. Enumerable.Range(0, 12).Select(uav => Replay.Hover(-120, (10 * uav) - 60)),
        ];

        RunSummary open = Replay.Summary(TwoCells, flights);
        RunSummary balanced = Replay.Summary($"{TwoCells} Power:Control=balance", flights);

        balanced.MeanMinUavKbps.Should().BeGreaterThan(1.05 * open.MeanMinUavKbps.Value);
        balanced.OutageFraction.Should().Be(0);
    }

    [Fact]
    public void A_controller_sees_the_loads_that_the_rows_hold()
    {
        List<(TimeSpan Time, IReadOnlyList<double> Loads)> seen = [];
        const string Light = "Radio:Standard=lte Carrier:TrafficKbps=500 Carrier:OwnLoad=0.2 Optimizer:Period=1";
        Scenario scenario = Replay.Scenario(
            Light,
            Replay.Hover(0, 100, toS: 3),
            Replay.Hover(30, 120, toS: 3),
            Replay.Hover(-150, -90, toS: 3)
        );

        List<TickResult> ticks = Replay.Collect(scheduler =>
            scenario.Simulate(scheduler, new() { Controller = () => new LoadWatcher(seen) })
        );

        seen.Should().HaveCount(3);
        foreach ((TimeSpan time, IReadOnlyList<double> loads) in seen[1..])
        {
            UavResult[] rows = ticks.Single(tick => tick.Tick.Time == time).Uavs;
            loads.ShouldBeCloseTo(
                loads.Select((_, station) => rows.Where(row => row.Station == station).Sum(row => row.HeldBlocks.Value) / 45),
                1e-9
            );
            loads.Max().Should().BeInRange(0.01, 0.5);
        }
    }

    /// <summary>By the plain equations.</summary>
    private static double LeastKbps(Problem problem, Solution solution)
    {
        Uplink uplink = problem.Uplink;
        IEnumerable<double> sinrs = PlainCarrier.Sinrs(uplink, solution.Association).Skip(uplink.GroundCount);
        return sinrs
            .Zip(PlainScheduler.Blocks(uplink, solution.Association), (sinr, blocks) =>
                180 * blocks.Available * uplink.Rate.RateBpsHz(sinr)
            )
            .Min();
    }

    private sealed class LoadWatcher(List<(TimeSpan, IReadOnlyList<double>)> seen) : IController
    {
        public Decision Decide(Observation observation)
        {
            seen.Add((observation.Time, observation.StationLoads()));
            return new Decision { Stations = [0, 0, 1] };
        }
    }
}
