using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Cleaning;

namespace MobilitySim.Tests.Trajectories;

public class CleaningTests
{
    [Fact]
    public void Zero_zero_is_no_fix_in_degrees_but_a_place_in_metres()
    {
        TrackFile degrees = Tracks.Read("time_s,lat,lon,alt_m\n0,0,0,0\n1,0,0,0\n2,47,8,5\n3,47,8,6\n");

        degrees.Fixes().Should().Equal((0, 8, 47, 5), (1, 8, 47, 6));
        degrees.Warnings.Should().Equal("dropped 2 positions with no fix");
        Tracks.Read("time_s,x_m,y_m,z_m\n0,0,0,0\n1,0,0,5\n").Fixes().Should().HaveCount(2);
    }

    [Theory]
    [InlineData(new[] { 0, 1, 1, 2.0 }, new[] { 0, 1, 3.0 }, "*1 position with a repeated time*")]
    [InlineData(new[] { 0, 2, 1, 3.0 }, new[] { 0, 1, 3.0 }, "*1 position whose time runs backwards")]
    [InlineData(new[] { 0, 1, 9e6, 2, 3 }, new[] { 0, 1, 3, 4.0 }, "*1 position whose time is far from*")]
    [InlineData(new[] { 9e6, 1, 2, 3 }, new[] { 1, 2, 3.0 }, "*1 position whose time is far from*")]
    [InlineData(new[] { 0, 1, 2, 9e6 }, new[] { 0, 1, 2.0 }, "*1 position whose time is far from*")]
    [InlineData(new[] { 7, 7, 7.0 }, new[] { 0, 1, 2.0 }, "*never advance*")]
    [InlineData(new[] { 0, 1, 2, 60, 61.0 }, new[] { 0, 1, 2, 3, 4.0 }, "1 gap in the record, up to 58 s*")]
    public void Bad_times_follow_a_stated_rule(double[] timesS, double[] keptIndices, string warning)
    {
        TrackFile file = Clean([.. timesS.Select((timeS, index) => new Fix(timeS, index, 0, 9))]);

        file.Tracks.Single().Fixes.Select(fix => fix.East).Should().Equal(keptIndices);
        file.Warnings.Should().ContainMatch(warning);
    }

    [Fact]
    public void A_reboot_splits_the_log_instead_of_shuffling_it()
    {
        TrackFile file = Clean([.. new[] { 100, 101, 102, 20, 21 }.Select((timeS, index) => new Fix(timeS, index, 0, 9))]);

        file.Tracks.Select(track => string.Join(' ', track.Fixes.Select(fix => $"{fix.TimeS}:{fix.East}")))
            .Should()
            .Equal("100:0 101:1 102:2", "103:3 104:4");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    [InlineData(8)]
    public void An_impossible_jump_is_dropped_wherever_it_is(int at)
    {
        TrackFile file = Clean([
            .. Enumerable.Range(0, 10).Select(index => new Fix(index, index == at || index == at + 1 ? 11_000 : index, 0, 9)),
        ]);

        file.Tracks[0].Fixes.Should().HaveCount(8).And.OnlyContain(fix => fix.East < 10);
        file.Warnings.Should().ContainMatch("dropped 2 positions that would take more than 350 m/s*");
    }

    [Theory]
    [InlineData(null, null, 0, "*above sea level, and the first, 450 m, is taken as the ground*")]
    [InlineData(null, 500.0, -50, "*50 m underground*")]
    [InlineData("Takeoff", null, 450, null)]
    public void The_altitude_reference_is_shown_and_can_be_overridden(
        string reference,
        double? groundM,
        double firstM,
        string warning
    )
    {
        var options = new ReadOptions
        {
            AltitudeReference = reference is null ? null : Enum.Parse<AltitudeReference>(reference),
            GroundElevationM = groundM,
        };

        TrackFile file = Tracks.Read("time_s,lat,lon,alt_msl_m\n0,47,8,450\n9,47,8,520\n", options);

        file.Fixes().Select(fix => fix.Item4).Should().Equal(firstM, firstM + 70);
        $"{file.Tracks[0].AltitudeReference}".Should().Be(reference ?? "SeaLevel");
        string.Concat(file.Warnings).Should().Match(warning ?? "*").And.Match(text => text.Length > 0 == (warning != null));
    }

    private static TrackFile Clean(List<Fix> fixes) =>
        TrackCleaner.Clean(
            new TrackFile(
                "log",
                "test",
                "",
                [new Track(null, IsGeographic: false, AltitudeReference.Ground) { Fixes = fixes }],
                []
            ),
            new ReadOptions()
        );
}
