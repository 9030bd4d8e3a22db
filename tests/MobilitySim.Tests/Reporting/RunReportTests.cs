using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Reporting;

public class RunReportTests
{
    [Fact]
    public async Task The_report_draws_the_run_offline_and_shows_names_as_text()
    {
        const string Name = "</script><img src=x onerror=alert(1)><b>%{x}";
        using var scratch = new Scratch();
        scratch.Write("f.csv", $"uav,time_s,x_m,y_m,z_m\n{Name},0,-300,-100,100\n{Name},20,300,-100,100\n");
        var summary = Tool.Run(scratch, "run --trajectory f.csv --out r --json").Json;

        await using Browser browser = await Browser.OpenAsync(scratch["r/report.html"]);
        Task<double[]> Series(string name, string axis) =>
            browser.Ask<double[]>($"byId('timeline').data.find(trace => trace.name === '{name}').{axis}");

        (await Series("Least UAV rate", "y")).ShouldMatch(
            scratch.Table("r/network.csv").Select(row => row["min_uav_rate_bps_hz"].Number()),
            1e-3
        );
        (await Series("Handover", "x")).Should().NotBeEmpty().And.HaveCount((int)summary.Number("handovers"));
        (await Series("Update", "x")).Should().HaveCount((int)(summary.Number("updates") - summary.Number("infeasibleUpdates")));
        (
            await browser.Ask<int[]>(
                "['timeline', 'map', 'distribution'].map(id => byId(id).querySelectorAll('path.js-line').length)"
            )
        )
            .Should()
            .OnlyContain(lines => lines > 0);
        (await browser.Ask<string>("document.querySelector('#uavs td').textContent")).Should().Be(Name);
        (await browser.Ask<string>("document.querySelector('#timeline .legendtext').textContent")).Should().Be("UAV " + Name);
        browser.Errors.Should().BeEmpty();
        browser.Requests.Should().OnlyContain(address => address.EndsWith("report.html") || address.StartsWith("data:"));
    }
}
