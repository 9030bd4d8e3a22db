using System.Drawing;
using System.Text.Json;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Reporting;

public sealed class WorstStretchTests : IDisposable
{
    private static readonly TimeSpan TickLength = TimeSpan.FromSeconds(0.1);
    private readonly Scratch _scratch = new();

    [Fact]
    public void The_listed_stretches_agree_with_the_timeline()
    {
        Tool.Run(_scratch, "run --out r").Succeeded();
        var weakest = _scratch
            .Table("r/timeline.csv")
            .GroupBy(row => row["time_s"])
            .Select(tick => tick.MinBy(row => row["rate_bps_hz"].Number()))
            .ToArray();
        double[] rates = [.. weakest.Select(row => row["rate_bps_hz"].Number())];
        double line = 0.8 * rates.Average();
        var spans = Enumerable
            .Range(0, rates.Length)
            .SelectMany(from => Enumerable.Range(from + 1, rates.Length - from), (from, to) => from..to);

        JsonElement[] stretches = [.. _scratch.PageData("r/report.html").GetProperty("stretches").EnumerateArray()];

        Range[] listed = [.. stretches.Select(each => TickOf(each.Number("fromS"))..TickOf(each.Number("toS")))];
        double Shortfall(Range span) => rates[span].Sum(rate => line - rate);
        listed.Should().HaveCount(5).And.StartWith(spans.MaxBy(Shortfall));
        listed.Select(Shortfall).Should().BeInDescendingOrder();
        listed.SelectMany(span => weakest[span].Select(row => row["time_s"])).Should().OnlyHaveUniqueItems();
        foreach ((JsonElement stretch, Range span) in stretches.Zip(listed))
        {
            var lowest = weakest[span].MinBy(row => row["rate_bps_hz"].Number());
            stretch.Number("meanRate").Should().BeApproximately(rates[span].Average(), 1e-6);
            new[] { "lowestRate", "lowestAtS", "uav", "station", "eastM", "northM", "heightM" }
                .Select(field => stretch.Number(field))
                .ShouldBeCloseTo(
                    new[] { "rate_bps_hz", "time_s", "uav", "station", "x_m", "y_m", "z_m" }.Select(column =>
                        lowest[column].Number()
                    ),
                    1e-3
                );
        }
    }

    [Fact]
    public void In_ten_hours_a_blackout_and_a_weak_spell_keep_their_lengths_and_the_page_stays_under_10_MB()
    {
        _scratch.Write("f.csv", "time_s,x_m,y_m,z_m\n0,0,0,100\n36000,100,0,100\n");
        Scenario scenario = Replay.Scenario($"Flight:Files:0={_scratch["f.csv"]}");
        var (charts, minRates, fading) = (new RunCharts(scenario), new RateHistogram(), new Random(1));
        for (int tick = 0; tick < 360_000; tick++)
        {
            double mean = tick switch
            {
                >= 50_000 and < 50_100 => 0,
                >= 200_000 and < 203_000 => 1.2,
                _ => 3,
            };
            TickResult result = Result(tick, mean * (0.5 + fading.NextDouble()));
            double nearest = 1 + fading.NextDouble();
            charts.Add(result with { Nearest = new BaselineResult(nearest, nearest, result.Ground.Tally) });
            minRates.Add(result.Uavs[0].RateBpsHz);
        }

        RunReport.Write(new ResultFolder(_scratch.Folder), scenario, new RunSummary(), charts, minRates);

        charts
            .Stretches.Worst()
            .Take(2)
            .SelectMany(stretch => new[] { stretch.From.TotalSeconds, stretch.To.TotalSeconds })
            .ShouldBeCloseTo([20_000, 20_300, 5000, 5010], 3.2);
        new FileInfo(_scratch["report.html"]).Length.Should().BeLessThan(10_000_000);
    }

    [Theory]
    [InlineData(2000)]
    [InlineData(100_000)]
    public void A_stretch_is_put_down_to_the_limits_of_its_poor_ticks(int tickCount)
    {
        var finder = new StretchFinder(TickLength);
        for (int tick = 0; tick < tickCount; tick++)
        {
            // Noise limits most ticks of the stretch, but only a quarter of the poor ones.
            (double rateBpsHz, LimitCause cause) = (tick is >= 1024 and < 1184, tick % 10) switch
            {
                (true, 0 or 3 or 6) => (0, LimitCause.Handover),
                (true, 9) => (0.1, LimitCause.Noise),
                _ => (3.0, LimitCause.Noise),
            };
            finder.Add(Result(tick, rateBpsHz) with { Limit = new LinkLimit(cause) });
        }

        RunVerdict.Limits(Replay.Scenario(""), finder.Worst().First()).Should().Be("a handover (75 %); noise (25 %)");
    }

    [Theory]
    [InlineData(1366)]
    [InlineData(390)]
    public async Task The_numbers_of_stretches_at_one_place_and_close_in_time_stay_apart(int widthPx)
    {
        _scratch.Write("f.csv", "time_s,x_m,y_m,z_m\n0,0,0,100\n600,0,0,100\n");
        Scenario scenario = Replay.Scenario($"Flight:Files:0={_scratch["f.csv"]}");
        var charts = new RunCharts(scenario);
        for (int tick = 0; tick < 6000; tick++)
        {
            bool isDip = tick is >= 3000 and < 3100 && tick % 20 == 0;
            charts.Add(Result(tick, isDip ? 0 : 3));
        }

        var summary = new RunSummary { Ticks = 6000, SimulatedSeconds = 600 };
        RunReport.Write(new ResultFolder(_scratch.Folder), scenario, summary, charts, charts.AllRates);
        await using Browser browser = await Browser.OpenAsync(_scratch["report.html"]);
        await browser.Resize(widthPx);

        foreach (string chart in new[] { "timeline", "map" })
        {
            string labels = $"[...document.querySelectorAll('#{chart} .annotation-text')]";
            (await browser.Ask<string[]>($"{labels}.map(label => label.textContent)")).Should().Equal("1", "2", "3", "4", "5");
            float[][] edges = await browser.Ask<float[][]>(
                $"{labels}.map(label => label.getBoundingClientRect()).map(box => [box.x, box.y, box.width, box.height])"
            );
            RectangleF[] boxes = [.. edges.Select(box => new RectangleF(box[0], box[1], box[2], box[3]))];
            boxes.Should().OnlyContain(box => boxes.Count(box.IntersectsWith) == 1);
        }

        double[] placesM = await browser.Ask<double[]>("byId('map').layout.annotations.map(pin => pin.x)");
        placesM.Should().Equal(charts.Stretches.Worst().Select(stretch => stretch.Links.Lowest.Position.X));
        browser.Errors.Should().BeEmpty();
    }

    [Fact]
    public void A_steady_link_has_no_bad_stretch()
    {
        var finder = new StretchFinder(TickLength);

        Enumerable.Range(0, 100).ToList().ForEach(tick => finder.Add(Result(tick, 2 + (0.1 * Math.Sin(tick)))));

        finder.Worst().Should().BeEmpty();
    }

    public void Dispose() => _scratch.Dispose();

    private static int TickOf(double timeS) => (int)Math.Round(timeS / TickLength.TotalSeconds);

    private static TickResult Result(int tick, double rateBpsHz)
    {
        var place = new MobilitySim.Radio.Position(-12_345.6 + (tick / 7.0), -23_456.7 - (tick / 9.0), 123.4);
        var uav = new UavResult(
            0,
            place,
            tick % 3,
            TransmitPowerMw: 1e-4 * (1 + rateBpsHz),
            Sinr: 1,
            rateBpsHz,
            default,
            default
        );
        var ground = new GroundResult(1 + rateBpsHz, TargetMet: true, new GroundTally(12, tick % 2, 0));
        return new TickResult(new Tick(tick, tick * TickLength), [uav], ground);
    }
}
