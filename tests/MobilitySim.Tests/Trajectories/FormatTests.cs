using System.Text;
using MobilitySim.Input;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;
using static MobilitySim.Reference.LogBytes;

namespace MobilitySim.Tests.Trajectories;

public class FormatTests
{
    public static TheoryData<string> TimedNames => [.. Fixtures.Timed.Keys];

    public static TheoryData<string> AllNames => [.. Fixtures.Timed.Keys, .. Fixtures.Others.Keys];

    [Theory]
    [MemberData(nameof(TimedNames))]
    public void Every_format_gives_the_same_flight_plain_or_gzipped(string name)
    {
        foreach (
            TrackFile file in new[] { Fixtures.Timed[name], Fixtures.Gzip(Fixtures.Timed[name]) }.Select(content =>
                Tracks.Read(content)
            )
        )
        {
            file.Format.Should().Be(name.Split(',')[0]);
            file.Fixes().Should().Equal(Fixtures.Flight);
            file.Warnings.Should().NotContain(warning => warning.Contains("skipped"));
        }
    }

    [Theory]
    [MemberData(nameof(AllNames))]
    public void Cut_or_damaged_files_are_read_or_refused_and_never_crash(string name)
    {
        byte[] whole = Fixtures.Timed.GetValueOrDefault(name) ?? Fixtures.Others[name];
        var random = new Random(1);
        for (int trial = 0; trial < 400; trial++)
        {
            int at = random.Next(whole.Length),
                length = Math.Min(random.Next(1, 12), whole.Length - at);
            byte[] noise =
                trial % 8 < 4
                    ? random.GetItems("09-.,e \n\"<[{\\"u8, length)
                    : [.. Enumerable.Range(0, length).Select(_ => (byte)random.Next(256))];
            byte[] damaged = (trial % 4) switch
            {
                0 => whole[..at],
                1 => [.. whole[..at], .. whole[(at + length)..]],
                2 => [.. whole[..at], .. noise, .. whole[at..]],
                _ => [.. whole[..at], noise[0], .. whole[(at + 1)..]],
            };
            try
            {
                TrackFile file = Tracks.Read(damaged);
                Assert.NotEmpty(file.Tracks.SelectMany(track => track.Fixes));
                foreach (List<Fix> fixes in file.Tracks.Select(track => track.Fixes))
                {
                    bool areFinite = fixes.TrueForAll(fix => double.IsFinite(fix.TimeS + fix.East + fix.North + fix.AltitudeM));
                    bool areInOrder = fixes.Zip(fixes.Skip(1)).All(pair => pair.First.TimeS < pair.Second.TimeS);
                    Assert.True(areFinite && areInOrder, $"trial {trial}");
                }
            }
            catch (BadInputException refusal)
            {
                refusal.Message.Should().StartWith("flight");
            }
        }
    }

    [Theory]
    [InlineData("ulog", 4)]
    [InlineData("dataflash", 4)]
    [InlineData("tlog", 4)]
    public void A_log_that_is_damaged_in_the_middle_or_cut_short_keeps_the_rest(string name, int leastKept)
    {
        byte[] whole = Fixtures.Timed[name];
        foreach (byte[] damaged in new[] { [.. whole[..^75], .. new byte[7], .. whole[^75..]], whole[..^3] })
        {
            TrackFile file = Tracks.Read(damaged);

            file.Fixes().Should().HaveCountGreaterThanOrEqualTo(leastKept).And.BeSubsetOf(Fixtures.Flight);
            file.Warnings.Should().ContainMatch("skipped * bytes*");
        }
    }

    [Fact]
    public void A_text_log_drops_a_last_line_that_is_cut_inside_a_number() =>
        Tracks.Read(Fixtures.Timed["dataflash-text"][..^2]).Fixes().Should().Equal(Fixtures.Flight[..^1]);

    [Theory]
    [InlineData("QGC WPL 110\r\n0 1 0 16 0 0 0 0 47 8 400 1\r\n1 0 3 16 0 0 0 0 47 8 50 1\r\n2 0 0 21 0 0 0 0 0 0 0 1")]
    [InlineData(
        "<kml><Placemark><LineString><altitudeMode>relativeToGround</altitudeMode>"
            + "<coordinates>8,47,50 8,47,0</coordinates></LineString>"
            + "<Point><altitudeMode>absolute</altitudeMode></Point></Placemark></kml>"
    )]
    public void A_landing_ends_on_the_ground_whatever_other_references_stand_beside_it(string text) =>
        Tracks.Read(text).Fixes().Should().Equal((0, 8, 47, 50), (5, 8, 47, 0));

    [Fact]
    public void A_tlog_gives_a_track_per_system_and_counts_bad_checksums()
    {
        byte[] Frame(int system, double timeS) =>
            Stamped(Fixtures.StartUnixS + timeS, GlobalPosition(2, system, 0, 1, 47, 8 + (timeS * 1e-5), 5));
        byte[] bad = Frame(1, 2);
        bad[24] ^= 0x40;

        TrackFile file = Tracks.Read(Pack(Frame(1, 0), Frame(7, 1), bad, Frame(7, 3), Frame(1, 4)));

        file.Tracks.Select(track => (track.Name, track.Fixes.Count)).Should().Equal(("1", 2), ("7", 2));
        file.Warnings.Should().Contain("skipped 1 frame with a bad checksum");
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(4, true)]
    public void A_tlog_whose_untimed_positions_arrived_in_bursts_says_so(int perBurst, bool warns)
    {
        byte[] Frame(int step)
        {
            double arrivalS = (step / perBurst * perBurst * 0.25) + (step % perBurst * 0.005);
            return Stamped(Fixtures.StartUnixS + arrivalS, GlobalPosition(2, 1, 0, bootMs: 0, 47, 8 + (step * 1e-5), 5));
        }

        TrackFile file = Tracks.Read(Pack([.. Enumerable.Range(0, 40).Select(Frame)]));

        file.Warnings.Any(warning => warning.Contains("in bursts", StringComparison.Ordinal)).Should().Be(warns);
    }

    [Fact]
    public void A_tlog_whose_rate_changes_has_no_bursts()
    {
        IEnumerable<double> timesS = Enumerable.Range(0, 200).Select(step => step < 100 ? step : 100 + ((step - 100) * 0.02));
        byte[] Frame(double timeS) => Stamped(Fixtures.StartUnixS + timeS, GlobalPosition(2, 1, 0, 1, 47, 8 + (timeS * 1e-4), 5));

        Tracks.Read(Pack([.. timesS.Select(Frame)])).Warnings.Should().NotContainMatch("*in bursts*");
    }

    [Theory]
    [InlineData(0.0, 30, 40)]
    [InlineData(47.0, 8.0003944, 47.0003598)]
    public void A_ULog_with_only_a_local_position_is_read_north_east_down(double originLatitude, double east, double north)
    {
        byte[] Record(long us, float x, float y, float z, byte valid) =>
            ULog('D', (short)1, us, originLatitude, 8.0, x, y, z, valid);

        Tracks
            .Read(
                Pack(
                    ULogHeader(),
                    ULogTopic(
                        1,
                        "vehicle_local_position",
                        "uint64_t timestamp;double ref_lat;double ref_lon;float x;float y;float z;bool xy_valid;"
                    ),
                    Record(0, 9, 9, 9, 0),
                    Record(1_000_000, 0, 0, 0, 1),
                    Record(6_000_000, 40, 30, -20, 1)
                )
            )
            .Fixes()
            .Should()
            .HaveCount(2)
            .And.EndWith((5, east, north, 20));
    }

    [Fact]
    public void A_plan_is_flattened_and_flown_at_its_own_speeds_with_its_waits()
    {
        TrackFile file = Tracks.Read(Fixtures.Others["qgc-plan"]),
            fromHome = Tracks.Read(Fixtures.Others["qgc-plan"], new ReadOptions { HomeLegs = true });

        file.Fixes().Should().Equal((0, 8.5, 47.301, 50), (3, 8.5, 47.301, 50), (14.1177, 8.5, 47.302, 50));
        file.Warnings.Should().ContainMatch("mission.items[2], a 'StructureScan', stores no waypoints*");
        fromHome.Fixes().Should().StartWith([(0, 8.5, 47.3, 0), (10, 8.5, 47.3, 50)]);
        fromHome.Tracks[0].DurationS.Should().BeApproximately(10 + (111.177 / 5) + 3 + 11.1177 + 22.2354 + 5, 0.001);
    }

    [Theory]
    [InlineData("2", 7)]
    [InlineData("-1", 2)]
    public void Jumps_repeat_as_often_as_they_say_and_an_endless_one_ends_the_flight(string repeats, int waypoints) =>
        Tracks
            .Read(
                "QGC WPL 110\n0 1 0 16 0 0 0 0 0 0 0 1\n1 0 3 16 0 0 0 0 47,001 8 50 1\n2 0 10 16 0 0 0 0 47,002 8 50 1\n"
                    + $"3 0 2 177 1 {repeats} 0 0 0 0 0 1\n4 0 3 85 0 0 0 0 0 0 0 1\n"
            )
            .Fixes()
            .Should()
            .HaveCount(waypoints)
            .And.StartWith((0, 8, 47.001, 50));

    [Fact]
    public void Waylines_Litchi_missions_and_bare_paths_are_flown_at_their_speeds_or_the_stated_default()
    {
        TrackFile bare = Tracks.Read("x_m,y_m,z_m\n0,0,9\n30,40,9\n");

        Tracks.Read(Fixtures.Others["wpml"]).Fixes().Should().EndWith((10, 8.5, 47.3, 40));
        Tracks
            .Read("latitude,longitude,altitude(m),curvesize(m),speed(m/s)\n47,8,0,0,5\n47,8,20,0,0\n47,8,50,0,1\n")
            .Fixes()
            .Select(fix => fix.Item1)
            .Should()
            .Equal(0, 4, 7);
        bare.Fixes().Should().EndWith((5, 30, 40, 9));
        bare.Warnings.Should().ContainMatch("*flown at 10 m/s*--default-speed*");
    }

    [Fact]
    public void An_ns2_node_waits_turns_on_a_new_order_and_hovers_if_it_has_none()
    {
        TrackFile file = Tracks.Read(Fixtures.Others["ns2"]);

        file.Tracks[0].Rounded().Should().Equal((0, 0, 0, 100), (2, 0, 0, 100), (5, 30, 0, 100), (7, 30, 40, 100));
        file.Tracks[1].Rounded().Should().Equal((0, 7, 0, 100), (7, 7, 0, 100));
    }

    [Fact]
    public void BonnMotion_tells_two_dimensions_from_three_or_asks()
    {
        const string Either = "0 1 2 3 4 5 6 7 8 9 10 11\n";

        Tracks
            .Read(Fixtures.Others["bonnmotion"])
            .Tracks[0]
            .Rounded()
            .Should()
            .Equal((0, 50, 50, 90), (10, 30, 40, 95), (12, 30, 40, 95));
        Tracks.Read(Either, new ReadOptions { Dimensions = 2 }).Fixes().Should().HaveCount(4);
        FluentActions.Invoking(() => Tracks.Read(Either)).Should().Throw<BadInputException>().WithMessage("*Flight:Dimensions*");
    }

    [Theory]
    [InlineData("<gpx><wpt lat='1' lon='2'/></gpx>", "*no usable positions. Read as gpx, it holds the elements gpx, wpt")]
    [InlineData("{\"type\":\"Polygon\",\"coordinates\":[]}", "*no usable positions*'Polygon'*")]
    [InlineData(
        "FMT, 1, 9, ATT, f, Roll\nFMT, 2, 9, GPS, BLL, Status,Lat,Lng\nGPS, 1, 0, 0\n",
        "*no usable positions*1 position record with no fix*ATT, GPS"
    )]
    [InlineData("{\"type\":\"FeatureCollection\",\"features\":[{\"type\":\"feature\"}]}", "*features[0].type: 'feature' is no*")]
    [InlineData("# my t x y z\n0 1 2 3\n1 2 3 4\n", "*4 columns and no header*")]
    [InlineData("<html/>", "*neither GPX nor KML*'html'; export*")]
    [InlineData("{\"a\":1}", "*neither a plan nor GeoJSON*'a'; export*")]
    [InlineData("{\"type\":\"LineString\",\"coordinates\":[[47,181]]}", "*coordinates[0][1]: 181 is out of range*")]
    [InlineData(
        "<!DOCTYPE gpx [<!ENTITY e SYSTEM 'secret.txt'>]><gpx><trk><name>&e;</name></trk></gpx>",
        "*not valid XML*undeclared entity 'e'*"
    )]
    [InlineData(
        "QGC WPL 110\n0 0 3 16 0 0 0 0 47 8 9 1\n1 0 3 177 0 9e9 0 0 0 0 0 1\n",
        "*more than the limit of 1,000,000 commands"
    )]
    [InlineData("QGC WPL 110\n0 0 1 16 0 0 0 0 47 8 9 1\n", "*uses frame 1*")]
    [InlineData("$ns_ at 0 \"$node_(0) setdest 1 2 -10\"", "flight, line 1: *a speed of 0 or more")]
    [InlineData("{\"a\\ud83d\":1}", "*neither a plan nor GeoJSON*")]
    [InlineData("{\"mission\":{\"items\":[{\"type\":\"Simple\"}]}}", "*items[0].type: must be*")]
    public void A_file_with_nothing_to_fly_is_refused_with_what_it_holds(string text, string expected) =>
        FluentActions.Invoking(() => Tracks.Read(text)).Should().Throw<BadInputException>().WithMessage(expected);

    [Fact]
    public void Unpacking_and_nesting_are_bounded()
    {
        byte[] filler = [.. "<kml>"u8, .. Enumerable.Repeat((byte)' ', 70 << 20)];
        void ShouldBeRefused(byte[] content, string expected) =>
            FluentActions.Invoking(() => Tracks.Read(content)).Should().Throw<BadInputException>().WithMessage(expected);

        ShouldBeRefused(Fixtures.Gzip(filler), "*more than 64 MB*");
        ShouldBeRefused(Fixtures.Zip("doc.kml", filler), "*more than 64 MB*");
        ShouldBeRefused(Fixtures.Gzip(Fixtures.Gzip(Fixtures.Timed["gpx"])), "*gzipped twice*");
        ShouldBeRefused(
            Encoding.UTF8.GetBytes("<kml>" + string.Concat(Enumerable.Repeat("<Folder>", 9999))),
            "*nested more than 100 deep"
        );
        ShouldBeRefused(Encoding.UTF8.GetBytes("{\"type\":" + new string('[', 9999)), "*depth*");
        ShouldBeRefused(Pack(ULogHeader(), ULogTopic(1, "loop", "loop inner;")), "*no usable positions*");
    }
}
