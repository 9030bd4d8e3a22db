using System.Xml.Linq;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Reporting;

public sealed class HiddenCurveTests : IDisposable
{
    private const string Stars = "byId('periods').querySelectorAll('.scatterlayer .point[style*=\"stroke-width: 1px\"]').length";
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task A_hidden_curve_takes_its_star_from_the_screen_the_figure_and_the_CSV()
    {
        Tool.Run(_scratch, "sweep --duration 4 --seeds 5 --periods 0.2,1 --solvers exact,nearest --max-loss 50% --out s")
            .Succeeded();
        await using Browser browser = await Browser.OpenAsync(_scratch["s/report.html"]);
        (await browser.Ask<int>(Stars)).Should().Be(2);

        await Toggle(browser, "periods", "exact");

        (await browser.Ask<int>(Stars)).Should().Be(1);
        XDocument
            .Parse(await browser.Save("periods", "svg", _scratch))
            .Descendants()
            .Where(node =>
                (string)node.Attribute("class") == "point" && node.Attribute("style").Value.Contains("stroke-width: 1px")
            )
            .Should()
            .ContainSingle();
        await browser.Save("periods", "csv", _scratch);
        ILookup<string, string> heights = _scratch.Table("periods.csv").ToLookup(row => row["series"], row => row["y"]);
        heights.Select(series => series.Key).Should().Equal("nearest", "Recommended");
        heights["Recommended"].Should().ContainSingle().And.BeSubsetOf(heights["nearest"]);

        await Toggle(browser, "periods", "exact");

        (await browser.Ask<int>(Stars)).Should().Be(2);
        browser.Errors.Should().BeEmpty();
    }

    [Fact]
    public async Task A_hidden_station_takes_the_numbers_on_its_strips()
    {
        const string Numbers = "[...byId('fleet').querySelectorAll('.textpoint')].map(label => label.textContent)";
        Tool.Run(_scratch, "run --duration 10 --out r").Succeeded();
        await using Browser browser = await Browser.OpenAsync(_scratch["r/report.html"]);
        string[] before = await browser.Ask<string[]>(Numbers);

        await Toggle(browser, "fleet", $"Station {before[0]}");

        (await browser.Ask<string[]>(Numbers)).Should().NotBeEmpty().And.Equal(before.Where(number => number != before[0]));
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>Clicks a curve in the legend, and waits for the chart to follow.</summary>
    private static async Task Toggle(Browser browser, string chart, string name)
    {
        string curve = $"byId('{chart}').data.find(trace => trace.name === '{name}')";
        bool wasHidden = await browser.Ask<bool>($"{curve}.visible === 'legendonly'");
        (decimal x, decimal y) = await browser.MiddleOf($"#{chart} .legendtext[data-unformatted='{name}']");
        await browser.Page.Mouse.ClickAsync(x, y);
        await browser.Page.WaitForExpressionAsync($"{curve}.visible {(wasHidden ? "!==" : "===")} 'legendonly'");
    }
}
