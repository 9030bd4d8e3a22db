using MobilitySim.Cli.Flags;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Logs;

/// <summary>A log in which nobody flies in the first part, two UAVs fly for half of the second, and one is lost in the third.</summary>
public sealed class UnmeasuredPartTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly string[] _parts;

    public UnmeasuredPartTests()
    {
        _scratch.Log(
            "log",
            "Telemetry:Feed=- Telemetry:Silence=0.3 Radio:Standard=lte Simulation:Duration=12",
            new Rotation(TimeSpan.FromSeconds(4), Keep: null),
            [.. LiveLogs.Flight("lost", 6, 7.4, y: 50), .. LiveLogs.Flight("steady", 6, 12)]
        );
        _parts = _scratch.Parts("log");
    }

    [Theory]
    [InlineData("sweep", 0, "no UAV flew")]
    [InlineData("sweep", 2, "one was lost or the program stood still")]
    [InlineData("tune", 2, "one was lost or the program stood still")]
    public void A_study_of_a_part_with_no_least_rate_is_refused_with_the_cause(string command, int part, string cause) =>
        Tool.Run(_scratch, $"{command} {_parts[part]}/scenario.json --out study")
            .ShouldBeRefused($"*journal.csv: no tick has a least rate*{cause}");

    [Fact]
    public void A_comparison_ranks_no_such_part_and_its_table_has_the_harm_of_its_sentence()
    {
        string Compare(string folders, string name) => Tool.Run(_scratch, $"compare {folders} --out {name}").Succeeded().Output;
        string Verdict(string name) => _scratch.Json($"{name}/summary.json").GetProperty("verdict").GetString();
        double harm = _scratch.Json($"{_parts[1]}/summary.json").Number("groundHarmInFlight");
        _scratch.Record(Replay.Scenario("Radio:Standard=lte Simulation:Duration=1"), "planned");

        string two = Compare($"{_parts[1]} {_parts[2]}", "two");
        string three = Compare($"{_parts[0]} {_parts[1]} planned", "three");

        Verdict("two").Should().EndWith("has no least rate: not measured. So the rates cannot be compared.");
        two.Should().Match("*Least rate*not measured*");
        harm.Should().BeGreaterThan(1.5 * _scratch.Json($"{_parts[1]}/summary.json").Number("groundHarm"));
        Verdict("three").Should().Match($"*has no least rate: no UAV flew. Against *harm in flight of *{100 * harm:0.00} %*");
        three.Should().Match($"*Harm in flight*Mbit/s*{100 * harm:0.00} %*");
    }

    public void Dispose() => _scratch.Dispose();
}
