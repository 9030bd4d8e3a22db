using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Trajectories;

/// <summary>The speeds and heights that a map gives beside a path with no times. Each path has two legs of 100 m.</summary>
public class MapPropertyTests
{
    [Theory]
    [InlineData("4 5 9", "", 45, true)]
    [InlineData("0.03 5 9", "", 30, true)]
    [InlineData("0.03 0.01 0", "", 20, false)]
    [InlineData("4 5 9", "--default-speed 20", 10, false)]
    public void A_points_speed_counts_if_it_moves_and_no_default_is_given(
        string speedsMps,
        string flags,
        int durationS,
        bool isUsed
    )
    {
        IEnumerable<string> points = speedsMps
            .Split(' ')
            .Select((speed, index) => $"<trkpt lat='{46 + (9e-4 * index)}' lon='9'><speed>{speed}</speed></trkpt>");
        string[] maps =
        [
            $"<gpx><trk><trkseg>{string.Concat(points)}</trkseg></trk></gpx>",
            Line($"'coordinateProperties':{{'speeds':[{speedsMps.Replace(' ', ',')}]}}"),
        ];

        foreach (TrackFile file in maps.Select(map => Tracks.Read(map, CaseFiles.Options(flags))))
        {
            file.Tracks.Single().DurationS.Should().BeApproximately(durationS, 0.1);
            file.Warnings.Any(warning => warning.Contains("have no times")).Should().Be(isUsed);
        }
    }

    [Theory]
    [InlineData("'altitude':0")]
    [InlineData("'speed':0")]
    [InlineData("'weather':{'wind':{'speed':2.5}}")]
    [InlineData("'terrain':{'height':12}")]
    public void A_property_of_zero_or_of_something_else_changes_nothing(string property)
    {
        TrackFile plain = Tracks.Read(Line(""));

        TrackFile file = Tracks.Read(Line(property));

        file.Fixes().Should().Equal(plain.Fixes());
        file.Warnings.Should().Equal(plain.Warnings);
    }

    private static string Line(string properties)
    {
        const string Geometry = "{'type':'LineString','coordinates':[[9,46],[9,46.0009],[9,46.0018]]}";
        return $"{{'type':'Feature','properties':{{{properties}}},'geometry':{Geometry}}}".Replace('\'', '"');
    }
}
