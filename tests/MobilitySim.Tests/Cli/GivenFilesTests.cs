using MobilitySim.Cli.Flags;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Cli;

public sealed class GivenFilesTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("a.json", "// Mine\n{ \"Optimizer\": { \"Period\": 1 } }", true)]
    [InlineData("a.txt", "{ \"Optimiser\": { } }", true)]
    [InlineData("a.json", "{}", true)]
    [InlineData("a.json", "{ \"formatVersion\": 1 }", true)]
    [InlineData("a.json", "Period = 1", true)]
    [InlineData("a.json", "{ \"type\": \"LineString\", \"coordinates\": [[8, 47], [8, 47.1]] }", false)]
    [InlineData("a.json", "{ \"flight\": [{ \"x\": 1, \"height\": 2 }] }", false)]
    [InlineData("a.json", "[{ \"x\": 1, \"y\": 2 }]", false)]
    [InlineData("a.csv", "time_s,x_m,y_m,z_m", false)]
    public void Content_tells_a_scenario_from_a_flight(string name, string text, bool isScenario)
    {
        string path = Path.Combine(_scratch.Folder, name);
        File.WriteAllText(path, text);

        GivenFiles.Sort([path]).Scenarios.Should().HaveCount(isScenario ? 1 : 0);
    }

    [Fact]
    public void A_flight_given_directly_is_the_one_that_the_flag_gives()
    {
        File.WriteAllText(Path.Combine(_scratch.Folder, "short.json"), """{ "Simulation": { "Duration": 2 } }""");

        double direct = Tool.Run(_scratch, "run builtin:survey short.json --json").Json.Number("meanMinUavRate");

        direct
            .Should()
            .Be(Tool.Run(_scratch, "run --trajectory builtin:survey --duration 2 --json").Json.Number("meanMinUavRate"));
    }

    public void Dispose() => _scratch.Dispose();
}
