using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Reporting;

/// <summary>The pages under a finger, on a phone.</summary>
public sealed class TouchTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task On_a_report_a_swipe_scrolls_a_sideways_drag_zooms_and_taps_still_work()
    {
        Tool.Run(_scratch, "run --duration 20 --out r").Succeeded();
        await using Browser browser = await Browser.OpenOnPhoneAsync(_scratch["r/report.html"]);

        foreach (string chart in new[] { "timeline", "map", "distribution" })
        {
            await ShouldScrollAndNotZoom(browser, chart);
        }

        (await browser.Swipe("#timeline .nsewdrag", rightPx: 80, downPx: 5)).Should().Be(0);
        await browser.Page.WaitForExpressionAsync("timeWindow.isZoomed");
        (await browser.Ask<double>("byId('fleet').layout.xaxis.range[0]")).Should().BeApproximately(10, 0.3);

        (decimal x, decimal y) = await browser.MiddleOf("#timeline .legendtoggle");
        await browser.Page.Touchscreen.TapAsync(x, y);
        await browser.Page.WaitForExpressionAsync("byId('timeline').data.some(trace => trace.visible === 'legendonly')");

        (x, y) = await browser.MiddleOf("#timeline .nsewdrag");
        await DoubleTap(browser, x, y);
        await browser.Page.WaitForExpressionAsync("!timeWindow.isZoomed");
        browser.Errors.Should().BeEmpty();
    }

    [Fact]
    public async Task A_legend_that_is_too_long_for_its_chart_still_scrolls()
    {
        Tool.Run(_scratch, "run --duration 2 --out r").Succeeded();
        await using Browser browser = await Browser.OpenOnPhoneAsync(_scratch["r/report.html"]);
        await browser.Page.EvaluateExpressionAsync(
            """
            const curves = Array.from({ length: 40 }, (_, y) => ({ name: `A curve with a long name ${y}`, y: [y] }));
            void draw("distribution", curves, {});
            """
        );

        await browser.Swipe("#distribution .legend .bg", rightPx: 0, downPx: -60);

        (await browser.Ask<double>("byId('distribution')._fullLayout.legend._scrollY")).Should().BePositive();
    }

    [Fact]
    public async Task On_the_dashboard_a_swipe_scrolls()
    {
        using var live = new Tool(_scratch, "live --no-browser --duration 1h --speed-factor 0.02 --port 0 --out r".Split(' '));
        await using Browser browser = await Browser.OpenOnPhoneAsync(live.WaitForLine("Dashboard"));
        await browser.Page.WaitForExpressionAsync("drawnCharts.size === 3");

        await ShouldScrollAndNotZoom(browser, "timeline");
        await ShouldScrollAndNotZoom(browser, "limits");
        await ShouldScrollAndNotZoom(browser, "map");

        (await browser.Ask<bool>("byId('map').layout.xaxis.autorange")).Should().BeTrue();
    }

    public void Dispose() => _scratch.Dispose();

    private static async Task DoubleTap(Browser browser, decimal x, decimal y)
    {
        // A busy machine may take longer between the taps than a finger would.
        await browser.Page.EvaluateExpressionAsync(
            "byId('timeline')._context.doubleClickDelay = 60000; byId('timeline')._mouseDownTime = 0"
        );
        await browser.Page.Touchscreen.TapAsync(x, y);
        await browser.Page.Touchscreen.TapAsync(x, y);
    }

    private static async Task ShouldScrollAndNotZoom(Browser browser, string chart)
    {
        await browser.Page.EvaluateExpressionAsync(
            $"window.zooms = 0; void byId('{chart}').on('plotly_relayouting', () => zooms++)"
        );

        double scrolledPx = await browser.Swipe($"#{chart} .nsewdrag", rightPx: 40, downPx: 120);

        scrolledPx.Should().BeLessThan(-60, "the page should follow a finger on {0}", chart);
        (await browser.Ask<int>("zooms")).Should().Be(0);
    }
}
