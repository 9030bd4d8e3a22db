using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Simulation;

public class BorderTests
{
    // Due north of a mast, its sectors at 60° and 300° have equal gains. The first lies to the east.
    [Theory]
    [InlineData("Optimizer:Solver=nearest Radio:Propagation=rma")]
    [InlineData("Optimizer:Solver=nearest Radio:Standard=lte")]
    [InlineData("Optimizer:Solver=exact Radio:Propagation=uma Radio:GroundSinrTarget=1e6")]
    public void A_flight_on_the_border_of_two_sectors_is_served_as_one_just_inside_the_first(string settings)
    {
        int[] Along(double eastM) =>
            Stations($"{settings} Network:HexSites=1 Network:Sectors=3", [new(0, eastM, 100, 120), new(20, eastM, 500, 120)]);

        Along(0).Should().Equal(Along(0.001)).And.NotEqual(Along(-0.001));
    }

    [Fact]
    public void The_handover_rule_without_an_offset_stays_with_the_first_sector_on_their_border()
    {
        const string Eager = "Radio:Standard=lte Optimizer:Solver=a3 Handover:A3OffsetDb=0 Handover:A3TimeToTrigger=0";

        int[] stations = Stations($"{Eager} Network:HexSites=1 Network:Sectors=3", [new(0, 0, 100, 120), new(20, 0, 500, 120)]);

        stations.Should().HaveCount(200).And.OnlyContain(station => station == 0);
    }

    [Fact]
    public void A_ground_user_on_the_border_of_two_sectors_has_the_first()
    {
        const string Mast = "Radio:Propagation=uma Network:HexSites=1 Network:Sectors=3 Network:GroundUsers:0:X=0";

        IEnumerable<int> stations = Enumerable
            .Range(50, 100)
            .Select(northM => Replay.Scenario($"{Mast} Network:GroundUsers:0:Y={northM}").Network.GroundUsers[0].Station);

        stations.Should().OnlyContain(station => station == 0);
    }

    [Fact]
    public void A_flight_midway_between_two_masts_stays_with_the_first()
    {
        const string Masts = "Network:Stations:0:X=0 Network:Stations:0:Y=0 Network:Stations:1:X=300 Network:Stations:1:Y=100";

        int[] stations = Stations($"{Masts} Optimizer:Solver=nearest", [new(0, 250, -250, 120), new(90, 50, 350, 120)]);

        stations.Should().HaveCount(900).And.OnlyContain(station => station == 0);
    }

    private static int[] Stations(string settings, Waypoint[] flight) =>
        [.. Replay.Run($"{settings} Optimizer:Period=100ms", flight).Select(tick => tick.Uavs[0].Station)];
}
