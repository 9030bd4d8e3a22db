using System.Text.Json;
using System.Text.RegularExpressions;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Cli;

public sealed partial class DocumentationTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void The_library_examples_are_the_tested_ones() =>
        CodeBlock()
            .Matches(Read("docs/library.md"))
            .Where(block => block.Groups[1].Value == "csharp")
            .Select(block => Unspaced(block.Groups[2].Value))
            .Should()
            .HaveCountGreaterThan(3)
            .And.AllSatisfy(example =>
                Unspaced(Read("tests/MobilitySim.Tests/Simulation/LibraryExamples.cs")).Should().Contain(example)
            );

    [Fact]
    public void Every_link_of_the_manual_leads_to_a_file_and_a_heading()
    {
        var links = Pages().SelectMany(page => Link().Matches(File.ReadAllText(page)).Select(link => (page, link))).ToList();

        links.Should().HaveCountGreaterThan(100);
        foreach ((string page, Match link) in links)
        {
            (string file, string anchor) = (link.Groups["file"].Value, link.Groups["anchor"].Value);
            string target = file == "" ? page : Path.GetFullPath(file, Path.GetDirectoryName(page));
            File.Exists(target).Should().BeTrue("{0} links to {1}", page, file);
            if (anchor != "")
            {
                Anchors(target).Should().Contain(anchor, "{0} links to it in {1}", page, target);
            }
        }
    }

    [Fact]
    public void The_readme_links_to_every_page() =>
        Pages()
            .Skip(1)
            .Select(page => Path.GetRelativePath(Places.Repository, page).Replace('\\', '/'))
            .Should()
            .BeSubsetOf(Link().Matches(Read("README.md")).Select(link => link.Groups["file"].Value));

    [Fact]
    public void The_settings_page_lists_every_key_with_its_default_and_meaning()
    {
        static IEnumerable<string> Rows(SettingNode node, object value) =>
            node.IsValue || node.IsList
                ?
                [
                    $"| `{node.Key}` | {(value is null || node.IsList ? "–" : $"`{SettingNode.Spell(value)}`")} | {node.Description}"
                        + (node.Type.IsEnum ? $" One of {string.Join(", ", SettingNode.Choices(node.Type))}. |" : " |"),
                    .. node.IsList && !node.Item(0).IsValue ? Rows(node.Item(0), null) : [],
                ]
                : node.Children.SelectMany(child => Rows(child, value is null ? null : child.Property.GetValue(value)));

        string expected = string.Concat(Rows(SettingNode.Root, new ScenarioSettings()).Select(row => row + "\n"));

        expected.Should().NotContain("|  |", "every key has a meaning");
        File.WriteAllText(Path.Combine(AppContext.BaseDirectory, "settings-table.md"), expected);
        Read("docs/settings.md")
            .EndsWith("|---|\n" + expected, StringComparison.Ordinal)
            .Should()
            .BeTrue("the page should end with settings-table.md from the test's output folder");
    }

    [Fact]
    public void Every_commands_help_has_an_example_and_fits_100_columns()
    {
        string[] commands =
        [
            .. Tool.Run(_scratch, "--help")
                .Succeeded()
                .Output.Split("Commands:\n")[1]
                .Split("\n\n")[0]
                .Split('\n')
                .Where(line => line[2] != ' ')
                .Select(line => line.Split(' ')[2]),
        ];

        commands
            .Should()
            .Contain(["run", "sweep", "live", "solve", "inspect", "figures"])
            .And.AllSatisfy(command =>
            {
                string help = Tool.Run(_scratch, $"{command} --help-all").Succeeded().Output;
                help.Should().Contain($"Examples:\n  mobilitysim {command}");
                help.Split('\n').Should().OnlyContain(line => line.Length <= 100);
            });
    }

    [Fact]
    public void The_scenario_that_init_writes_runs_and_its_schema_has_the_ranges_and_choices()
    {
        Tool.Run(_scratch, "init study").Succeeded();
        JsonElement Key(string section, string key) =>
            _scratch
                .Json("study/scenario.schema.json")
                .GetProperty("properties")
                .GetProperty(section)
                .GetProperty("properties")
                .GetProperty(key);

        Tool.Run(_scratch, "run study/scenario.json --json")
            .Json.Number("meanMinUavRate")
            .Should()
            .Be(Tool.Run(_scratch, "run --trajectory builtin:survey --json").Json.Number("meanMinUavRate"));
        Tool.Run(_scratch, "init study").ShouldBeRefused("study: already holds scenario.json*");
        (Key("Csi", "Correlation").Number("maximum"), Key("Csi", "Correlation").Number("default")).Should().Be((1, 0.6));
        Key("Optimizer", "Solver")
            .GetProperty("enum")
            .EnumerateArray()
            .Select(choice => choice.GetString())
            .Should()
            .Contain("predictive");
    }

    [Theory]
    [InlineData("city")]
    [InlineData("paper-mobility")]
    public void The_shipped_scenarios_run_without_a_warning(string name) =>
        Tool.Run(_scratch, ["run", Path.Combine(Places.Repository, "scenarios", name + ".json"), "--tick", "1", "--json"])
            .Json.GetProperty("warnings")
            .GetArrayLength()
            .Should()
            .Be(0);

    public void Dispose() => _scratch.Dispose();

    private static string[] Pages() =>
        [
            Path.Combine(Places.Repository, "README.md"),
            .. Directory.GetFiles(Path.Combine(Places.Repository, "docs"), "*.md", SearchOption.AllDirectories),
        ];

    private static IEnumerable<string> Anchors(string page) =>
        File.ReadLines(page)
            .Where(line => line.StartsWith('#'))
            .Select(line => line.TrimStart('#').Trim().Replace(' ', '-').ToLowerInvariant())
            .Select(heading => string.Concat(heading.Where(letter => char.IsLetterOrDigit(letter) || letter == '-')));

    private static string Unspaced(string code) => string.Concat(code.Where(letter => !char.IsWhiteSpace(letter)));

    private static string Read(string path) => File.ReadAllText(Path.Combine(Places.Repository, path));

    [GeneratedRegex(@"```(\w+)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)(#(?<anchor>[^)]*))?\)")]
    private static partial Regex Link();
}
