using MobilitySim.Tests.Support;
using PuppeteerSharp;
using Browser = MobilitySim.Tests.Support.Browser;

namespace MobilitySim.Tests.Cli;

public sealed class DashboardPageTests : IDisposable
{
    private const string Live = "live --no-browser --duration 1h --speed-factor 0.02";
    private const string Carrier = "--standard lte --bandwidth 20MHz --need 50Mbit/s --solver a3";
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
        (await browser.Ask<string[]>("byId('timeline').layout.annotations.map(note => note.text)"))
            .Should()
            .Equal("budget 5&#37;");
        await ShouldFitSmallWindows(browser);
        first.Signal("TERM");
        first.Finish().ExitCode.Should().Be(130);
        await browser.Page.WaitForExpressionAsync("byId('ending').textContent.includes('report.html')");
        (await browser.Ask<string>("byId('ending').textContent"))
            .Should()
            .ContainAll("was stopped", "mean budget", "nearest gave");
        await ShouldKeepTheLegendClearAfterAResize(browser);

        string next = $"{Live} --port {new Uri(address).Port} builtin:crowded {Carrier} --out next";
        using var second = new Tool(_scratch, next.Split(' '));
        await browser.Page.WaitForExpressionAsync(
            "document.readyState === 'complete' && data.names.length === 6 && byId('uav').options.length === 6"
        );

        (await browser.Ask<bool>("byId('budgeted').hidden && byId('progress').value > 0")).Should().BeTrue();
        (await browser.Ask<string>("[byId('period').value, byId('period').placeholder].join()")).Should().Be(",a3's rule");
        await browser.Page.WaitForExpressionAsync("byId('map').data.some(trace => trace.name === 'Under the need')");
        await ShouldExplainTheUsualWeakest(browser);
        await ShouldStayLegibleInTrouble(browser);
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
        (string, string, string)[] cases = [("speed", "fast", "3"), ("period", "soon", "0.5s"), ("budget", "200%", "0.5%")];
        foreach ((string field, string text, string inForce) in cases)
        {
            await Enter(browser, field, text);
            await browser.Page.WaitForExpressionAsync($"byId('warnings').textContent.includes(\"{field}: '{text}' is not\")");
            (await browser.Ask<string>($"byId('{field}').value")).Should().Be(inForce);
        }
    }

    /// <summary>Made-up ticks take the place of the run's, for one redraw. The last of them is not the usual one.</summary>
    private static async Task ShouldExplainTheUsualWeakest(Browser browser)
    {
        await browser.Page.SetViewportAsync(new ViewPortOptions { Width = 1280, Height = 720 });
        string[] shown = await browser.Page.EvaluateFunctionAsync<string[]>(
            """
            () => {
              const real = frames;
              const uavs = latest().uavs.map(uav => ({ ...uav, name: `mavic-3-enterprise-${uav.uav}-of-the-northern-bridge` }));
              uavs.forEach(uav => { data.names[uav.uav] = uav.name; });
              const weakests = [[4, "noise"], [4, "handover"], [2, "handover"], [4, "noise"], [1, "handover"]];
              frames = weakests.map(([uav, limit], tick) =>
                ({ ...real.at(-1), tick, timeS: tick / 10, uavs, weakest: { uav, limit, text: limit } }));
              showFrame(latest());
              frames = real;
              const isCut = part => part.scrollWidth > part.clientWidth || part.scrollHeight > part.clientHeight + 2;
              const cut = [...document.querySelectorAll(".figure, .figure > *")].filter(isCut).map(part => part.textContent);
              const labels = new Set(byId("map").data.find(trace => trace.name === "UAV").text);
              return [byId("weakest").textContent, byId("uav").value, cut.join(), String(labels.size)];
            }
            """
        );

        shown[0].Should().Match("*mavic-3-enterprise-4-of-the-northern-bridge*60?% of the last 0.5?s*by noise");
        shown[1].Should().Be("4", "the beam on show is that UAV's");
        shown[2].Should().BeEmpty("no card is cut off");
        shown[3].Should().Be("6", "each label on the map names one UAV");
    }

    /// <summary>For one redraw, three UAVs fly close together, some time was not measured, and there are many warnings.</summary>
    private static async Task ShouldStayLegibleInTrouble(Browser browser)
    {
        string[] shown = await browser.Page.EvaluateFunctionAsync<string[]>(
            """
            () => {
              const uavs = latest().uavs.slice(0, 3).map((uav, index) => ({ ...uav, x: 5 * index, y: 0 }));
              uavs.forEach(uav => { data.names[uav.uav] = `mavic-north-${uav.uav}`; });
              state = { ...state, warnings: ["first", "second", "third", "fourth", "newest"] };
              showState();
              showFrame({ ...latest(), uavs, unmeasuredS: 5 });
              const labels = [...byId("map").querySelectorAll(".textpoint")].filter(text => text.textContent.includes("mavic"));
              const boxes = labels.map(text => text.getBoundingClientRect());
              const isCovered = (box, other) => other !== box && overlapPx2(box, other) > overlapPx2(box, box) / 10;
              const overprints = boxes.filter(box => boxes.some(other => isCovered(box, other)));
              const users = byId("map")._fullData.find(trace => trace.name === "Ground user");
              return [
                byId("warnings").textContent,
                byId("figures").textContent,
                `${overprints.length} of ${boxes.length}`,
                `${users.showlegend} ${users.marker.symbol}`,
              ];
            }
            """
        );

        shown[0].Should().StartWith("newest");
        shown[1].Should().Contain("of the measured flight");
        shown[2].Should().Be("0 of 3", "no label overprints another");
        shown[3].Should().Be("true square", "ground users are in the legend, and unlike a lost link");
    }

    /// <summary>After the run's end, no tick comes that would draw the chart again.</summary>
    private static async Task ShouldKeepTheLegendClearAfterAResize(Browser browser)
    {
        await browser.Resize(1366);
        await browser.Page.WaitForExpressionAsync(
            "byId('timeline').querySelector('.legend').getBoundingClientRect().bottom "
                + "<= byId('timeline').getBoundingClientRect().top + byId('timeline')._fullLayout._size.t"
        );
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
