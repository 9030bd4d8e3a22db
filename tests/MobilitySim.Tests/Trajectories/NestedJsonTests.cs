using MobilitySim.Input;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Trajectories;

/// <summary>Flights deep in a JSON file, and files that hold none.</summary>
public class NestedJsonTests
{
    private const string Near = "[{'t':0,'x':0,'y':0,'z':9},{'t':5,'x':50,'y':0,'z':9}]";
    private const string Far = "[{'t':0,'x':0,'y':90,'z':9},{'t':5,'x':50,'y':90,'z':9}]";
    private const string Fence = "[{'x':0,'y':0},{'x':9,'y':0},{'x':9,'y':9}]";
    private const string Corners = "[{'x':0,'y':0,'z':9},{'x':50,'y':0,'z':9}]";
    private const string Walk = "[{'t':0,'x':0,'y':9,'z':1},{'t':1,'x':1,'y':9,'z':1},{'t':2,'x':2,'y':9,'z':1}]";

    [Theory]
    [InlineData("{'data':{'flight':{'samples':" + Near + "}}}", "", "flew 'data.flight.samples'*")]
    [InlineData("{'a':{'b':{'t':[0,5],'x':[0,50],'y':[0,0],'z':[9,9]}}}", "", "flew 'a.b'*")]
    [InlineData("{'a':{'keys':['t','x','y','z'],'rows':[[0,0,0,9],[5,50,0,9]]}}", "", "flew 'a.rows'*")]
    [InlineData("{'plan':{'fence':" + Fence + ",'log':" + Near + "}}", "", "flew 'plan.log', and left out 'plan.fence';*")]
    [InlineData("{'drones':[{'id':'a','path':" + Near + "},{'id':'b','path':" + Far + "}]}", "a b", "each of 2 lists*")]
    [InlineData("{'uavs':{'hawk':" + Near + ",'wren':" + Far + "}}", "hawk wren", "each of 2 lists*")]
    [InlineData("{'uav1':" + Near + ",'uav2':" + Far + "}", "uav1 uav2", "each of 2 lists*")]
    [InlineData("{'log1':" + Near + ",'log2':" + Near + "}", "", "left out 'log2'*")]
    [InlineData("{'flown':" + Near + ",'reference':" + Far + "}", "", "flew 'flown', and left out 'reference'*")]
    [InlineData("{'log':" + Near + ",'debug':{'log':" + Far + "}}", "", "flew 'log', and left out 'debug.log'*")]
    [InlineData("{'corners':" + Corners + ",'people':[{'trace':" + Walk + "}]}", "", "flew 'corners'*")]
    [InlineData("{'a':{'edge':" + Fence + ",'corners':" + Corners + "}}", "", "flew 'a.corners'*")]
    [InlineData("{'edge':" + Fence + ",'a':{'log':" + Near + "}}", "", "flew 'a.log'*")]
    [InlineData("{'a':{'users':" + Walk + ",'corners':" + Corners + "}}", "", "flew 'a.corners'*")]
    [InlineData("{'mission':{'waypoints':" + Corners + "}}", "", "flew 'mission.waypoints'*")]
    [InlineData("{'home':[{'x':0,'y':0,'z':0}],'a':{'corners':" + Corners + "}}", "", "flew 'a.corners'*")]
    [InlineData("{'mission':{'items':" + Corners + "}}", "", "flew 'mission.items'*")]
    [InlineData(
        "[{'t':0,'fleet':[{'uav':'a','x':0,'y':0,'z':9},{'uav':'b','x':0,'y':90,'z':9}]},"
            + "{'t':5,'fleet':[{'uav':'a','x':50,'y':0,'z':9},{'uav':'b','x':50,'y':90,'z':9}]}]",
        "a b",
        "no unit is given*"
    )]
    public void A_table_is_found_at_any_depth(string json, string names, string warning)
    {
        TrackFile file = Read(json);

        string.Join(' ', file.Tracks.Select(track => track.Name)).Should().Be(names);
        file.Tracks.Should().OnlyContain(track => track.DurationS == 5 && track.HorizontalPathM == 50);
        file.Warnings.Should().ContainMatch(warning);
    }

    [Theory]
    [InlineData("{'profiles':[{'height':0.3,'width':0.5}],'version':{'major':5}}", "*neither a plan*export the flight as a CSV*")]
    [InlineData(
        "mission:\n  name: a\n  pos: [1, 2, 3]\n  speed: 4\n  end: land",
        "*text but no table*export the flight as a CSV*"
    )]
    [InlineData("Dear Ann, here it is.\nIt went well.\nRegards", "*text but no table*export the flight as a CSV*")]
    [InlineData("<flight-plan/>", "*its root is 'flight-plan'; export the flight as a CSV*")]
    [InlineData("{'a':{'b':[{'B':46,'L':9},{'B':47,'L':9}]}}", "flight: a.b: *'B', 'L'*--column lat=HEADER*")]
    [InlineData("{'a':{'edge':" + Fence + "}}", "flight: a.edge: no column gives the height*")]
    [InlineData("{'fileType':'Plan','mission':{}}", "*mission.items: is missing")]
    [InlineData("{'vehicleProfiles':[],'route':{'segments':[{'type':'AreaScan'}]}}", "*UgCS route*'AreaScan'*convert the route*")]
    [InlineData(
        "{'vehicleProfiles':[],'route':{'segments':[{'type':'Waypoint','point':{'altitudeType':'WGS84'}}]}}",
        "*UgCS*--ground-elevation"
    )]
    public void Only_a_table_gets_a_tables_advice(string text, string refusal) =>
        FluentActions.Invoking(() => Read(text)).Should().Throw<BadInputException>().WithMessage(refusal);

    [Fact]
    public void A_GUTMA_log_is_dated_and_says_what_its_altitudes_are_above()
    {
        Track track = Read(
            "{'flight_logging':{'altitude_system':'agl','logging_start_dtg':'2026-03-17T08:15:00Z',"
                + "'flight_logging_keys':['timestamp','gps_lon','gps_lat','gps_altitude'],"
                + "'flight_logging_items':[[2,9,46,30],[7,9,46.0004,40]]}}"
        )
            .Tracks.Single();

        track.Rounded().Should().Equal((0, 9, 46, 30), (5, 9, 46.0004, 40));
        track.UtcAt(track.Fixes[0].TimeS).Should().Be(new DateTime(2026, 3, 17, 8, 15, 2));
    }

    [Fact]
    public void A_GUTMA_log_may_have_its_places_in_GeoJSON()
    {
        static string Point(int second, double latitude) =>
            $"{{'type':'Feature','properties':{{'time':'2026-03-17T08:15:0{second}Z','altitude':{400 + second}}},"
            + $"'geometry':{{'type':'Point','coordinates':[9,{latitude}]}}}}";

        TrackFile file = Read(
            "{'exchange':{'message':{'flight_logging_geojson':{'altitude_system':'amsl','flight_path':"
                + $"{{'type':'FeatureCollection','features':[{Point(0, 46)},{Point(5, 46.0004)}]}}"
                + "}}}}"
        );

        file.Fixes().Should().Equal((0, 9, 46, 0), (5, 9, 46.0004, 5));
    }

    private static TrackFile Read(string text) => Tracks.Read(text.Replace('\'', '"'));
}
