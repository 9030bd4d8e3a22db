using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Cli;

public sealed class HelpTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void Help_leads_with_a_few_options_and_shows_each_commands_own_defaults()
    {
        string run = Tool.Run(_scratch, "run --help-all").Succeeded().Output;
        string tune = Tool.Run(_scratch, "tune --help-all").Succeeded().Output;

        string[] mostUsed = run.Split("Most used:\n")[1].Split("\n\n")[0].Split('\n');
        mostUsed.Count(line => line.StartsWith("  --", StringComparison.Ordinal)).Should().BeInRange(4, 8);
        mostUsed[0].Should().Match("  --period TIME * Default: 2s.");
        run.Should().Contain("Default: ideal.").And.NotContain("More for run", "every flag of run has a heading");
        tune.Should().ContainAll("Default: typical.", "Default: optimize,").And.NotContain("  --period ");
    }

    [Theory]
    [InlineData("run")]
    [InlineData("tune")]
    [InlineData("sweep")]
    [InlineData("live")]
    public void The_short_help_names_every_flag_that_the_whole_one_explains(string command)
    {
        string brief = Tool.Run(_scratch, $"{command} --help").Succeeded().Output;
        string whole = Tool.Run(_scratch, $"{command} --help-all").Succeeded().Output;

        string[] flags =
        [
            .. whole
                .Split('\n')
                .Where(line => line.StartsWith("  --", StringComparison.Ordinal))
                .Select(line => line.Split(' ')[2]),
        ];
        brief.Split('\n').Should().HaveCountLessThan(56);
        flags.Should().HaveCountGreaterThan(60).And.BeSubsetOf(brief.Split(' ', '\n'));
    }

    [Fact]
    public void Init_writes_a_scenario_that_fits_a_screen()
    {
        Tool.Run(_scratch, "init").Succeeded();

        File.ReadAllLines(_scratch["scenario.json"]).Should().HaveCountLessThan(45).And.OnlyContain(line => line.Length <= 100);
    }

    public void Dispose() => _scratch.Dispose();
}
