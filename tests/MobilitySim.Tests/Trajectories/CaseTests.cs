using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios.Places;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Formats;

namespace MobilitySim.Tests.Trajectories;

public class CaseTests
{
    private static readonly Dictionary<string, string>[] Rows = ReadRows();

    public static TheoryData<string, string> Readable => Where(row => row["tracks"].Length > 0);

    public static TheoryData<string, string> Refused => Where(row => row["tracks"].Length == 0);

    [Theory]
    [MemberData(nameof(Readable))]
    public void A_case_gives_its_flight(string name, string flags)
    {
        Dictionary<string, string> row = Row(name, flags);

        TrackFile file = Read(name, flags);

        file.Tracks.Should().HaveCount((int)row["tracks"].Number());
        foreach (Track track in file.Tracks)
        {
            ShouldBeNear(track.DurationS, row["duration_s"], 0.02);
            ShouldBeNear(track.HorizontalPathM, row["path_m"], 0.5);
            ShouldBeNear(track.Fixes.Min(fix => fix.AltitudeM), row["lowest_m"], 0.01);
            ShouldBeNear(track.Fixes.Max(fix => fix.AltitudeM), row["highest_m"], 0.01);
        }

        if (row["message"].Length > 0)
        {
            file.Warnings.Should().ContainMatch(row["message"]);
        }
    }

    [Theory]
    [MemberData(nameof(Refused))]
    public void A_case_that_cannot_be_told_is_refused_with_its_cause(string name, string flags) =>
        FluentActions
            .Invoking(() => Read(name, flags))
            .Should()
            .Throw<BadInputException>()
            .WithMessage(Row(name, flags)["message"]);

    [Theory]
    [MemberData(nameof(Readable))]
    public void A_cases_stored_flight_is_read_back_unchanged_and_without_a_doubt(string name, string flags)
    {
        IReadOnlyList<Trajectory> flown = Load(name, flags).Trajectories;
        var stored = new MemoryStream();
        TrajectoryCsv.Write(stored, flown, frame: null);

        TrackFile again = Tracks.Read(stored.ToArray());

        again.Warnings.Should().NotContain(warning => !warning.Contains("gap"));
        again
            .Tracks.SelectMany(track => track.Fixes.Select(fix => new Waypoint(fix.TimeS, fix.East, fix.North, fix.AltitudeM)))
            .Should()
            .Equal(flown.SelectMany(trajectory => trajectory.Waypoints));
    }

    [Theory]
    [InlineData("ulog2csv_local_position.csv")]
    [InlineData("airsim_rec.txt")]
    [InlineData("mavsdk_ned.csv")]
    [InlineData("drone_show_pxyz.csv")]
    [InlineData("ros_pose.csv")]
    [InlineData("edgetx.csv")]
    [InlineData("aerpaw_vehicleOut.txt")]
    [InlineData("dji_gps_tuple.srt")]
    [InlineData("receiver.nmea")]
    [InlineData("inav_gps.csv")]
    public void East_and_north_are_not_exchanged(string name)
    {
        IReadOnlyList<Waypoint> path = Load($"tables/{name}", "").Trajectories[0].Waypoints;

        (path[^1].X - path[0].X).Should().BeApproximately(120, 0.2);
        (path[^1].Y - path[0].Y).Should().BeApproximately(80, 0.2);
    }

    [Fact]
    public void A_landing_stays_level_until_it_is_over_the_spot() =>
        Read("specs/land-far.plan", "")
            .Tracks[0]
            .Fixes.Select(fix => (Math.Round(fix.TimeS), fix.AltitudeM))
            .Should()
            .Equal((0, 100), (200, 100), (220, 0));

    [Fact]
    public void An_ns2_node_stays_until_a_timed_set() =>
        Load("specs/timed-set.ns2", "").Trajectories[0].At(100).Place.X.Should().Be(0);

    [Fact]
    public void Every_file_has_a_case()
    {
        IEnumerable<string> names = new[] { "tables", "specs" }.SelectMany(folder =>
            Directory.GetFiles(CaseFiles.PathOf(folder)).Select(path => $"{folder}/{Path.GetFileName(path)}")
        );

        names
            .Where(name => !name.StartsWith("specs/cells-", StringComparison.Ordinal))
            .Should()
            .BeSubsetOf(Rows.Select(row => row["file"]));
    }

    private static TrackFile Read(string name, string flags) => TrackFiles.Read(CaseFiles.PathOf(name), CaseFiles.Options(flags));

    private static Flights Load(string name, string flags) =>
        Flights.Load(CaseFiles.Layers(flags).With("Flight:Files:0", CaseFiles.PathOf(name), "test").Bind());

    private static Dictionary<string, string> Row(string name, string flags) =>
        Rows.Single(row => row["file"] == name && row["flags"] == flags);

    private static TheoryData<string, string> Where(Func<Dictionary<string, string>, bool> isWanted) =>
        [.. Rows.Where(isWanted).Select(row => (row["file"], row["flags"]))];

    private static Dictionary<string, string>[] ReadRows()
    {
        string[][] lines = [.. File.ReadLines(CaseFiles.PathOf("flights.tsv")).Select(line => line.Split('\t'))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    private static void ShouldBeNear(double actual, string expected, double tolerance)
    {
        if (expected.Length > 0)
        {
            actual.Should().BeApproximately(expected.Number(), tolerance);
        }
    }
}
