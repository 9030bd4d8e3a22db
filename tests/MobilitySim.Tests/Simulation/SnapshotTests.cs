using System.Text;
using System.Text.Json.Nodes;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Scenarios.Snapshots;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Simulation;

public class SnapshotTests
{
    private const string Small = """
        {"noiseDbm":-120,"groundSinrTarget":1,"csi":{"errorVariance":0,"correlation":0},
        "air":{"gainAt1m":0.006,"exponent":2,"targetReceiveDbm":-110,"maxPowerDbm":23},
        "ground":{"gainAt1m":0.001,"exponent":3,"targetReceiveDbm":-110,"maxPowerDbm":23},
        "stations":[[0,0,25],[500,0,25]],"groundUsers":[],"uavs":[[0,0,100]],"channels":[[[[1,0]]],[[[0,1]]]]}
        """;

    [Fact]
    public void Given_gains_replace_the_power_law()
    {
        JsonNode json = JsonNode.Parse(Small);
        json["gainsDb"] = JsonNode.Parse("[[-150],[-136]]");

        Solution solution = Solvers.Create(SolverKind.Exact).Solve(Read(json.ToJsonString()).Single().ToProblem());

        // At its 23 dBm cap the UAV arrives at −113 dBm, 7 dB above the noise.
        solution.Association.Should().Equal(1);
        solution.UavSinr.ShouldMatch([Math.Pow(10, 0.7)], 1e-12);
    }

    [Theory]
    [InlineData("\"noiseDbm\"", "\"noiseDb\"", "*line 5: unknown key 'noiseDb'; did you mean 'noiseDbm'?")]
    [InlineData("\"correlation\":0", "\"correlation\":2", "*line 5: csi.correlation: 2 is out of range (0 to 1)")]
    [InlineData("\"correlation\":0", "\"correlation\":NaN", "*line 5, column*not valid JSON*")]
    [InlineData("\"correlation\":0", "\"correlation\":1e999", "*csi.correlation: 1e999 is out of range*")]
    [InlineData("\"groundSinrTarget\":1,", "", "*groundSinrTarget: is missing")]
    [InlineData("[[[0,1]]]", "[[[0,1],[1,1]]]", "*channels[1][0]: has 2 entries, but needs 1*")]
    [InlineData("[0,1]", "[0,null]", "*channels[1][0][0][1]: expected a number, found 'null'")]
    [InlineData("[[0,0,100]]", "[[0,0,100],[1,1,100]]", "*channels[0]: has 1 entry, but needs 2*")]
    [InlineData(
        "\"groundUsers\":[]",
        "\"groundUsers\":[{\"station\":2,\"position\":[0,0,0]}]",
        "*groundUsers[0].station: 2 is out of range*"
    )]
    [InlineData(
        "100]],\"channels\":[[[[1,0]]],[[[0,1]]]]",
        "100],[1,1,9],[2,2,9]],\"channels\":[[[[1,0]],[[1,0]],[[1,0]]],[[[1,0]],[[1,0]],[[1,0]]]]",
        "*3 UAVs*only 2"
    )]
    public void A_bad_snapshot_is_refused_by_line_and_path(string right, string wrong, string expected) =>
        FluentActions
            .Invoking(() => Read(Small + "\n" + Small.Replace(right, wrong)))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("in.json" + expected);

    private static List<Snapshot> Read(string json) =>
        [.. SnapshotReader.Read(InputFile.Of("in.json", Encoding.UTF8.GetBytes(json))).Select(found => found.Snapshot)];
}
