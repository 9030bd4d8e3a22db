using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Reporting;

public sealed class PackedScriptTests : IDisposable
{
    private const string Notice = "document.querySelector('[role=alert]').textContent";
    private readonly Scratch _scratch = new();
    private readonly string _page;

    public PackedScriptTests()
    {
        Tool.Run(_scratch, "run --duration 2 --out r").Succeeded();
        _page = _scratch["r/report.html"];
    }

    [Fact]
    public void A_page_is_small_and_shows_the_licence_and_the_tool_needs_no_FSharp()
    {
        string dependencies = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "mobilitysim.deps.json"));

        new FileInfo(_page).Length.Should().BeLessThan(1_800_000);
        File.ReadAllText(_page).Should().ContainAll("Plotly, Inc.", "Licensed under the MIT license", "polybooljs");
        dependencies.Should().NotContainAny("Plotly", "FSharp");
    }

    [Fact]
    public async Task The_charts_are_there_when_the_page_has_loaded()
    {
        await using Browser browser = await Browser.OpenAsync(
            _page,
            prelude: "addEventListener('load', () => window.chartsAtLoad = document.querySelectorAll('.js-plotly-plot').length)"
        );

        (await browser.Ask<int>("chartsAtLoad")).Should().BePositive();
        browser.Errors.Should().BeEmpty();
    }

    [Fact]
    public async Task A_browser_that_cannot_unpack_is_told_which_can()
    {
        await using Browser browser = await Browser.OpenAsync(_page, prelude: "delete window.DecompressionStream");

        (await browser.Ask<string>(Notice)).Should().Contain("too old").And.Contain("Firefox 113");
    }

    [Fact]
    public async Task A_page_that_is_cut_short_says_how_to_rebuild_it()
    {
        string whole = File.ReadAllText(_page);
        _scratch.Write("r/report.html", whole[..(whole.Length / 2)]);

        await using Browser browser = await Browser.OpenAsync(_page);

        (await browser.Ask<string>(Notice)).Should().Contain("damaged").And.Contain("mobilitysim report");
    }

    public void Dispose() => _scratch.Dispose();
}
