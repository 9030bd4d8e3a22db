using System.Text;
using MobilitySim.Input;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Tests.Trajectories;

public class TableTests
{
    private const string Clean = "time_s,x_m,y_m,z_m\n0,0,0,30.48\n10.5,1234.5,-2,60.96\n";
    private static readonly (double, double, double, double)[] Expected = [(0, 0, 0, 30.48), (10.5, 1234.5, -2, 60.96)];

    [Theory]
    [InlineData(Clean)]
    [InlineData("\uFEFFTIME_S, X_M , Y_M,Z_M\r\n0, 0,0,30.48\r\n\r\n10.5,1234.5,-2,60.96")]
    [InlineData("time_s;x_m;y_m;z_m\r0;0;0;30,48\r10,5;1.234,5;-2;60,96\r")]
    [InlineData("time_s\tx_m\ty_m\tz_m\n0\t0\t0\t30.48\n1.05e1\t1234.5\t−2\t60.96\n")]
    [InlineData("My 5\" flight\n,,,,\n,time_s,x_m,y_m,z_m\n1,10.5,\"1,234.5\",-2,60.96\n# landed\n0,0,0,0,30.48\n")]
    [InlineData("Time (ms),X [km],y_cm,Height (feet),note\n0,0,0,100,\"a,\nb\"\n10500,1.2345,-200,200\n")]
    [InlineData("timestamp,x_m,y_m,altFt\n2026-05-01T23:59:55Z,0,0,100\n2026-05-02 02:00:05.5+02:00,1234.5,-2,200\n")]
    [InlineData("timestamp,x_m,y_m,z_m\n1777000000000,0,0,30.48\n1777000010500,1234.5,-2,60.96\n")]
    [InlineData("time,x_m,y_m,z_m\n23:59:55,0,0,30.48\n00:00:05.5,1234.5,-2,60.96\n")]
    [InlineData("time,x_m,y_m,z_m\n12/05/2026 23:59:55,0,0,30.48\n13/05/2026 00:00:05.5,1234.5,-2,60.96\n")]
    [InlineData("date,time,x_m,y_m,z_m\n2026-05-02,00:00:05.5,1234.5,-2,60.96\n2026-05-01,23:59:55,0,0,30.48\n")]
    [InlineData("# x, y, z\n" + Clean)]
    [InlineData("# " + Clean)]
    public void A_table_as_people_save_it_gives_the_clean_files_track(string text) =>
        Tracks.Read(text).Fixes().Should().Equal(Expected);

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Names_survive_each_encoding(string name, bool withMark)
    {
        Encoding encoding = TextDecoding.Named(name);
        byte[] content =
        [
            .. withMark ? encoding.GetPreamble() : [],
            .. encoding.GetBytes("uav,time_s,x_m,y_m,z_m\nMöwe,0,0,0,9\nMöwe,1,0,0,9\n"),
        ];

        Tracks.Read(content).Tracks.Single().Name.Should().Be("Möwe");
    }

    [Theory]
    [InlineData("", ": is empty")]
    [InlineData("time_s,x_m,y_m,z_m\n", ": has no usable positions*")]
    [InlineData("a,b,c\n1,2,3\n", ", line 1: no header names*'a', 'b', 'c'*--column*")]
    [InlineData("time_s,x_m,y_m\n0,0,0\n", ", line 1: no column gives the height*--column z=*")]
    [InlineData("Zeit,x_m,y_m,z_m\n0,0,0,0\n", ", line 1: no column gives the time*--column time=*")]
    [InlineData("time_s,x_m,y_m,z (cubits)\n0,0,0,0\n", ", line 1: column 'z (cubits)': unknown unit 'cubits'*--unit z=*")]
    [InlineData("time_s,x_m,x_ft,y_m,z_m\n0,0,90,0,0\n", ", line 1: 'x_m'/'y_m' and 'x_ft'/'y_m' could each give the position*")]
    [InlineData(Clean + "11,five,0,0\n", ", line 4: column 'x_m': 'five' is not a number")]
    [InlineData(Clean + "11,1e999,0,0\n", ", line 4: column 'x_m': '1e999' is not a number")]
    [InlineData(Clean + "11,5,0,\n12,5,0,\n13,5,0,\n", ", line 4: column 'z_m': the value is missing, and 3 of 5 rows*")]
    [InlineData(Clean + "11,5,5,0,100\n", ", line 4: has 5 cells under 4 headers*")]
    [InlineData(Clean + "soon,5,0,100\n", ", line 4: column 'time_s': 'soon' is neither*")]
    [InlineData(Clean + "11,\"5,0,100\n12,5,0,100\n", ", line 4: a quotation mark is never closed")]
    [InlineData(Clean + "0,500,0,100\n", ", line 4: has the time of line 2*--column uav=*")]
    [InlineData("time_s,lat,lon,alt_m\n0,91,0,100\n", ", line 2: column 'lat': '91' is out of range*")]
    [InlineData("time_s;x_m;y_m;z_m\n0;1.234;0;100\n", ", line 2: column 'x_m': '1.234' could be 1.234 or 1234*--decimal*")]
    [InlineData("time,x_m,y_m,z_m\n01/02/2026 10:00:00,0,0,0\n", ", line 2:*day or the month first*--unit time=dmy*")]
    [InlineData("time_s,x_m,y_m,z_m\n0,0,0,9\n1,9000,0,9\n", ", line 3: moves 9,000 m in 1 s*")]
    [InlineData("Zeit,x_m,y_m,z_m,speed\n0,0,0,0,1\n", ", line 1: no column gives the time*")]
    [InlineData(
        "time,x_m,y_m,z_m\n2026-03-01 10:00:00,0,0,9\n45352.4,0,0,9\n",
        ", line 3: *is a number, but the first row has a date"
    )]
    public void What_cannot_be_read_safely_is_refused_with_line_and_cause(string text, string expected) =>
        FluentActions.Invoking(() => Tracks.Read(text)).Should().Throw<BadInputException>().WithMessage("flight" + expected);

    [Fact]
    public void The_user_settles_columns_units_and_the_decimal_mark()
    {
        var table = new TableOptions
        {
            Columns = new Dictionary<string, string>
            {
                ["time"] = "zeit",
                ["x"] = "Ost",
                ["y"] = "Nord",
                ["z"] = "Höhe",
            },
            Units = new Dictionary<string, string> { ["z"] = "ft", ["time"] = "ms" },
            DecimalMark = DecimalMark.Comma,
        };

        Tracks
            .Read("Zeit;Ost;Nord;Höhe\n0;0;0;100\n10.500;1.234,5;-2;200\n", new ReadOptions { Table = table })
            .Fixes()
            .Should()
            .Equal(Expected);
    }

    [Fact]
    public void A_choice_among_height_columns_is_made_aloud()
    {
        TrackFile file = Tracks.Read("time_s,lat,lon,up,alt_m\n0,47,8,0.5,50\n1,47,8,9.5,50\n");

        file.Fixes().Should().Equal((0, 8, 47, 50), (1, 8, 47, 50));
        file.Warnings.Should().ContainMatch("several columns could give the height, and 'alt_m' is used*");
    }

    [Fact]
    public void Missing_units_are_assumed_aloud() =>
        Tracks
            .Read("t,x,y,z\n0,0,0,1\n1,0,0,1\n")
            .Warnings.Should()
            .ContainSingle()
            .Which.Should()
            .Match("no unit is given for 't', 'x', 'y', 'z'*");

    [Fact]
    public void An_Airdata_export_gives_the_height_above_takeoff()
    {
        TrackFile file = Tracks.Read(
            "time(millisecond),datetime(utc),latitude,longitude,altitude_above_seaLevel(feet),"
                + "height_above_takeoff(feet), speed(mph),altitude(feet)\n"
                + "0,2026-01-04 22:19:40,47.5,8.25,1000,0,0,1000\n"
                + "500,2026-01-04 22:19:40,47.5001,8.25,1010,10,advert,1010"
        );

        file.Fixes().Should().Equal((0, 8.25, 47.5, 0), (0.5, 8.25, 47.5001, 3.048));
        file.Tracks[0].AltitudeReference.Should().Be(AltitudeReference.Takeoff);
    }
}
