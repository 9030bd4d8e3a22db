using System.Text;
using MobilitySim.Input;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;
using static MobilitySim.Reference.LogBytes;

namespace MobilitySim.Tests.Trajectories;

/// <summary>Other layouts of the kinds in <c>Cases</c>, and files that only look like one of them.</summary>
public class ExportTests
{
    [Theory]
    [InlineData("{\"t\":0,\"position\":{\"x\":1,\"y\":2,\"z\":3}}\n{\"t\":2,\"position\":{\"x\":4,\"y\":5,\"z\":6}}")]
    [InlineData("{\"type\":\"log\",\"samples\":[{\"t\":0,\"x\":1,\"y\":2,\"z\":3},{\"z\":6,\"t\":2,\"x\":4,\"y\":5}]}")]
    [InlineData("{\"t\":{\"0\":0,\"1\":2},\"x\":{\"0\":1,\"1\":4},\"y\":{\"0\":2,\"1\":5},\"z\":{\"0\":3,\"1\":6}}")]
    [InlineData("{\"columns\":[\"t\",\"x\",\"y\",\"z\"],\"index\":[0,1],\"data\":[[0,1,2,3],[2,4,5,6]]}")]
    [InlineData("A flight in x and y\ntime (s)  x (m)  y (m)  z (m)\n0 1 2 3\n# landing\n2\t4 5   6")]
    [InlineData("# t, x, y, z\n0 1 2 3\n2 4 5 6")]
    [InlineData("time x y z\n2026-05-14 09:59:50 1 2 3\n2026-05-14 09:59:52 4 5 6")]
    [InlineData("time,x,y,z\n[ms],[cm],[cm],[cm]\n0,100,200,300\n2000,400,500,600")]
    [InlineData("stamp,acc_x,acc_y,acc_z,uav_pos_x,uav_pos_y,uav_pos_z\n0,9,9,9,1,2,3\n2,9,9,9,4,5,6")]
    [InlineData("t,pos_ned_x,pos_ned_y,pos_ned_z\n0,2,1,-3\n2,5,4,-6")]
    [InlineData("time,x,y,z\n14-May-2026 09:59:50,1,2,3\n14-May-2026 09:59:52,4,5,6")]
    [InlineData("date,time,x,y,z\n46156,23:59:59,1,2,3\n46157,00:00:01,4,5,6")]
    [InlineData("t,note,uav_x,uav_y,uav_z\n0,\"a\nb\",1,2,3\n2,c,4,5,6")]
    [InlineData("time,x,y,z\n20260514T095959,1,2,3\n20260514T100001,4,5,6")]
    [InlineData("time,x,y,z\n0 days 23:59:59.5,1,2,3\n1 days 00:00:01.5,4,5,6")]
    [InlineData("t,x,y,Height (m AGL)\n0,1,2,3\nNaT,9,9,9\n1,#N/A,#N/A,#N/A\n2,4,5,6")]
    public void A_local_table_in_another_layout_gives_the_same_flight(string text) =>
        Tracks.Read(text).Fixes().Should().Equal((0, 1, 2, 3), (2, 4, 5, 6));

    [Theory]
    [InlineData("t,home_lat,home_lon,drone_lat,drone_lon,drone_alt\n0,1,1,-33.5,-70.25,9")]
    [InlineData("t,lat,lon,alt\n0,S33 30.0,W70 15.0,9")]
    [InlineData("t,lat,lon,alt\n0,-33:30:00,70.25 W,9")]
    [InlineData("t,GPSLatitude,GPSLatitudeRef,GPSLongitude,GPSLongitudeRef,alt\n0,33.5,South,70.25,West,9 m")]
    [InlineData("t,lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec,alt\n0,-33,30,0,-70,15,0,9")]
    [InlineData("t,location,alt\n0,\"(-33.5, -70.25)\",9")]
    [InlineData(
        "1,-999,-999,-999,\"(0,0,0)\",\"(0,0,0)\",49,2026-05-14 09:59:49,1,0\n2,-70.25,-33.5,9,a,b,49,2026-05-14 09:59:50,5,9"
    )]
    [InlineData("1\n00:00:00,000 --> 00:00:01,000\nGPS(-33.5,-70.25,0.0M) BAROMETER:9.0M\n")]
    [InlineData("1\n00:00:00,000 --> 00:00:01,000\n[latitude : -33.5] [longtitude : -70.25] [altitude: 9.0]\n")]
    public void Degrees_in_another_spelling_give_the_same_place(string text) =>
        Tracks.Read(text).Fixes().Should().Equal((0, -70.25, -33.5, 9));

    [Theory]
    [InlineData("t,uav1_x,uav1_y,uav1_z,uav2_x,uav2_y,uav2_z", "1,2,3,4,5,6")]
    [InlineData("t,x_1 (m),x_2 (m),y_1 (m),y_2 (m),z_1 (m),z_2 (m)", "1,4,2,5,3,6")]
    public void Each_numbered_set_of_columns_is_a_UAV(string header, string cells) =>
        Tracks
            .Read($"{header}\n0,{cells}")
            .Tracks.Select(track => (track.Name, track.Rounded().Single()))
            .Should()
            .Equal(("1", (0, 1, 2, 3)), ("2", (0, 4, 5, 6)));

    [Fact]
    public void The_rows_of_several_cells_heard_by_one_UAV_are_one_flight()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 60).Select(row => $"{row / 3},{10 * (row / 3)},0,50,{row % 3}\n");

        Tracks.Read("time_s,x_m,y_m,z_m,cell_id\n" + string.Concat(rows)).Fixes().Should().HaveCount(20);
    }

    [Fact]
    public void UAVs_that_are_listed_one_after_the_other_are_told_apart()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 60)
            .Select(row => $"{row % 20},{10 * (row % 20)},{row / 20 * 300},50,{row / 20}\n");

        Tracks
            .Read("time_s,x_m,y_m,z_m,Nr\n" + string.Concat(rows))
            .Tracks.Select(track => track.Fixes.Count)
            .Should()
            .Equal(20, 20, 20);
    }

    [Theory]
    [InlineData("0,a,0,0\n0,b,0,20\n60,a,600,0\n60,b,600,20", 2)]
    [InlineData("0,a,0,0\n9,a,90,0\n18,a,180,0\n27,b,180,90\n36,b,180,180\n45,b,180,270", 1)]
    public void Waypoints_under_ids_are_several_UAVs_only_if_they_fly_at_once(string rows, int count) =>
        Tracks.Read("time_s,id,x_m,y_m\n" + rows, CaseFiles.Options("--default-height 50")).Tracks.Should().HaveCount(count);

    [Fact]
    public void An_export_whose_times_were_converted_to_seconds_keeps_them() =>
        Tracks
            .Read("timestamp,lat,lon,alt,fix_type,satellites_used\n0,47,8,400,3,9\n20,47,8,450,3,9\n")
            .Fixes()
            .Should()
            .Equal((0, 8, 47, 0), (20, 8, 47, 50));

    [Theory]
    [InlineData(50, 1000)]
    [InlineData(1, 20)]
    [InlineData(600, 12_000)]
    public void Bare_times_that_can_be_seconds_are_seconds(int stepS, double durationS)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 21).Select(step => $"{90 + (step * stepS)},{100 * step},0,50\n");

        Tracks.Read("t,x,y,z\n" + string.Concat(rows)).Tracks.Single().DurationS.Should().Be(durationS);
    }

    [Fact]
    public void Nanoseconds_from_zero_have_one_scale_throughout()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 21).Select(step => $"{step * 1_000_000_000L},{10 * step},0,50\n");

        Tracks
            .Read("t,x,y,z\n" + string.Concat(rows))
            .Fixes()
            .Select(fix => fix.Item1)
            .Should()
            .Equal(Enumerable.Range(0, 21).Select(step => (double)step));
    }

    [Fact]
    public void A_stored_flight_is_never_doubted()
    {
        IEnumerable<string> shuttling = Enumerable.Range(0, 40).Select(step => $"NaN,{step / 2.0},0,{step % 2 * 120},900\n");
        IEnumerable<string> crawling = Enumerable.Range(0, 40).Select(step => $"#2,{step * 1e4},{7 + (step * 1e-4)},46,0\n");

        foreach (IEnumerable<string> rows in new[] { shuttling, crawling })
        {
            TrackFile file = Tracks.Read("uav,time_s,x_m,y_m,z_m\n" + string.Concat(rows));

            file.Fixes().Should().HaveCount(40);
            file.Warnings.Should().BeEmpty();
        }
    }

    [Fact]
    public void Nodes_with_the_same_times_are_BonnMotion_and_no_table()
    {
        IEnumerable<string> lines = Enumerable.Range(0, 8).Select(node => $"0 {node * 10} 0 60 {node * 10} 500\n");

        Tracks.Read(string.Concat(lines)).Tracks.Should().HaveCount(8).And.OnlyContain(track => track.DurationS == 60);
    }

    [Theory]
    [InlineData("", 2)]
    [InlineData("--lines join", 1)]
    public void Round_trips_from_one_depot_are_a_UAV_each(string flags, int count)
    {
        static string Trip(string turn) =>
            $"<Placemark><LineString><coordinates>8,47,9 {turn},9 8,47,9</coordinates></LineString></Placemark>";

        Tracks.Read($"<kml>{Trip("8.01,47")}{Trip("8,47.01")}</kml>", CaseFiles.Options(flags)).Tracks.Should().HaveCount(count);
    }

    [Fact]
    public void NMEA_runs_over_midnight_takes_its_date_and_skips_what_is_damaged()
    {
        TrackFile file = Tracks.Read(
            """
            $GPGGA,235958,,,,,0,00,,,M,,M,,
            $GPGGA,235959,3330.0,S,07015.0,W,1,08,1,500,M,0,M,,
            $GPGGA,000000,3330.0,S,07015.0,W,1,08,1,900,M,0,M,,*00
            $GPRMC,000001,A,3330.0,S,07015.0,W,0,0,020170,,
            $GPGGA,000001,3330.0,S,07015.0,W,1,08,1,510,M,0,M,,
            """
        );

        file.Fixes().Should().Equal((0, -70.25, -33.5, 0), (2, -70.25, -33.5, 10));
        (file.Tracks[0].UnixTimeAtZeroS + file.Tracks[0].Fixes[0].TimeS).Should().Be(86_399);
        file.Warnings.Should().Contain(["skipped 1 damaged or unfinished sentence", "dropped 1 position with no fix"]);
    }

    [Fact]
    public void Video_frames_that_repeat_a_position_do_not_make_the_flight_jerk()
    {
        static string Cue(int frame) =>
            $"{frame + 1}\n00:00:00,{frame * 50:000} --> x\n[latitude: 47.0000{frame / 4}] [longitude: 8] [rel_alt: 9]\n\n";

        Tracks
            .Read(string.Concat(Enumerable.Range(0, 10).Select(Cue)))
            .Fixes()
            .Select(fix => fix.Item1)
            .Should()
            .Equal(0, 0.2, 0.4, 0.45);
    }

    [Fact]
    public void SUMOs_own_options_say_that_x_and_y_are_degrees() =>
        Tracks
            .Read(
                """
                <!-- <fcd-output value="f.xml"/> <fcd-output.geo value="true"/> -->
                <fcd-export><timestep time="3"><vehicle id="a" x="8" y="47" z="9"/></timestep><timestep ti
                """
            )
            .Should()
            .Match<TrackFile>(file => file.Tracks[0].IsGeographic && file.Warnings.Single().Contains("breaks off"));

    [Fact]
    public void The_chosen_receiver_is_read_from_within_vehicle_gnss() =>
        Tracks
            .Read(
                Pack(
                    ULogHeader(),
                    ULog('F', "sensor_gnss:uint64_t timestamp;double latitude;double longitude;double altitude_msl;"),
                    ULogTopic(1, "vehicle_gnss", "uint64_t timestamp;sensor_gnss receiver;"),
                    ULog('D', (short)1, 1_000_000L, 0L, 47.0, 8.0, 400.0),
                    ULog('D', (short)1, 3_000_000L, 0L, 47.0, 8.0, 410.0)
                )
            )
            .Fixes()
            .Should()
            .Equal((0, 8, 47, 0), (2, 8, 47, 10));

    [Fact]
    public void A_command_that_may_move_the_aircraft_is_named_and_a_cameras_is_not()
    {
        string[] items = ["16 0 0 0 0 47 8 50", "206 9 0 0 0 0 0 0", "34 50 0 0 0 47 8 50", "42702 1 0 0 0 0 0 0"];

        TrackFile file = Tracks.Read(
            "QGC WPL 110\n" + string.Concat(items.Select((item, index) => $"{index + 1} 0 3 {item} 1\n"))
        );

        file.Warnings.Select(warning => warning.Split(" may change")[0]).Should().Equal("command 34 (DO_ORBIT)", "command 42702");
    }

    [Fact]
    public void A_DJI_flight_record_is_named_with_what_to_export()
    {
        byte[] record = Pack(809L, (short)436, (byte)14, new byte[89], Encoding.ASCII.GetBytes("encrypted"));

        FluentActions
            .Invoking(() => Tracks.Read(record))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("*DJI flight record*export it as CSV*");
    }
}
