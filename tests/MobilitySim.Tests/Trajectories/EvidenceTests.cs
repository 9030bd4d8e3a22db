using System.IO.Compression;
using System.Text;
using MobilitySim.Input;
using MobilitySim.Scenarios.Places;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Trajectories;

/// <summary>What the values settle, and above all what they must leave alone.</summary>
public class EvidenceTests
{
    [Fact]
    public void Columns_that_give_the_same_flight_need_no_word()
    {
        TrackFile file = Read("time_s,time_ms,x_m,x_ft,y_m,alt_m,alt_ft", row =>
            $"{row},{1000 * row},{10 * row},{10 * row / 0.3048},0,{row},{row / 0.3048}"
        );

        file.Warnings.Should().BeEmpty();
        file.Fixes()[^1].Should().Be((20, 200, 0, 20));
    }

    [Theory]
    [InlineData("z_m,altitude")]
    [InlineData("height_agl,alt_msl")]
    [InlineData("alt,elevation")]
    [InlineData("height_m,gps_altitude_m")]
    [InlineData("height,altitude")]
    public void A_level_flight_over_rising_ground_keeps_its_height(string titles) =>
        Read($"time_s,x_m,y_m,{titles}", row => $"{row},{10 * row},0,50,{500 + (3 * row)}")
            .Tracks[0]
            .Fixes.Should()
            .OnlyContain(fix => fix.AltitudeM == 50);

    [Fact]
    public void A_hovering_UAV_is_not_replaced_by_a_user_who_moves()
    {
        TrackFile file = Read("time_s,x_m,y_m,z_m,user_x,user_y", row => $"{row},0,0,50,{10 * row},0");

        file.Tracks[0].HorizontalPathM.Should().Be(0);
        file.Warnings.Should().ContainMatch("*not 'user_x'/'user_y' (change with --column x=user_x --column y=user_y)");
    }

    [Theory]
    [InlineData(
        "time_s,leader_x,leader_y,wing_x,wing_y,z_m",
        "{0},{1},0,{1},20,50",
        "*'leader_x'/'leader_y' and 'wing_x'/'wing_y'*"
    )]
    [InlineData("odd_time_ms,x_m,y_m,z_m", "{0},{1},0,50", "*'odd_time_ms' would give 30,000 m/s*--default-speed")]
    [InlineData("hover_time_s,x_m,y_m,z_m", "{0},{1},0,50", "*no column gives the time*")]
    [InlineData("time_s,x_m,y_m,z_m", "{0},4350000,550000,4610000", "*(ECEF)*")]
    public void What_would_be_a_guess_is_refused(string header, string format, string refusal) =>
        FluentActions
            .Invoking(() => Read(header, row => string.Format(null, format, row, 30 * row)))
            .Should()
            .Throw<BadInputException>()
            .WithMessage(refusal);

    [Theory]
    [InlineData("time_s,E,N,U", "{0},{1},7,50")]
    [InlineData("time_s,pos_n,pos_e,pos_d", "{0},7,{1},-50")]
    [InlineData("hh,mm,ss,x_m,y_m,z_m", "9,5,{0},{1},7,50")]
    [InlineData("time_s,time_min,x_m,y_m,z_m", "{0},0,{1},7,50")]
    public void Short_titles_are_read_where_they_come_together(string header, string format) =>
        Read(header, row => string.Format(null, format, row, 10 * row)).Fixes()[^1].Should().Be((20, 200, 7, 50));

    [Fact]
    public void A_gap_at_cruising_speed_and_a_lone_column_of_east_and_west_change_nothing()
    {
        static int TimeS(int row) => row + (row / 11 * 15);

        Read("node_id,time_s,x_m,y_m,z_m", row => $"{row / 11},{TimeS(row)},{33 * TimeS(row)},0,50").Warnings.Should().BeEmpty();
        Read("time_s,lat,lon,facing,alt_m", row => $"{row},47,8,{"EW"[row % 2]},5")
            .Tracks[0]
            .Fixes.Should()
            .OnlyContain(fix => fix.East == 8);
    }

    [Fact]
    public void A_long_wait_on_the_ground_is_looked_past()
    {
        static int Flown(int row) => Math.Max(0, row - 4000);

        TrackFile file = Read(
            "time_s,x_m,y_m,height,alt",
            row => $"{row},{Flown(row)},0,480,{0.05 * Flown(row)}",
            rowCount: 5001
        );

        file.Tracks[0].Fixes[^1].AltitudeM.Should().Be(50);
    }

    [Fact]
    public void The_seconds_of_a_clock_give_way_to_a_whole_time() =>
        Read("second,gps_time_s,x_m,y_m,z_m", row => $"{(50 + row) % 60},{row},{10 * row},0,50")
            .Tracks[0]
            .DurationS.Should()
            .Be(20);

    [Fact]
    public void A_coarse_clock_on_one_path_is_one_UAV_whatever_counts_beside_it()
    {
        TrackFile file = Read("time_s,x_m,y_m,z_m,slot", row => $"{row / 2},{4 * row},0,50,{row % 2}", rowCount: 41);

        file.Tracks.Should().ContainSingle().Which.HorizontalPathM.Should().Be(160);
    }

    [Fact]
    public void Close_UAVs_with_no_column_are_refused_until_the_user_keeps_one()
    {
        static string Row(int row) => $"{row / 2},{10 * (row / 2)},{row % 2 * 20},50";

        FluentActions
            .Invoking(() => Read("time_s,x_m,y_m,z_m", Row))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("*line 3: *20 m away*several UAVs*uav=none");
        Read("time_s,x_m,y_m,z_m", Row, "--column uav=none").Tracks.Single().HorizontalPathM.Should().Be(100);
    }

    [Fact]
    public void An_id_that_changes_at_a_slow_jump_is_named_and_one_that_changes_in_flight_is_not()
    {
        TrackFile sorties = Read("flight_id,time_s,x_m,y_m,z_m", row =>
            $"{row / 11},{row + (row / 11 * 600)},{(10 * row) + (row / 11 * 300)},0,50"
        );

        sorties.Tracks.Should().ContainSingle();
        sorties.Warnings.Should().ContainMatch("'flight_id' changes where the position jumps 310 m*--column uav=flight_id)");
        Read("id,time_s,x_m,y_m,z_m", row => $"{row / 11},{row},{10 * row},0,50").Warnings.Should().BeEmpty();
    }

    [Theory]
    [InlineData("", 46.6, 7.25)]
    [InlineData("--unit lat=deg --unit lon=deg", 0.8133234, 0.1265364)]
    public void Radians_are_told_by_the_flight_that_degrees_would_give(string flags, double latitude, double longitude)
    {
        TrackFile file = Read(
            "time_s,lat,lon,alt_m",
            row => $"{row},{(46.6 + (9e-5 * row)) * Math.PI / 180},{7.25 * Math.PI / 180},{row}",
            flags
        );

        file.Fixes()[0].Should().Be((0, longitude, latitude, 0));
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(1.0)]
    [InlineData(1.35)]
    public void A_flight_in_degrees_near_0_0_stays_in_degrees(double origin) =>
        Read("time_s,lat,lon,alt_m", row => $"{row},{origin + (9e-5 * (row + 1))},{origin},{row}")
            .Tracks[0]
            .HorizontalPathM.Should()
            .BeApproximately(199, 1);

    [Theory]
    [InlineData("Total,,200,,", 1, "left out the row 'Total' below the table")]
    [InlineData("TOTAL,210,2100,0,1050\nAverage,10,100,0,50", 1, "left out the rows 'TOTAL' and 'Average' below the table")]
    [InlineData("Total,0,0,9,50\nTotal,9,90,9,50", 2, null)]
    [InlineData("Hawk,21,210,0,50", 2, "'hawk' and 'Hawk' differ only in letter case*")]
    public void Rows_as_people_add_them_are_named(string lastRows, int trackCount, string warning)
    {
        TrackFile file = Read("uav,time_s,x_m,y_m,z_m", row => row < 20 ? $"hawk,{row},{10 * row},0,50" : lastRows);

        file.Tracks.Should().HaveCount(trackCount);
        string.Join('\n', file.Warnings.DefaultIfEmpty("none")).Should().Match(warning ?? "none");
    }

    [Theory]
    [InlineData("0m 59.5s", "1m 2s")]
    [InlineData("PT59.5S", "PT1M2S")]
    [InlineData("09:59:59:500", "10:00:02:000")]
    [InlineData("23:59:59.5Z", "00:00:02Z")]
    [InlineData("20260514095959.5", "20260514100002")]
    public void Times_may_be_spelt_in_other_ways(string first, string second) =>
        Tracks.Read($"time,x_m,y_m,z_m\n{first},0,0,9\n{second},9,0,9").Tracks[0].DurationS.Should().BeApproximately(2.5, 1e-6);

    [Fact]
    public void A_date_in_parts_dates_the_flight()
    {
        Track track = Tracks
            .Read("year,month,day,hour,minute,second,x_m,y_m,z_m\n2026,5,14,23,59,59,0,0,9\n2026,5,15,0,0,1,9,0,9")
            .Tracks[0];

        track
            .Fixes.Select(fix => track.UtcAt(fix.TimeS))
            .Should()
            .Equal(new DateTime(2026, 5, 14, 23, 59, 59), new DateTime(2026, 5, 15, 0, 0, 1));
    }

    [Theory]
    [InlineData("tables/hemisphere_columns.csv", -46.6, -7.25, 21)]
    [InlineData("tables/ros2_stamp.csv", 0, 0, 101)]
    [InlineData("tables/flight.igc", 46.6, 7.25, 21)]
    [InlineData("specs/gga-rare.nmea", 47, 8, 31)]
    public void A_case_starts_at_its_place_and_keeps_every_position(string name, double north, double east, int count)
    {
        Track track = Tracks.Read(File.ReadAllBytes(CaseFiles.PathOf(name))).Tracks.Single();

        (track.Rounded()[0], track.Fixes.Count).Should().Be(((0, east, north, 0), count));
    }

    [Theory]
    [InlineData("dates-1900.xlsx", 0)]
    [InlineData("dates-1904.xlsx", 0)]
    [InlineData("date-and-time.xlsx", 0)]
    [InlineData("local-time.srt", 7200)]
    public void Files_line_up_by_their_clocks_and_a_doubtful_zone_is_named(string name, double lateS)
    {
        string[] files = [CaseFiles.PathOf("specs/gga.nmea"), CaseFiles.PathOf($"specs/{name}")];

        Flights flights = Flights.Load(CaseFiles.Layers("--align clock").WithList("Flight:Files", files, "test").Bind());

        flights.Trajectories.Select(flight => flight.Waypoints[0].TimeS).Should().Equal(0, lateS);
        flights.Notes.Any(note => note.Contains("--offset")).Should().Be(lateS > 0);
    }

    [Fact]
    public void A_zip_names_what_it_leaves_out_and_refuses_a_broken_table()
    {
        const string Flight = "time_s,x_m,y_m,z_m\n0,0,0,9\n1,9,0,9\n";

        TrackFile fleet = Tracks.Read(
            Zip(
                ("a/10.csv", Flight),
                ("a/2.csv", Flight),
                ("README.txt", "Hello"),
                ("sites.csv", "x,y,z\n0,0,9\n9,0,9"),
                ("__MACOSX/a/._2.csv", "x")
            )
        );

        fleet.Tracks.Select(track => track.Name).Should().Equal("2", "10");
        fleet.Warnings.Should().ContainMatch("left out 'sites.csv', 'README.txt', as no flight*");
        FluentActions
            .Invoking(() => Tracks.Read(Zip(("a.csv", Flight), ("b.csv", Flight + "2,x,0,9"))))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("flight: b.csv, line 4: *");
        FluentActions
            .Invoking(() => Tracks.Read(Zip(("content.xml", ""))))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("*is an OpenDocument file*");
    }

    [Theory]
    [InlineData("""{"altitude":40}""", 40, 40)]
    [InlineData("""{"coordinateProperties":{"heights":[5,25]}}""", 5, 25)]
    public void A_flat_line_takes_its_heights_from_a_property(string properties, double firstM, double lastM) =>
        Tracks
            .Read(
                $$$"""{"type":"Feature","properties":{{{properties}}},"""
                    + """ "geometry":{"type":"LineString","coordinates":[[8,47],[8,47.001]]}}"""
            )
            .Tracks[0]
            .Fixes.Select(fix => fix.AltitudeM)
            .Should()
            .Equal(firstM, lastM);

    private static TrackFile Read(string header, Func<int, string> row, string flags = "", int rowCount = 21) =>
        Tracks.Read(string.Join('\n', Enumerable.Range(0, rowCount).Select(row).Prepend(header)), CaseFiles.Options(flags));

    private static byte[] Zip(params (string Name, string Text)[] entries)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in entries)
            {
                using Stream entry = archive.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }
}
