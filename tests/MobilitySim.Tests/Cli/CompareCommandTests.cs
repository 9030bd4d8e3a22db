using System.Text.Json;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Cli;

public sealed class CompareCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task Runs_are_overlaid_with_their_totals_and_only_the_settings_that_differ()
    {
        JsonElement slow = Tool.Run(_scratch, "run --duration 9 --period 5 --out runs/slow --json").Json;
        Tool.Run(_scratch, "run builtin:orbit --duration 9 --period 1 --out runs/fast").Succeeded();

        Outcome outcome = Tool.Run(_scratch, "compare runs/slow runs/fast/ --out both").Succeeded();
        File.Delete(_scratch["both/report.html"]);
        Tool.Run(_scratch, "report both").Succeeded();

        outcome.Output.Should().Contain("The settings differ in Flight:Files, Optimizer:Period.");
        outcome.Errors.Should().Contain("differ in their flights");
        await using Browser browser = await Browser.OpenAsync(_scratch["both/report.html"]);
        Task<string[]> Row(string table, int row) =>
            browser.Ask<string[]>($"[...byId('{table}').rows[{row}].cells].map(cell => cell.textContent)");
        (await Row("differences", 2)).Should().Equal("Optimizer:Period", "5s", "1s");
        (await Row("totals", 1)).Should().StartWith(["slow", $"{slow.Number("meanMinUavRate"):0.000}"]);
        (await browser.Save("timeline", "csv", _scratch)).Should().ContainAll("\nslow,Time (s),8.9,", "\nfast,Time (s),0,");
        browser.Errors.Should().BeEmpty();
    }

    [Fact]
    public void Bad_folders_are_refused_and_a_run_is_never_replaced()
    {
        Tool.Run(_scratch, "run --duration 1 --out r").Succeeded();
        _scratch.Write("empty/notes.txt", "");

        Tool.Run(_scratch, "compare r").ShouldBeRefused("*2 to 12 runs, and was given 1");
        Tool.Run(_scratch, "compare r none").ShouldBeRefused("none: no such folder");
        Tool.Run(_scratch, "compare r empty").ShouldBeRefused("empty: holds no results of a run*");
        Tool.Run(_scratch, "compare r r --out r --force").ShouldBeRefused("r: holds results that are no comparison*");

        _scratch.Json("r/summary.json").Number("ticks").Should().Be(10);
        Directory.Exists(_scratch["results"]).Should().BeFalse();
    }

    public void Dispose() => _scratch.Dispose();
}
