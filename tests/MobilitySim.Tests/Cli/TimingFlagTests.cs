using System.Text.Json;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Cli;

public sealed class TimingFlagTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("", "0s", "0s")]
    [InlineData(" --timing typical", "0.05s", "0.05s")]
    [InlineData(" --timing typical --latency 0", "0s", "0.05s")]
    public void Typical_timing_fills_in_the_keys_that_the_user_leaves_unset(string flags, string latency, string interruption)
    {
        Tool.Run(_scratch, "init study").Succeeded();

        Tool.Run(_scratch, $"run study/scenario.json --duration 1 --out run{flags}").Succeeded().Errors.Should().BeEmpty();

        JsonElement stored = _scratch.Json("run/scenario.json");
        stored.GetProperty("Optimizer").GetProperty("Latency").GetString().Should().Be(latency);
        stored.GetProperty("Handover").GetProperty("Interruption").GetString().Should().Be(interruption);
    }

    [Fact]
    public void A_stored_zero_that_wins_over_typical_timing_is_named()
    {
        Tool.Run(_scratch, "run --duration 1 --out first").Succeeded();

        Tool.Run(_scratch, "run first/scenario.json --timing typical")
            .Succeeded()
            .Errors.Should()
            .Match("*first/scenario.json, line *sets Optimizer:Latency to 0*");
    }

    [Fact]
    public void A_scenario_of_format_1_keeps_its_scoring_with_one_warning_also_when_it_is_stored_again()
    {
        File.WriteAllText(
            Path.Combine(_scratch.Folder, "old.json"),
            """{ "formatVersion": 1, "Simulation": { "Duration": 2 } }"""
        );

        JsonElement old = Tool.Run(_scratch, "run old.json --out first --json").Json;
        JsonElement again = Tool.Run(_scratch, "run first/scenario.json --json").Json;
        JsonElement spread = Tool.Run(_scratch, "run old.json --set Simulation:Scoring=spread --json").Json;

        old.GetProperty("warnings").EnumerateArray().Should().ContainSingle().Which.GetString().Should().Contain("overstates");
        again.Number("meanMinUavRate").Should().Be(old.Number("meanMinUavRate")).And.NotBe(spread.Number("meanMinUavRate"));
        spread.GetProperty("warnings").GetArrayLength().Should().Be(0);
    }

    [Fact]
    public void A_sweep_says_that_association_alone_loses_at_equal_harm_and_that_its_handovers_were_free()
    {
        JsonElement answer = Tool.Run(_scratch, "sweep --solvers exact --periods 0.1,2 --seeds 6 --out sweep --json")
            .Json.GetProperty("recommendations")[0];

        answer.GetProperty("againstTunedNearest").Number("high").Should().BeNegative();
        answer
            .GetProperty("text")
            .GetString()
            .Should()
            .Match("*Against nearest at equal harm (+* dB): worse, *free handovers, * a minute*");
        File.ReadLines(Path.Combine(_scratch.Folder, "sweep/sweep.csv"))
            .Should()
            .HaveCount(3, "the runs of tuned nearest have a file of their own");
    }

    public void Dispose() => _scratch.Dispose();
}
