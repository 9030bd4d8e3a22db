using MobilitySim.Input;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.DriveTests;

namespace MobilitySim.Tests.Trajectories;

/// <summary>Titles, units and names that only their values can settle.</summary>
public class ValueTests
{
    // The arguments of a row's format: 0 the second, 1 the way in metres, 2 a date and time, 3 and 4 a rising and a falling
    // temperature, 5 a latitude, 6 a Unix time.
    private const string Flight = "{1},0,50";

    [Theory]
    [InlineData("Timestamp,T", "{2},{3}")]
    [InlineData("Date,T", "{2},{4}")]
    [InlineData("Zeit,t", "{2},{4}")]
    [InlineData("epoch,T", "{6},0.5{0:00}")]
    [InlineData("seconds,T", "{0},{3}")]
    [InlineData("mission_time,T", "{0},{3}")]
    [InlineData("utc,time", "{2},{4}")]
    [InlineData("t,timestamp", "{0},1770000000.{0:00}")]
    [InlineData("t,epoch", "1{0:00},{1}")]
    [InlineData("T,wall_clock", "{0},10:{0:00}:00")]
    [InlineData("T,timestamp", "1{0:00},1770000000.{0:00}")]
    public void The_first_column_is_the_clock_and_the_second_is_not(string titles, string cells) =>
        Read($"{titles},x_m,y_m,z_m", $"{cells},{Flight}").Fixes()[^1].Should().Be((20, 200, 0, 50));

    [Fact]
    public void A_countdown_that_gives_way_is_named_though_it_lasts_as_long() =>
        Read("time,utc,x_m,y_m,z_m", $"-{{0}},{{2}},{Flight}").Warnings.Should().ContainMatch("*'utc' is used, not 'time'*");

    [Theory]
    [InlineData("{4}")]
    [InlineData("20.{0:00}")]
    public void A_lone_temperature_is_refused_with_a_flag_that_takes_it(string cell) =>
        FluentActions
            .Invoking(() => Read("T,x_m,y_m,z_m", $"{cell},{Flight}"))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("*'T' looks like a temperature*--column time=T;*");

    [Fact]
    public void A_lone_T_that_gives_a_fast_flight_is_doubted_unless_it_is_named()
    {
        Read("T,x_m,y_m,z_m", $"{{3}},{Flight}").Warnings.Should().ContainMatch("'T' looks like a temperature*40 m/s*");
        Read("T,x_m,y_m,z_m", $"{{4}},{Flight}", "--column time=T").Tracks.Single().DurationS.Should().Be(5);
    }

    [Theory]
    [InlineData("uav,t,created", 0, 20)]
    [InlineData("uav,t,wall_time", 0, 20)]
    [InlineData("id,t,created", 0, 20)]
    [InlineData("uav,t,created", 10, 5)]
    [InlineData("uav,T,note", 20, 10)]
    [InlineData("uav,T,note", 50, -10)]
    public void A_fleets_time_may_start_anew_with_each_UAV(string titles, int firstS, int stepS)
    {
        string Row(int row)
        {
            (int uav, int step) = Math.DivRem(row, 4);
            string other = titles.EndsWith("note") ? "x" : $"2026-05-14 10:00:{5 * row:00}";
            return $"u{uav},{firstS + (step * stepS)},{other},{50 * step},{500 * uav},50";
        }

        TrackFile file = Tracks.Read(string.Join('\n', Enumerable.Range(0, 12).Select(Row).Prepend($"{titles},x_m,y_m,z_m")));

        file.Tracks.Select(track => track.DurationS).Should().Equal(Enumerable.Repeat(3.0 * Math.Abs(stepS), 3));
    }

    [Theory]
    [InlineData("ele,height_m", "500,0 540, 580, 540, 500,0", "0 40 80 40 0", "'ele' is used, not 'height_m'")]
    [InlineData("alt_msl_m,rel_alt_m", "500,0 540, 580, 540, 500,0", "0 40 80 40 0", "'alt_msl_m' is used, not 'rel_alt_m'")]
    [InlineData("elevation,agl_m", "400,10 400, 400, 400, 400,50", "10 20 30 40 50", "'agl_m' is used, not 'elevation'")]
    public void A_sparse_height_wins_only_where_the_full_one_disagrees(
        string titles,
        string cells,
        string heightsM,
        string choice
    )
    {
        IEnumerable<string> rows = cells.Split(' ').Select((pair, row) => $"{10 * row},{46 + (1e-3 * row)},9,{pair}");

        TrackFile file = Tracks.Read(string.Join('\n', rows.Prepend($"time_s,lat,lon,{titles}")));

        string.Join(' ', file.Fixes().Select(fix => fix.Item4)).Should().Be(heightsM);
        file.Warnings.Should().ContainMatch($"*{choice}*");
    }

    [Theory]
    [InlineData("Lat (°S),Lon (°W)", "{5},9")]
    [InlineData("Lat (deg S),Lon (degrees_west)", "-{5},-9")]
    public void South_and_west_in_a_title_give_the_sign(string titles, string cells) =>
        Read($"time_s,{titles},alt_m", $"{{0}},{cells},50").Fixes()[^1].Should().Be((20, -9, -46.0018, 50));

    [Fact]
    public void A_row_whose_only_unit_is_unknown_is_refused_until_that_is_given()
    {
        const string Table = "time_s,x_m,y_m,z\n,,,Fuss\n0,0,0,100\n9,9,0,100";

        FluentActions
            .Invoking(() => Tracks.Read(Table))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("*'z': unknown unit 'fuss'*");
        Tracks.Read(Table, CaseFiles.Options("--unit z=ft")).Fixes()[0].Item4.Should().Be(30.48);
    }

    [Theory]
    [InlineData("seconds since start", "degrees_north", "degrees_east", "m a.s.l.", 0)]
    [InlineData("sec.", "°N", "°E", "meters above sea level", 0)]
    [InlineData("in s", "dec. deg.", "Dec Deg", "ft AGL", 15.24)]
    [InlineData("s", "WGS 84", "decimal", "m above takeoff", 50)]
    public void Units_may_be_spelt_out_in_the_header_or_below_it(string time, string lat, string lon, string alt, double heightM)
    {
        string[] headers =
        [
            $"Time ({time}),Lat ({lat}),Lon ({lon}),Altitude ({alt})",
            $"Time,Lat,Lon,Altitude\n{time},{lat},{lon},{alt}",
        ];

        headers
            .Select(header => Read(header, "{0},{5},9,50").Fixes()[^1])
            .Should()
            .AllBeEquivalentTo((20d, 9d, 46.0018, heightM));
    }

    [Fact]
    public void One_unit_makes_a_row_of_units_and_a_note_between_the_rows_is_skipped()
    {
        TrackFile file = Tracks.Read("time_s,uav,x_m,y_m,z\n,,,,ft\n0,a,0,0,100\nlunch,,,,\n9,a,9,0,100");

        file.Fixes().Should().Equal((0, 0, 0, 30.48), (9, 9, 0, 30.48));
        file.Warnings.Should().Equal("skipped 1 row with neither a name nor a position, from line 4");
    }

    [Theory]
    [InlineData("time_s,x_m,y_m,z_m\n0,0,0,10\n1,50,0,\n2,60,0,\n3,70,0,\n4,80,0,50", "10 20 30 40 50")]
    [InlineData("time_s,x_m,y_m,z_m\n4,80,0,50\n1,50,0,\n0,0,0,10\n5,90,0,", "10 20 50 50")]
    [InlineData("time_s,x_m,y_m,z_m\n0,,,10\n1,0,0,\n2,,,30\n3,9,0,\n4,,,50\n4,18,0,", "20 40 50")]
    [InlineData("x_m,y_m,z_m\n0,0,10\n30,0,\n40,0,50", "10 40 50")]
    [InlineData(
        "time_s,x_m,y_m,alt_m,elevation\n0,0,0,10,400\n1,9,0,,401\n2,18,0,,402\n3,27,0,,403\n4,36,0,50,404",
        "10 20 30 40 50"
    )]
    public void Heights_on_only_some_rows_are_filled_in_between(string table, string heightsM) =>
        string.Join(' ', Tracks.Read(table).Fixes().Select(fix => fix.Item4)).Should().Be(heightsM);

    [Theory]
    [InlineData("0 0 0 215 216 217 218 219 220 221", 10, 6)]
    [InlineData("300 301 302 0 304 305 306 307 0 0", 10, 7)]
    [InlineData("0 1620 1625", 100, 5)]
    [InlineData("0 120 120 120 120 120 120 120 120 120", 10, 120)]
    [InlineData("0 300 300 300 300 300 300 300 300 300", 0, 300)]
    [InlineData("0 0 300 300 0", 100, 300)]
    [InlineData("0 0 420 425 430 440", 100, 20)]
    [InlineData("0 0 0 423 424 425 426 427 428 429", 0, 6)]
    [InlineData("0 0 0", 100, 100)]
    public void A_line_without_times_loses_its_zeros_and_keeps_its_take_off(string altitudesM, int stepM, double highestM) =>
        Line(altitudesM, stepM).Fixes().Max(fix => fix.Item4).Should().Be(highestM);

    [Fact]
    public void A_leap_from_a_first_zero_is_named_unless_the_ground_is_given()
    {
        Line("0 420 425", 100).Warnings.Should().ContainMatch("*leaps from a first altitude of 0 to 420 m*--ground-elevation");
        Line("0 0 420 425", 100, "--ground-elevation 0").Fixes()[^1].Item4.Should().Be(425);
    }

    [Fact]
    public void Bare_heights_that_climb_too_fast_for_metres_are_doubted()
    {
        Read("time_s,x_m,y_m,alt", "{0},{1},0,{1}0").Warnings.Should().ContainMatch("*climb at 100 m/s*--unit z=dm*");
        Read("time_s,x_m,y_m,alt", "{0},{1},0,{1}").Warnings.Should().NotContainMatch("*climb*");
    }

    [Theory]
    [InlineData("2{0:00}.5", "", 20, "")]
    [InlineData("2{0:00}", "", 20, "metres")]
    [InlineData("2{0:00}", "--unit z=dm", 2, "")]
    [InlineData("2{0:00}0", "", 20, "decimetres")]
    [InlineData("1{0:00}00", "", 200, "decimetres")]
    [InlineData("{0}00", "", 200, "decimetres")]
    public void Betaflights_unit_is_told_by_the_values(string cell, string flags, double climbM, string namedUnit)
    {
        const string Said = "'GPS_altitude' is taken as ";

        TrackFile file = Read(
            "time (us),GPS_numSat,GPS_coord[0],GPS_coord[1],GPS_altitude",
            $"{{0}}000000,9,{{5}},9,{cell}",
            flags
        );

        file.Fixes()[^1].Item4.Should().Be(climbM);
        string.Concat(file.Warnings.Where(text => text.StartsWith(Said)).Select(text => text[Said.Length..].Split(',')[0]))
            .Should()
            .Be(namedUnit);
    }

    [Theory]
    [InlineData("Rook", "Rook.", true)]
    [InlineData("M\u00F6we", "Mo\u0308we", true)]
    [InlineData("UAV 1", "UAV\u00A001", true)]
    [InlineData("Rook", "Ro\u200Bok", true)]
    [InlineData("Rook", "\uFF32ook", true)]
    [InlineData("1", "1.0", true)]
    [InlineData("Rook", "Rok", true)]
    [InlineData("Rook", "Falcon", false)]
    public void A_name_that_is_typed_otherwise_once_is_named(string usual, string once, bool isDoubted)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 5).Select(row => $"{(row == 2 ? once : usual)},{row},{10 * row},0,50");

        TrackFile file = Tracks.Read(string.Join('\n', rows.Prepend("uav,time_s,x_m,y_m,z_m")));

        file.Warnings.Any(warning => warning.StartsWith($"'{usual}' and '{once}'")).Should().Be(isDoubted);
    }

    [Fact]
    public void Names_that_a_fleet_may_well_have_are_not_doubted() =>
        Tracks
            .Read("uav,time_s,x_m,y_m,z_m\nA-1-11,0,0,0,9\nA-11-1,0,0,0,9\nA,0,0,0,9\nA,1,9,0,9\nA,3,27,0,9\nB,2,18,90,9")
            .Warnings.Should()
            .BeEmpty();

    [Fact]
    public void A_drive_test_is_weighed_as_a_flight_is()
    {
        using var scratch = new Scratch();
        DriveTest Log(string text) => DriveTestReader.Read(scratch.Write("log.csv", text), new ReadOptions());

        DriveTest log = Log(
            "Timestamp,T,x_m,y_m,z_m,pci,rsrp\n10:00:00,18,0,0,10,7,-80\n10:00:01,17.9,9,0,,7,-81\n10:00:04,17.8,36,0,50,7,-82"
        );

        log.Scans.Select(scan => (scan.Fix.TimeS - 36_000, scan.Fix.AltitudeM)).Should().Equal((0, 10), (1, 20), (4, 50));
        FluentActions
            .Invoking(() => Log("X,Y,pci,rsrp\n9.404,46.203,7,-80\n9.396,46.198,7,-81"))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("*look like degrees*");
    }

    private static TrackFile Line(string altitudesM, int stepM, string flags = "")
    {
        IEnumerable<string> points = altitudesM.Split(' ').Select((up, index) => $"[9,{46 + (9e-6 * stepM * index)},{up}]");
        return Tracks.Read($$"""{"type":"LineString","coordinates":[{{string.Join(',', points)}}]}""", CaseFiles.Options(flags));
    }

    private static TrackFile Read(string header, string format, string flags = "")
    {
        string Row(int second) =>
            string.Format(
                null,
                format,
                second,
                10 * second,
                $"2026-03-17 08:15:{second:00}",
                18 + (0.25 * second),
                18 - (0.25 * second),
                46 + (9e-5 * second),
                1_770_000_000 + second
            );

        return Tracks.Read(string.Join('\n', Enumerable.Range(0, 21).Select(Row).Prepend(header)), CaseFiles.Options(flags));
    }
}
