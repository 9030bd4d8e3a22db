using System.Text.Json;
using MobilitySim.Cli.Output;
using MobilitySim.Studies.Tuning;
using MobilitySim.Tests.Support;
using Outcome = MobilitySim.Tests.Support.Outcome;

namespace MobilitySim.Tests.Cli;

public sealed class TuneCommandTests : IDisposable
{
    private const string Small = "tune builtin:crossing --duration 2 --seeds 5 --solver exact --set Power:Draws=8";

    private readonly Scratch _scratch = new();

    [Fact]
    public void A_killed_tuning_resumes_to_the_same_answer_on_any_number_of_threads_and_its_scenario_runs()
    {
        // Long enough that the kill cannot come too late.
        const string Longer = "tune builtin:crossing --duration 4 --seeds 5 --solver exact";
        string whole = Tool.Run(_scratch, $"{Longer} --threads 2 --out whole --json").Succeeded().Output;
        using (var killed = new Tool(_scratch, $"{Longer} --threads 1 --out parts".Split(' ')))
        {
            killed.WaitUntil(() => Directory.Exists(Path.Combine(_scratch.Folder, "parts/rounds/02")));
        }

        Tool.Run(_scratch, "report parts").ShouldBeRefused("parts: holds a tuning that has not finished*");
        Outcome resumed = Tool.Run(_scratch, $"{Longer} --threads 1 --out parts --json").Succeeded();

        resumed.Errors.Should().Contain("Resuming");
        resumed.Output.Should().Be(whole);
        JsonElement advice = resumed.Json.GetProperty("recommendation");
        advice
            .EnumerateObject()
            .Select(field => field.Name)
            .Should()
            .Contain(["solver", "periodS", "meanMinUavRate", "handoversPerMin", "groundHarm", "gainOverNearest"]);
        int firstFresh = resumed.Json.GetProperty("seeds").GetProperty("fresh").GetProperty("first").GetInt32();
        Enumerable
            .Range(firstFresh, 5)
            .Average(seed => Replay.Stored(_scratch["parts/recommended.json"]).WithSeed(seed).Summary().MeanMinUavRate)
            .Should()
            .BeApproximately(advice.Number("meanMinUavRate"), 1e-9);
        Tool.Run(_scratch, $"{Longer} --max-loss 10% --out parts").ShouldBeRefused("parts: holds a tuning with other settings*");
    }

    [Fact]
    public async Task Report_rebuilds_the_page_which_says_the_same_and_marks_the_answer()
    {
        string said = Tool.Run(_scratch, $"{Small} --out study").Succeeded().Output;
        string page = Path.Combine(_scratch.Folder, "study/report.html");
        byte[] written = File.ReadAllBytes(page);
        File.Delete(page);

        Tool.Run(_scratch, "report study")
            .Succeeded()
            .Output.Should()
            .Be(said)
            .And.Contain("mobilitysim run study/recommended.json");
        said.TrimEnd().Split('\n').Should().HaveCountLessThanOrEqualTo(22).And.OnlyContain(line => line.Length <= 100);

        File.ReadAllBytes(page).AsSpan().SequenceEqual(written).Should().BeTrue();
        JsonElement summary = _scratch.Json("study/summary.json");
        await using Browser browser = await Browser.OpenAsync(page);
        (await browser.Ask<string>("byId('verdict').textContent")).Should().Be(summary.GetProperty("text")[0].GetString());
        (await browser.Ask<double>("byId('harm').data.at(-1).y[0]"))
            .Should()
            .Be(summary.GetProperty("recommendation").Number("meanMinUavRate"));
        (await browser.Ask<string[]>("byId('updates').data[0].marker.symbol")).Should().ContainSingle(symbol => symbol == "star");
        await browser.Page.SetViewportAsync(new() { Width = 1366, Height = 650 });
        (await browser.Ask<double>("byId('updates').getBoundingClientRect().bottom")).Should().BeLessThan(650);
        (await browser.Ask<string[]>("byId('power').data[0].x")).Should().Equal("5 ms", "10 ms", "20 ms");
        browser.Errors.Should().BeEmpty();

        await browser.Page.SetViewportAsync(
            new()
            {
                Width = 390,
                Height = 800,
                IsMobile = true,
            }
        );
        (await browser.Ask<int>("document.documentElement.scrollWidth")).Should().BeLessThanOrEqualTo(390);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(" --need 1kbit/s --outage-kbps 1", false)]
    public void A_brief_tuning_once_completed_equals_a_whole_one(string need, bool triesOptimisers)
    {
        string whole = Tool.Run(_scratch, $"{Small}{need} --out whole --json").Succeeded().Output;

        JsonElement brief = Tool.Run(_scratch, $"{Small}{need} --out parts --json --brief").Succeeded().Json;

        string[] leftOut = ["againstTunedNearest", "againstTunedA3", "beamPeriodS", "weakest"];
        leftOut.Should().OnlyContain(field => brief.GetProperty(field).ValueKind == JsonValueKind.Null);
        (brief.GetProperty("optimiser").ValueKind == JsonValueKind.Object).Should().Be(triesOptimisers);
        brief
            .GetProperty("text")[0]
            .GetString()
            .Should()
            .Be(_scratch.Json("whole/summary.json").GetProperty("text")[0].GetString());
        File.ReadAllText(_scratch["parts/recommended.json"]).Should().Be(File.ReadAllText(_scratch["whole/recommended.json"]));
        Tool.Run(_scratch, "report parts").Succeeded().Output.Should().Contain("Today's network");

        Tool.Run(_scratch, $"{Small}{need} --out parts --json").Succeeded().Output.Should().Be(whole);
        Tool.Run(_scratch, $"{Small}{need} --out parts --brief").Succeeded();
        File.ReadAllText(_scratch["parts/summary.json"]).Should().Be(File.ReadAllText(_scratch["whole/summary.json"]));
    }

    [Fact]
    public void Stopping_the_side_studies_keeps_the_answer()
    {
        using var tool = new Tool(_scratch, "tune --duration 20 --seeds 5 --solver a3 --threads 1 --out study".Split(' '));
        tool.WaitForLine("Side studies");

        tool.Signal("INT");
        Outcome stopped = tool.Finish();

        stopped.ExitCode.Should().Be(130);
        stopped.Errors.Should().Contain("The answer may take").And.Contain("The answer stands.");
        _scratch.Json("study/summary.json").GetProperty("complete").GetBoolean().Should().BeFalse();
        Tool.Run(_scratch, "report study").Succeeded().Output.Should().Be(stopped.Output);
        Tool.Run(_scratch, "run study/recommended.json --duration 1 --out r").Succeeded();
    }

    [Theory]
    [InlineData(4, "The answer may take about 4 minutes more.")]
    [InlineData(
        23,
        "The answer may take about 25 minutes more. To shorten that, try fewer seeds (--seeds 8), *--solver*--brief*"
    )]
    public void Only_a_long_wait_comes_with_ways_to_shorten_it(int minutes, string said) =>
        new TuningProgress(new TuningSetup(Replay.Layers("")), mostSeeds: 32, isBrief: false)
            .Estimate(TimeSpan.FromMinutes(minutes))
            .Should()
            .Match(said);

    [Fact]
    public async Task A_page_opens_without_the_side_studies_and_without_an_optimiser()
    {
        Tool.Run(_scratch, $"{Small} --need 1kbit/s --outage-kbps 1 --brief --out study").Succeeded();

        await using Browser browser = await Browser.OpenAsync(_scratch["study/report.html"]);

        (await browser.Ask<string>("byId('choices').textContent")).Should().Contain("not tried");
        (await browser.Ask<bool>("byId('left-out').hidden")).Should().BeFalse();
        browser.Errors.Should().BeEmpty();
    }

    [Fact]
    public void The_sweep_that_it_names_repeats_its_curve()
    {
        string said = Tool.Run(_scratch, $"{Small} --goal p05 --verbose --out study").Succeeded().Output;
        string sweep = said.Split("mobilitysim ")[^1].Trim();

        Tool.Run(_scratch, $"{sweep} --out again").Succeeded().Output.Should().NotContain("Unlike tune");

        JsonElement summary = _scratch.Json("study/summary.json");
        summary.GetProperty("goal").GetString().Should().Be("p05");
        var rows = _scratch.Table("again/sweep.csv");
        summary
            .GetProperty("curves")
            .GetProperty("optimiserUpdates")
            .EnumerateArray()
            .Should()
            .HaveCountGreaterThan(2)
            .And.AllSatisfy(point =>
                rows.Should()
                    .Contain(row => Math.Abs(row["mean_min_rate"].Number() - point.GetProperty("rate").Number("mean")) < 1e-6)
            );
    }

    [Theory]
    [InlineData("tune --period 2", "tune: chooses the update period itself*")]
    [InlineData("tune --seeds 2", "*--seeds*")]
    [InlineData("tune --goal median", "*--goal: 'median' is not one of mean, p05, need*")]
    [InlineData("tune --goal need", "--goal need: there is no need to protect*")]
    [InlineData("tune --power balance --power-trim 100ms", "*needs --power optimize*")]
    [InlineData("tune missing.ulg", "missing.ulg: no such file")]
    [InlineData("tune --power fixed --power-period 5ms", "*needs --power optimize*")]
    public void Bad_usage_is_refused_before_anything_is_written(string commandLine, string expected)
    {
        Tool.Run(_scratch, commandLine).ShouldBeRefused(expected);

        Directory.GetFileSystemEntries(_scratch.Folder).Should().BeEmpty();
    }

    public void Dispose() => _scratch.Dispose();
}
