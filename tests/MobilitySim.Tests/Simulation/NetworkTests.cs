using System.Reactive.Linq;
using System.Text;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Radio;
using MobilitySim.Reference;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Snapshots;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Simulation;

public sealed class NetworkTests : IDisposable
{
    private const string Origin = "Network:OriginLatitude=47 Network:OriginLongitude=8";
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData(7, 1, "uma", 500, 25)]
    [InlineData(19, 3, "umi", 200, 10)]
    public void Hexagonal_sites_are_evenly_spaced_and_each_sector_gets_its_strongest_users(
        int sites,
        int sectors,
        string propagation,
        double distanceM,
        double heightM
    )
    {
        Network network = Replay
            .Scenario($"Network:HexSites={sites} Network:Sectors={sectors} Radio:Propagation={propagation}")
            .Network;
        Position[] masts = [.. network.StationPlaces.Distinct()];
        var gains = new double[network.Stations.Length];

        (masts.Length, network.Stations.Length, network.GroundUsers.Length)
            .Should()
            .Be((sites, sites * sectors, 4 * sites * sectors));
        masts
            .Should()
            .OnlyContain(mast =>
                mast.Z == heightM && Math.Abs(masts.Where(other => other != mast).Min(mast.DistanceM) - distanceM) < 1e-5
            );
        foreach (GroundUser user in network.GroundUsers)
        {
            network.Ground.Gains(user.Position, gains);
            gains[user.Station].Should().Be(gains.Max());
        }
    }

    [Fact]
    public void A_table_gives_each_station_its_own_values_and_the_defaults_are_stated()
    {
        Scenario scenario = WithSites(
            "Mast;Long;Lat;Height (ft);Azimuth;Downtilt;Antennas\nA;8,0;47,001;100;120;4;16\nB;8,002;47,0;;;;\n",
            "Radio:Propagation=rma"
        );

        scenario
            .Network.Stations.Select(station =>
                (
                    Math.Round(station.Position.X),
                    Math.Round(station.Position.Y),
                    station.Position.Z,
                    station.BearingDeg,
                    station.TiltDeg
                )
            )
            .Should()
            .Equal((0, 111, 30.48, 120, 4), (152, 0, 35, null, 10));
        scenario.Network.AntennaCounts.Should().Equal(16, 8);
        scenario.Notes.Should().ContainMatch("*no height, bearing, tilt, antennas, the defaults apply*");
    }

    [Fact]
    public void Cells_far_from_the_flight_are_left_out_and_those_of_one_mast_merged()
    {
        const string Cells =
            "radio,mcc,cell,lon,lat\nLTE,228,1,8.004,47\nGSM,228,2,8.0041,47\nLTE,228,3,8,46.995\nLTE,262,4,13.2,52.5\n";

        WithSites(Cells, "").Network.Stations.Should().HaveCount(2);
        WithSites(Cells, "Network:MostSites=1")
            .Network.StationPlaces.Should()
            .ContainSingle()
            .Which.X.Should()
            .BeApproximately(308, 5);
        FluentActions
            .Invoking(() => WithSites(Cells, "Network:SiteRadiusM=2"))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("*none of its 4 cells*nearest is 0.3 km*");
    }

    [Fact]
    public void A_smaller_array_gives_what_it_would_in_a_network_of_its_own_size_also_through_a_snapshot()
    {
        Scenario scenario = WithSites(
            "x_m,y_m,antennas\n-200,0,6\n200,0,12\n",
            "Radio:Propagation=umi Csi:ErrorVariance=0.2 Simulation:Duration=0.1 " + Replay.OnTicks
        );
        string json = scenario
            .Watch((_, known) => SnapshotWriter.ToJson(Snapshot.Of(scenario, known.Estimate, known.Flying)))
            .Single();
        Problem problem = SnapshotReader.Read(InputFile.Of("s", Encoding.UTF8.GetBytes(json))).Single().Snapshot.ToProblem();
        var small = new ChannelState(2, 6, 12);
        for (int user = 0; user < 12; user++)
        {
            problem.Uplink.Channel.Gains(user).CopyTo(small.Gains(user));
            problem.Uplink.Channel.Estimate(0, user)[..6].CopyTo(small.Estimate(0, user));
        }

        Solution solution = Solvers.Create(SolverKind.Exact).Solve(problem);

        solution
            .GroundSinr[..4]
            .ShouldMatch(BruteForce.Sinrs(problem.Uplink with { Channel = small }, solution.Association).Ground[..4], 1e-9);
        solution.UavSinr.ShouldMatch(Replay.Collect(scenario.Simulate)[0].Uavs.Select(uav => uav.Sinr), 1e-9);
        solution.Association.Count(station => station == 0).Should().BeLessThanOrEqualTo(2);
    }

    [Fact]
    public void A_link_without_line_of_sight_has_no_steering_part()
    {
        Scenario scenario = Replay.Scenario("Radio:Propagation=umi", Replay.Line(-500, 500, y: 0, durationS: 30, z: 30));

        var links = scenario.Watch(
            (truth, _) =>
                (
                    IsClear: scenario.Network.Air.HasLineOfSight(0, truth.Flying[0].Position),
                    SteadyPower: 1 - truth.ScatteredPowers(12)[0]
                )
        );

        links
            .Select(link => (link.IsClear, Math.Round(link.SteadyPower, 6)))
            .Distinct()
            .Should()
            .BeEquivalentTo([(true, 0.969347), (false, 0)]);
    }

    [Theory]
    [InlineData("exact", "uma")]
    [InlineData("nearest", "umi")]
    [InlineData("bilayer", "uma")]
    [InlineData("predictive", "rma")]
    [InlineData("a3", "umi")]
    [InlineData("exhaustive", "rma")]
    public void Every_solver_works_under_3GPP_propagation_with_height_control(string solver, string propagation)
    {
        List<TickResult> results = Replay.Run(
            $"Optimizer:Solver={solver} Radio:Propagation={propagation} Network:HexSites=1 Network:Sectors=3 Heights:Control=optimize Heights:LowestM=30 Simulation:Duration=6"
        );

        results
            .SelectMany(result => result.Uavs)
            .Should()
            .OnlyContain(uav => uav.RateBpsHz > 0 && uav.RateBpsHz < 10 && uav.Position.Z >= 30);
        results[0].Made[0].Decision.HeightsM.Should().HaveCount(4);
    }

    public void Dispose() => _scratch.Dispose();

    private Scenario WithSites(string table, string settings) =>
        Scenario.Resolve(
            Replay.Layers($"{Origin} {settings}").With("Network:Sites", _scratch.Write("sites.csv", table), "test").Bind()
        );
}
