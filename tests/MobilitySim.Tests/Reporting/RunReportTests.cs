using System.Text.Json;
using System.Xml.Linq;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;
using PuppeteerSharp;
using Browser = MobilitySim.Tests.Support.Browser;

namespace MobilitySim.Tests.Reporting;

public sealed class RunReportTests : IDisposable
{
    private const string Name = "=</script><img src=x onerror=alert(1)><b>%{x}&";
    private const string LeastRate = "byId('timeline').data.find(trace => trace.name === 'Least UAV rate' && !trace.fill)";
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task Zoom_cursor_and_stretches_work_together_on_a_long_flight()
    {
        _scratch.Write("f.csv", "time_s,lat,lon,height_m\n0,47,8,110\n600,47.002,8.008,110\n");
        Tool.Run(_scratch, "run f.csv --interruption 200ms --out r").Succeeded();
        await using Browser browser = await Browser.OpenAsync(_scratch["r/report.html"]);

        await ShouldSmoothAndKeepTheDips(browser);
        await ShouldZoomToEveryTick(browser);
        await ShouldLinkTheMapAndTheTimeline(browser);
        await ShouldZoomToAClickedStretch(browser);
        browser.Errors.Should().BeEmpty();
    }

    [Fact]
    public async Task Charts_are_saved_on_white_from_a_dark_screen_offline_and_names_stay_text()
    {
        _scratch.Write("f.csv", $"uav,time_s,x_m,y_m,z_m\n{Name},0,-300,-100,100\n{Name},20,300,-100,100\n");
        JsonElement summary = Tool.Run(_scratch, "run f.csv --power optimize --out r --json").Json;
        await using Browser browser = await Browser.OpenAsync(_scratch["r/report.html"]);
        Task<double[]> Series(string chart, string name, string axis) =>
            browser.Ask<double[]>($"byId('{chart}').data.find(trace => trace.name === '{name}').{axis}");

        await browser.Page.EmulateMediaFeaturesAsync([new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" }]);
        await browser.Page.WaitForExpressionAsync("byId('fleet').layout.paper_bgcolor !== '#fff'");
        var svg = XDocument.Parse(await browser.Save("fleet", "svg", _scratch));
        string csv = await browser.Save("map", "csv", _scratch);

        svg.Root.Elements().First().Attribute("style").Value.Should().Contain("fill: rgb(255, 255, 255)");
        svg.Descendants().Select(node => node.Name.LocalName).Should().Contain("path").And.NotContain(["img", "image", "script"]);
        svg.Descendants().Select(node => node.Value).Should().Contain(["UAV " + Name, "Time (s)"]);
        csv.Should().StartWith($"uav,time_s,x_m,y_m,station,rate_bps_hz\n'{Name},0,-300,-100,");
        (await Series("timeline", "Handovers", "y")).Sum().Should().BePositive().And.Be(summary.Number("handovers"));
        (await Series("timeline", "Updates", "y")).Sum().Should().Be(summary.Number("updates"));
        (await Series("ground", "Harm", "y"))[^1].Should().BeApproximately(100 * summary.Number("groundHarm"), 1e-4);
        (await Series("ground", "Budget", "y")).Should().AllBeEquivalentTo(0.5);
        (await browser.Ask<string>("document.querySelector('#uavs td').textContent")).Should().Be(Name);
        browser.Errors.Should().BeEmpty();
        browser.Requests.Should().NotContain(address => address.StartsWith("http"));
    }

    [Fact]
    public void The_report_that_is_rebuilt_from_the_tables_says_the_same()
    {
        Tool.Run(_scratch, "run --duration 40 --out r").Succeeded();
        JsonElement first = _scratch.PageData("r/report.html");

        Tool.Run(_scratch, "report r").Succeeded();

        JsonElement again = _scratch.PageData("r/report.html");
        IEnumerable<string> Limits(JsonElement page) =>
            page.GetProperty("stretches").EnumerateArray().Select(stretch => stretch.GetProperty("limits").GetString());
        Limits(again).Should().Equal(Limits(first)).And.Contain(text => text.Contains("interference from UAV"));
        foreach (string field in new[] { "verdict", "nearestHarm", "harm", "handovers" })
        {
            again.GetProperty(field).GetRawText().Should().Be(first.GetProperty(field).GetRawText());
        }
    }

    [Fact]
    public void The_baseline_is_what_nearest_on_every_tick_gives_alone()
    {
        const string Run = "run --duration 30 --interruption 50ms --csi-period 0.3";

        Outcome run = Tool.Run(_scratch, $"{Run} --power optimize --out r").Succeeded();
        JsonElement alone = Tool.Run(_scratch, $"{Run} --solver nearest --period tick --out alone --json").Json;

        JsonElement summary = _scratch.Json("r/summary.json");
        summary.Number("nearestMeanMinUavRate").Should().BeApproximately(alone.Number("meanMinUavRate"), 1e-9);
        summary.Number("nearestGroundHarm").Should().BeApproximately(alone.Number("groundHarm"), 1e-12);
        run.Output.Should().ContainAll($"nearest gave {alone.Number("meanMinUavRate"):0.00} bit/s/Hz at a ground harm", "tune");
    }

    public void Dispose() => _scratch.Dispose();

    private static async Task ShouldSmoothAndKeepTheDips(Browser browser)
    {
        double[] line = await browser.Ask<double[]>($"{LeastRate}.y");
        line.Should().HaveCountLessThan(200).And.OnlyContain(rate => rate > 1);
        (await browser.Ask<double[]>($"{LeastRate}.meta.low")).Should().Contain(0, "handovers interrupt the link");
        (await browser.Ask<string>("byId('timeline').data.find(trace => trace.name === 'Updates').fill")).Should().Be("tozeroy");
    }

    private async Task ShouldZoomToEveryTick(Browser browser)
    {
        foreach ((double fromS, double toS) in new[] { (280.0, 340.0), (300.0, 306.0) })
        {
            await browser.PointAt("timeline", fromS, 2);
            await browser.Page.Mouse.DownAsync();
            await browser.PointAt("timeline", toS, 2);
            await browser.Page.Mouse.UpAsync();
            await browser.Page.WaitForExpressionAsync($"Math.abs(byId('fleet').layout.xaxis.range[0] - {fromS}) < 2");
        }

        double[] timesS = await browser.Ask<double[]>($"{LeastRate}.x");
        Dictionary<double, double> logged = _scratch
            .Table("r/network.csv")
            .ToDictionary(row => row["time_s"].Number(), row => row["min_uav_rate_bps_hz"].Number());
        timesS.Length.Should().BeInRange(55, 66);
        (await browser.Ask<double[]>($"{LeastRate}.y")).ShouldBeCloseTo(timesS.Select(timeS => logged[timeS]), 1e-3);
        (await browser.Ask<double[]>("cursor.mapPoints.map(point => point.timeS)")).Should().Equal(timesS);
    }

    private async Task ShouldLinkTheMapAndTheTimeline(Browser browser)
    {
        Dictionary<string, string> RowAt(string timeS) => _scratch.Table("r/timeline.csv").Single(row => row["time_s"] == timeS);
        Task<double> CentreOf(string selector) =>
            browser.Ask<double>(
                $"(box => box.left + box.width / 2)(document.querySelector('{selector}').getBoundingClientRect())"
            );

        await browser.PointAt("timeline", 303, 2);

        (double eastM, double northM) = (RowAt("303")["x_m"].Number(), RowAt("303")["y_m"].Number());
        JsonElement network = _scratch.Json("r/scenario.json").GetProperty("Network");
        var frame = new LocalFrame(new GeoPoint(network.Number("OriginLatitude"), network.Number("OriginLongitude")));
        GeoPoint far = frame.ToGeographic(50_000, -30_000);
        (await browser.Ask<string>("byId('readout').textContent")).Should().StartWith("303 s").And.Contain("47.00101, 8.00404");
        (await browser.Ask<double[]>("toGeographic(data.origin, 50000, -30000)")).ShouldBeCloseTo(
            [far.Latitude, far.Longitude],
            1e-8
        );
        (await CentreOf("#map .dot")).Should().BeApproximately((double)(await browser.PixelOf("map", eastM, northM)).X, 1.5);

        await browser.Page.ClickAsync("#whole");
        await browser.PointAt("map", RowAt("100")["x_m"].Number(), RowAt("100")["y_m"].Number());

        double timeS = await browser.Ask<double>("cursor.timeS");
        timeS.Should().BeApproximately(100, 4);
        (await CentreOf("#fleet .cursor")).Should().BeApproximately((double)(await browser.PixelOf("fleet", timeS, 0)).X, 1.5);
    }

    private async Task ShouldZoomToAClickedStretch(Browser browser)
    {
        JsonElement stretch = _scratch.PageData("r/report.html").GetProperty("stretches")[1];

        await browser.Page.EvaluateExpressionAsync("byId('stretches').scrollIntoView({ block: 'center' })");
        await browser.Page.ClickAsync("#stretches tr:nth-child(3) td:last-child");

        double[] range = await browser.Ask<double[]>("byId('timeline').layout.xaxis.range");
        range[0].Should().BeInRange(stretch.Number("fromS") - 30, stretch.Number("fromS"));
        range[1].Should().BeInRange(stretch.Number("toS"), stretch.Number("toS") + 30);
        (await browser.Ask<double>("cursor.timeS")).Should().Be(stretch.Number("lowestAtS"));
    }
}
