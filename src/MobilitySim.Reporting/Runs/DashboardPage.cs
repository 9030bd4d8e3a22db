using MobilitySim.Optimization;
using MobilitySim.Reporting.Html;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Reporting.Runs;

/// <summary>The live dashboard, with what does not change during a run. The page itself is <c>dashboard.html</c> and <c>dashboard.js</c>.</summary>
internal static class DashboardPage
{
    private const double LongestWindowS = 40;

    public static byte[] Build(Scenario scenario, int historyTicks)
    {
        var page = new MemoryStream();
        HtmlPage.Write(
            page,
            "dashboard",
            "MobilitySim live",
            new
            {
                Description = RunWords.DescribeWorld(scenario),
                Names = scenario.UavNames,
                Solvers = SettingNode.Choices(typeof(SolverKind)),
                scenario.Settings.Radio.BandwidthKHz,
                WindowS = Math.Min(
                    Math.Max(LongestWindowS, 100 * scenario.Tick.TotalSeconds),
                    historyTicks * scenario.Tick.TotalSeconds
                ),
                Stations = RunReport.Stations(scenario.Network),
                GroundUsers = RunReport.GroundUsers(scenario.Network),
            }
        );
        return page.ToArray();
    }
}
