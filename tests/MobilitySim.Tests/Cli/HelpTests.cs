using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Cli;

public sealed class HelpTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void Help_leads_with_a_few_options_and_shows_each_commands_own_defaults()
    {
        string run = Tool.Run(_scratch, "run --help").Succeeded().Output;
        string tune = Tool.Run(_scratch, "tune --help").Succeeded().Output;

        string[] mostUsed = run.Split("Most used:\n")[1].Split("\n\n")[0].Split('\n');
        mostUsed.Count(line => line.StartsWith("  --", StringComparison.Ordinal)).Should().BeInRange(4, 8);
        mostUsed[0].Should().Match("  --period TIME * Default: 2s.");
        run.Should().Contain("Default: ideal.").And.NotContain("More for run", "every flag of run has a heading");
        tune.Should().ContainAll("Default: typical.", "Default: optimize,").And.NotContain("  --period ");
    }

    [Fact]
    public void Init_writes_a_scenario_that_fits_a_screen()
    {
        Tool.Run(_scratch, "init").Succeeded();

        File.ReadAllLines(_scratch["scenario.json"]).Should().HaveCountLessThan(45).And.OnlyContain(line => line.Length <= 100);
    }

    public void Dispose() => _scratch.Dispose();
}
