using System.Text.Json;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Release;

/// <summary>Every released command, flag, key, column and field still exists. More may be added.</summary>
public sealed class SurfaceTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Commands => [.. Released.Headings("flags")];

    /// <summary>With <c>--help</c>, nothing runs and no value is checked, but an unknown flag is still refused.</summary>
    [Theory]
    [MemberData(nameof(Commands))]
    public void A_command_knows_its_released_flags(string command)
    {
        string flags = string.Join(' ', Released.List("flags", command)).Replace("VALUE", "1");

        Outcome released = Tool.Run(_scratch, $"{command} {flags} --help");
        Outcome unknown = Tool.Run(_scratch, $"{command} {flags} --never-released --help");

        released.Succeeded();
        unknown.ShouldBeRefused("*--never-released*");
    }

    [Fact]
    public void The_program_tells_its_version() =>
        Tool.Run(_scratch, "--version").Succeeded().Output.Should().MatchRegex(@"^\d+\.\d+\.\d+");

    [Fact]
    public void Settings_keep_their_keys_defaults_and_choices()
    {
        Tool.Run(_scratch, "init study").Succeeded();

        var settings = Settings(_scratch.Json("study/scenario.schema.json"), prefix: "").ToList();

        IEnumerable<string> defaults = settings.Select(setting => $"{setting.Key} = {Default(setting.Schema)}");
        IEnumerable<string> choices = settings.SelectMany(
            setting => Choices(setting.Schema),
            (setting, choice) => $"{setting.Key} = {choice}"
        );

        // That count gave wrong results on long routes. RegisterTests holds that stored scenarios keep it.
        defaults.Should().Contain(Released.List("settings", "defaults").Except(["Network:MostSites = 19"]));
        choices.Should().Contain(Released.List("settings", "choices"));
    }

    [Theory]
    [InlineData("fixed")]
    [InlineData("optimize")]
    public void A_run_keeps_its_columns_and_fields(string power)
    {
        const string Run = "run --duration 1 --propagation uma --csi-period 0.3 --snapshot-at 0.5 --out r --json";

        Tool.Run(_scratch, $"{Run} --power {power}").Json.ShouldHaveReleasedFields("run");

        _scratch.Json("r/summary.json").ShouldHaveReleasedFields("run");
        _scratch.Json("r/snapshot.json").ShouldHaveReleasedFields("snapshot");
        _scratch.ShouldHaveReleasedColumns(
            "r",
            "timeline.csv",
            "network.csv",
            "updates.csv",
            "events.csv",
            "resolved-flight.csv"
        );
    }

    [Fact]
    public void A_sweep_keeps_its_columns_and_fields()
    {
        const string Sweep = "sweep --duration 1 --seeds 6 --periods 0.2,0.5 --vary latency=0,0.1 --out r --json";

        Tool.Run(_scratch, Sweep).Json.ShouldHaveReleasedFields("sweep");

        _scratch.Json("r/summary.json").ShouldHaveReleasedFields("sweep");
        _scratch.ShouldHaveReleasedColumns("r", "sweep.csv", "runs.csv", "tuned-nearest.csv");
    }

    /// <summary>Whatever it recommends. With chosen powers, because only then has the power loop a curve.</summary>
    [Fact]
    public void A_tuning_keeps_its_files_and_fields()
    {
        const string Tune = "tune --duration 1 --seeds 5 --solver exact --power optimize --out r --json";

        Tool.Run(_scratch, Tune).Json.ShouldHaveReleasedFields("tune");

        _scratch.Json("r/summary.json").ShouldHaveReleasedFields("tune");
        _scratch.ShouldHaveReleasedColumns("r", "resolved-flight.csv");
        Directory
            .GetFiles(_scratch["r"])
            .Select(Path.GetFileName)
            .Should()
            .Contain(["recommended.json", "report.html", "tune.json"]);
    }

    [Fact]
    public void Solve_keeps_its_fields()
    {
        _scratch.CopyFixture("22d8684/snapshot", "stored");

        Tool.Run(_scratch, "solve stored/snapshot.json --solver bilayer --trace --json").Json.ShouldHaveReleasedFields("solve");
        Tool.Run(_scratch, "solve stored/snapshot.json --association 1,2,1,0 --json").Json.ShouldHaveReleasedFields("score");
    }

    [Fact]
    public void Inspect_keeps_its_fields()
    {
        _scratch.CopyFixture("22d8684/init", "init");

        Tool.Run(_scratch, "inspect init/flight.csv --json").Json.ShouldHaveReleasedFields("inspect");
    }

    [Fact]
    public void Convert_keeps_its_columns()
    {
        _scratch.CopyFixture("22d8684/init", "init");

        Tool.Run(_scratch, "convert init/flight.csv --out init/converted.csv").Succeeded();

        _scratch.ShouldHaveReleasedColumns("init", "converted.csv");
    }

    [Fact]
    public void Figures_keep_their_files_columns_and_fields()
    {
        string[] tables = [.. Released.Headings("columns").Where(table => table.StartsWith("fig", StringComparison.Ordinal))];

        Tool.Run(_scratch, "figures --draws 2 --out r --json").Json.ShouldHaveReleasedFields("figures");

        tables.Should().HaveCount(7);
        _scratch.ShouldHaveReleasedColumns("r", tables);
    }

    public void Dispose() => _scratch.Dispose();

    private static IEnumerable<(string Key, JsonElement Schema)> Settings(JsonElement schema, string prefix)
    {
        if (schema.TryGetProperty("items", out JsonElement item))
        {
            return Settings(item, prefix + "0:");
        }

        if (!schema.TryGetProperty("properties", out JsonElement children))
        {
            return [];
        }

        return children
            .EnumerateObject()
            .SelectMany(child => Settings(child.Value, $"{prefix}{child.Name}:").Prepend((prefix + child.Name, child.Value)));
    }

    private static string Default(JsonElement schema) =>
        schema.TryGetProperty("default", out JsonElement value) ? value.GetRawText() : "null";

    private static IEnumerable<string> Choices(JsonElement schema) =>
        schema.TryGetProperty("enum", out JsonElement choices)
            ? choices.EnumerateArray().Select(choice => choice.GetRawText())
            : [];
}
