using MobilitySim.Input;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Formats;

namespace MobilitySim.Tests.Trajectories;

public class FleetTests
{
    [Theory]
    [InlineData(0, 110_574.3, 111_319.5)]
    [InlineData(45, 111_131.8, 78_846.8)]
    [InlineData(-60, 111_412.3, 55_800.0)]
    public void Degrees_have_their_WGS84_lengths(double latitude, double meridianM, double parallelM)
    {
        var frame = new LocalFrame(new GeoPoint(latitude, 20));

        (frame.ToLocal(new GeoPoint(latitude + 0.001, 20)).NorthM * 1000).Should().BeApproximately(meridianM, 0.2);
        (frame.ToLocal(new GeoPoint(latitude, 20.001)).EastM * 1000).Should().BeApproximately(parallelM, 0.2);
    }

    [Theory]
    [InlineData(47, 8)]
    [InlineData(-33, 179.999)]
    [InlineData(89.99, -70)]
    public void The_local_frame_inverts(double latitude, double longitude)
    {
        var frame = new LocalFrame(new GeoPoint(latitude, longitude));

        (double east, double north) = frame.ToLocal(frame.ToGeographic(40_000, -75_000));

        double.Hypot(east - 40_000, north + 75_000).Should().BeLessThan(1e-5);
    }

    [Fact]
    public void A_flight_across_the_180th_meridian_is_centred_there() =>
        Math.Abs(LocalFrame.Around([new(10, 179.999), new(10, -179.999)]).Origin.Longitude).Should().BeApproximately(180, 1e-6);

    [Fact]
    public void Positions_and_distance_are_interpolated_in_time()
    {
        var trajectory = new Trajectory("a", [new(0, 0, 0, 100), new(10, 30, 40, 100), new(12, 30, 40, 110)]);

        trajectory.At(5).Should().Be((new Waypoint(5, 15, 20, 100), 25.0));
        trajectory.At(11).Should().Be((new Waypoint(11, 30, 40, 105), 55.0));
        trajectory.At(99).TravelledM.Should().Be(60);
    }

    [Theory]
    [InlineData("time_s", "5", "25", "Start", 0, 20)]
    [InlineData("time_s", "5", "25", "Start", 3, 23)]
    [InlineData("time", "177700000", "177700030", "Start", 0, 0)]
    [InlineData("time", "177700000", "177700030", "Clock", 0, 30)]
    public void Files_line_up_on_one_clock(
        string header,
        string first,
        string second,
        string alignment,
        double offsetS,
        double expectedS
    )
    {
        TrackFile From(string start) => Tracks.Read($"{header},x_m,y_m,z_m\n{start},0,0,9\n{start}.5,0,0,9\n");

        Trajectory[] fleet = Fleet.Assemble(
            [From(first), From(second)],
            null,
            Enum.Parse<Alignment>(alignment),
            [0, offsetS],
            []
        );

        fleet.Select(uav => (uav.Name, uav.StartS, uav.EndS)).Should().Equal(("0", 0, 0.5), ("1", expectedS, expectedS + 0.5));
    }

    [Fact]
    public void Names_stay_distinct_across_files()
    {
        TrackFile file = Tracks.Read("uav,time_s,x_m,y_m,z_m\na,0,0,0,9\na,1,0,0,9\n");

        Fleet
            .Assemble([file with { Name = "x.csv" }, file, file], null, Alignment.Start, [], [])
            .Select(uav => uav.Name)
            .Should()
            .Equal("x/a", "flight/a/1", "flight/a/2");
    }

    [Fact]
    public void A_single_position_is_no_flight() =>
        FluentActions
            .Invoking(() => Fleet.Assemble([Tracks.Read("time_s,x_m,y_m,z_m\n0,0,0,9\n")], null, Alignment.Start, [], []))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("*two positions*");

    [Theory]
    [InlineData("crossing", 4)]
    [InlineData("diagonal", 4)]
    [InlineData("survey", 2)]
    [InlineData("orbit", 3)]
    [InlineData("delivery", 3)]
    [InlineData("city", 3)]
    public void The_shipped_flights_need_no_cleaning_and_keep_to_drone_speeds(string name, int uavCount)
    {
        TrackFile file = TrackFiles.Read(TrackFile.BuiltInPrefix + name, new ReadOptions());

        file.Warnings.Should().BeEmpty();
        file.Tracks.Should()
            .HaveCount(uavCount)
            .And.OnlyContain(track =>
                track.Fixes.Zip(track.Fixes.Skip(1), (from, to) => track.DistanceM(from, to) / (to.TimeS - from.TimeS)).Max() < 20
            );
    }
}
