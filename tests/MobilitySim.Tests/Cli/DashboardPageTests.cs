using MobilitySim.Tests.Support;
using PuppeteerSharp;
using Browser = MobilitySim.Tests.Support.Browser;

namespace MobilitySim.Tests.Cli;

public sealed class DashboardPageTests : IDisposable
{
    private const string Live = "live --no-browser --duration 1h --speed-factor 0.02";
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task A_changed_budget_repeats_exactly_and_the_page_follows_the_port_to_the_next_run()
    {
        using var first = new Tool(_scratch, $"{Live} --port 0 --power optimize --period 0.5 --speed 3 --out r".Split(' '));
        string address = first.WaitForLine("Dashboard");
        await using Browser browser = await Browser.OpenAsync(address);
        await browser.Page.WaitForExpressionAsync("byId('budget').value === '0.5%' && frames.length > 5");

        await ShouldRefuseMistypedValues(browser);
        await Enter(browser, "budget", "5%");
        await browser.Page.WaitForExpressionAsync(
            "byId('timeline').data.find(trace => trace.name === 'Budget').y.filter(percent => percent === 5).length > 15"
        );
        await ShouldFitSmallWindows(browser);
        first.Signal("TERM");
        first.Finish().ExitCode.Should().Be(130);
        await browser.Page.WaitForExpressionAsync("byId('ending').textContent.includes('report.html')");
        (await browser.Ask<string>("byId('ending').textContent"))
            .Should()
            .ContainAll("was stopped", "mean budget", "nearest gave");

        using var second = new Tool(_scratch, $"{Live} --port {new Uri(address).Port} builtin:crowded --out next".Split(' '));
        await browser.Page.WaitForExpressionAsync(
            "document.readyState === 'complete' && data.names.length === 6 && byId('uav').options.length === 6"
        );

        (await browser.Ask<bool>("byId('budgeted').hidden && byId('progress').value > 0")).Should().BeTrue();
        browser
            .Errors.Should()
            .OnlyContain(line => line.StartsWith("Failed to load resource"), "Chromium logs each refused request");
        await ShouldRepeatAndBeMarked(browser);
    }

    public void Dispose() => _scratch.Dispose();

    private static async Task Enter(Browser browser, string field, string text)
    {
        await browser.Page.EvaluateExpressionAsync($"byId('{field}').focus(); byId('{field}').select()");

        // In one piece, since each key would wait for a redraw of the busy page.
        await browser.Page.Keyboard.SendCharacterAsync(text);
        await browser.Page.Keyboard.PressAsync("Enter");
    }

    private static async Task ShouldRefuseMistypedValues(Browser browser)
    {
        foreach ((string field, string text) in new[] { ("speed", "fast"), ("period", "soon"), ("budget", "200%") })
        {
            await Enter(browser, field, text);
            await browser.Page.WaitForExpressionAsync($"byId('warnings').textContent.includes(\"{field}: '{text}' is not\")");
        }
    }

    private static async Task ShouldFitSmallWindows(Browser browser)
    {
        foreach ((int width, int height) in new[] { (683, 700), (390, 800) })
        {
            await browser.Page.SetViewportAsync(new ViewPortOptions { Width = width, Height = height });
            await browser.Page.WaitForExpressionAsync($"['map', 'timeline'].every(id => byId(id).layout.width < {width})");
            double[] sizesPx = await browser.Ask<double[]>(
                "['map', 'timeline'].flatMap(id => [byId(id)._fullLayout._size.w, byId(id)._fullLayout._size.h])"
            );
            sizesPx.Should().OnlyContain(sizePx => sizePx > 220);
            (await browser.Ask<int>("document.documentElement.scrollWidth")).Should().BeLessThanOrEqualTo(width);
        }
    }

    private async Task ShouldRepeatAndBeMarked(Browser browser)
    {
        Tool.Run(_scratch, "run r/scenario.json --out again").Succeeded();
        File.ReadAllText(_scratch["again/timeline.csv"]).Should().Be(File.ReadAllText(_scratch["r/timeline.csv"]));
        File.ReadAllText(_scratch["again/network.csv"]).Should().Be(File.ReadAllText(_scratch["r/network.csv"]));

        Tool.Run(_scratch, "report r").Succeeded();
        await browser.Page.GoToAsync(new Uri(_scratch["r/report.html"]).AbsoluteUri, WaitUntilNavigation.Load);

        string changedAtS = _scratch.Table("r/network.csv").First(row => row["ground_budget"] == "0.05")["time_s"];
        (await browser.Ask<string>("byId('description').textContent")).Should().EndWith($"Then: budget 5% at {changedAtS} s");
        (await browser.Ask<double>("byId('timeline').layout.annotations.at(-1).x")).Should().Be(changedAtS.Number());
    }
}
