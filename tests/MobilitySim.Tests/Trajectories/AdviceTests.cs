using MobilitySim.Input;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Trajectories;

/// <summary>Each refusal that advises a flag, and that flag reading the file.</summary>
public class AdviceTests
{
    // Each table is 21 rows of a flight at 10 m/s, one second apart, that climbs to 40 m.
    private static readonly Dictionary<string, (string Header, Func<int, string> Row)> Tables = new()
    {
        ["z down"] = ("time_s,x_m,y_m,z_m", step => $"{step},0,{10 * step},{-2 * step}"),
        ["minutes"] = ("t,x_m,y_m,z_m", step => $"{step / 60.0},{10 * step},0,{2 * step}"),
        ["few microseconds"] = ("t,x_m,y_m,z_m", step => step % 5 == 0 ? $"{step * 1e6},{10 * step},0,{2 * step}" : ""),
        ["seconds as microseconds"] = ("time_us,x_m,y_m,z_m", step => $"{step},{10 * step},0,{2 * step}"),
        ["millimetres"] = ("time_s,x_m,y_m,alt", step => $"{step},{10 * step},0,{2000 * step}"),
        ["scaled"] = ("time_s,lat,lon,alt", step => $"{step},{465_000_000 + (899.6 * step):0},72500000,{200 * step}"),
        ["millionths"] = ("time_s,lat,lon,alt_m", step => $"{step},{46_500_000 + (89.96 * step):0},7250000,{2 * step}"),
        ["minutes or hours"] = ("time,x_m,y_m,z_m", step => $"10:{step:00},{10 * step},0,{2 * step}"),
        ["day or month"] = ("time,x_m,y_m,z_m", step => $"01/02/26 10:00:{step:00},{10 * step},0,{2 * step}"),
        ["twice"] = ("time_s,x_m,y_m,Alt(m),Alt(m)", step => $"{step},{10 * step},0,{90 - step},{2 * step}"),
        ["longitude first"] = ("time_s,gps,alt_m", step => $"{step},120.5 {46.5 + (8.996e-5 * step):0.0000000},{2 * step}"),
        ["empty heights"] = ("time_s,x_m,y_m,z_m,baro", step => $"{step},{10 * step},0,NaN,{2 * step}"),
        ["coarse"] = ("time_s,x_m,y_m,z_m,tick", step => $"{step / 10 * 10},{10 * step},0,{2 * step},{step}"),
        ["no height"] = ("time_s,x_m,y_m,Höhe", step => $"{step},{10 * step},0,{2 * step}"),
        ["no time"] = ("Zeit,x_m,y_m,z_m", step => $"{step},{10 * step},0,{2 * step}"),
        ["unknown"] = ("a,b,c,d", step => $"{step},{10 * step},0,{2 * step}"),
        ["cubits"] = ("time_s,x_m,y_m,z (cubits)", step => $"{step},{10 * step},0,{2 * step}"),
        ["two sources"] = ("time_s,ekf_x,ekf_y,vio_x,vio_y,z_m", step => $"{step},{5 * step},0,{10 * step},0,{2 * step}"),
        ["lengths"] = ("time_s,x,y,z_m", step => $"{step},{1000 * step},0,{2 * step}"),
        ["thousands"] = ("time_s;x_m;y_m;z_m", step => $"{step};{100 + (10 * step)}.000;0;{2 * step}"),
    };

    [Theory]
    [InlineData("z down", "*seems to point down*--axes ned*", "--axes ned")]
    [InlineData("minutes", "*204 m in 0.3333 s*--unit time=UNIT: min*", "--unit time=min")]
    [InlineData("few microseconds", "*204 m in 20,000,000 s*--unit time=UNIT: ms, us or ns*", "--unit time=us")]
    [InlineData("seconds as microseconds", "*times span only 2E-05 s*--unit time=UNIT*", "--unit time=s")]
    [InlineData("millimetres", "*heights span 40,000*--unit z=mm*", "--unit z=mm")]
    [InlineData("scaled", "*line 2: column 'alt': the degrees are scaled*--unit z=mm, cm or m", "--unit z=cm")]
    [InlineData("millionths", "*1e-6 or 1e-7 degrees*--unit lat=e6 --unit lon=e6*", "--unit lat=e6 --unit lon=e6")]
    [InlineData("minutes or hours", "*line 2: *--unit time=mm:ss*", "--unit time=mm:ss")]
    [InlineData("day or month", "*line 2: *--unit time=dmy*", "--unit time=dmy")]
    [InlineData("twice", "*could each give the height*choose with --column z=4 or --column z=5", "--column z=5")]
    [InlineData("longitude first", "*latitude beyond 90°*--unit position=lonlat", "--unit position=lonlat")]
    [InlineData("empty heights", "*line 2: column 'z_m': 'NaN' is no value, and 21 of 21 rows*--column", "--column z=baro")]
    [InlineData("coarse", "*times are too coarse*--column time=HEADER*", "--column time=tick")]
    [InlineData("no height", "*--column z=HEADER*", "--column z=Höhe")]
    [InlineData("no time", "*--column time=HEADER*", "--column time=Zeit")]
    [InlineData("unknown", "*--column x=HEADER*", "--column time=a --column x=b --column y=c --column z=d")]
    [InlineData("unknown", "*--column x=HEADER*", "--column time=1 --column x=2 --column y=3 --column z=4")]
    [InlineData("cubits", "*--unit z=UNIT*", "--unit z=m")]
    [InlineData(
        "two sources",
        "*'ekf_x'/'ekf_y' and 'vio_x'/'vio_y'* or --column x=vio_x --column y=vio_y",
        "--column x=vio_x --column y=vio_y"
    )]
    [InlineData("lengths", "*as metres they give 1,000 m/s*--unit x=UNIT --unit y=UNIT*", "--unit x=cm --unit y=cm")]
    [InlineData("thousands", "*--decimal point*", "--decimal point")]
    public void Following_a_refusals_advice_reads_the_flight(string table, string refusal, string flags)
    {
        FluentActions.Invoking(() => Read(table, "")).Should().Throw<BadInputException>().WithMessage(refusal);

        Track track = Read(table, flags).Tracks.Single();

        track.DurationS.Should().BeApproximately(20, 1e-6);
        track.HorizontalPathM.Should().BeApproximately(200, 0.1);
        track.Fixes[^1].AltitudeM.Should().BeApproximately(40, 1e-9);
    }

    [Theory]
    [InlineData("z down", "--axes ned", 20, 200, 0, 40)]
    [InlineData("z down", "--axes enu", 20, 0, 200, -40)]
    [InlineData("minutes or hours", "--unit time=hh:mm", 1200, 200, 0, 40)]
    [InlineData("seconds as microseconds", "--column time=none", 20.3961, 200, 0, 40)]
    [InlineData("coarse", "--column time=none", 20.3961, 200, 0, 40)]
    [InlineData("no time", "--default-speed 20", 10.198, 200, 0, 40)]
    [InlineData("no height", "--default-height 70", 20, 200, 0, 70)]
    public void The_other_advice_of_a_refusal_does_what_it_says(
        string table,
        string flags,
        double timeS,
        double x,
        double y,
        double z
    ) => Read(table, flags).Fixes().Should().EndWith((timeS, x, y, z));

    [Fact]
    public void Rows_that_shuttle_between_UAVs_with_no_column_for_them_are_refused_unless_they_are_one()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 40).Select(step => $"{step / 2.0},{5 * step},{step % 2 * 120},50\n");
        string table = "time_s,x_m,y_m,z_m\n" + string.Concat(rows);

        FluentActions
            .Invoking(() => Tracks.Read(table))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("*line 3: *several UAVs*--column uav=none");
        Tracks.Read(table, CaseFiles.Options("--column uav=none")).Fixes().Should().HaveCount(40);
    }

    [Fact]
    public void A_maps_points_are_told_apart_by_a_property()
    {
        static string Point(int step) =>
            $$$"""{"type":"Feature","properties":{"time":{{{step / 2.0}}},"who":{{{step % 2}}}},"""
            + $$$""" "geometry":{"type":"Point","coordinates":[8,{{{47 + (step % 2 * 0.001)}}},9]}}""";
        string map =
            $$"""{"type":"FeatureCollection","features":[{{string.Join(',', Enumerable.Range(0, 20).Select(Point))}}]}""";

        Tracks.Read(map).Warnings.Should().ContainMatch("*2 UAVs, which 'who' tells apart*");
        Tracks.Read(map, CaseFiles.Options("--column uav=who")).Tracks.Select(track => track.Name).Should().Equal("0", "1");
    }

    [Fact]
    public void Steps_beyond_the_speed_limit_are_flown_once_it_is_raised()
    {
        const string Table = "time_s,x_m,y_m,z_m\n0,0,0,9\n1,900,0,9\n";

        FluentActions.Invoking(() => Tracks.Read(Table)).Should().Throw<BadInputException>().WithMessage("*Flight:MaxSpeedMps*");
        Tracks.Read(Table, CaseFiles.Options("--set Flight:MaxSpeedMps=1000")).Fixes().Should().HaveCount(2);
    }

    private static TrackFile Read(string name, string flags)
    {
        (string header, Func<int, string> row) = Tables[name];
        return Tracks.Read(string.Join('\n', Enumerable.Range(0, 21).Select(row).Prepend(header)), CaseFiles.Options(flags));
    }
}
