using MobilitySim.Optimization;
using MobilitySim.Reporting.Html;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Reporting.Runs;

/// <summary>The live dashboard, <c>dashboard.html</c> and <c>dashboard.js</c>, with what does not change during a run.</summary>
/// <param name="RunId">Lets an open page notice that another run has taken its port.</param>
/// <param name="Html">The page.</param>
internal sealed record DashboardPage(string RunId, byte[] Html)
{
    private const double LongestWindowS = 40;
    private static readonly string[] Scripts =
    [
        "series.js",
        "panels.js",
        "live-feed.js",
        "live-controls.js",
        "live-names.js",
        "live-labels.js",
        "live-weakest.js",
        "live-cards.js",
        "live-marks.js",
        "live-charts.js",
        "unmeasured.js",
    ];

    public static DashboardPage Build(Scenario scenario, int historyTicks)
    {
        double tickS = scenario.Tick.TotalSeconds;
        bool hasEnd = scenario.HasPlan || scenario.Settings.Simulation.Duration is not null;
        var data = new
        {
            RunId = $"{Guid.NewGuid():N}",
            Description = RunWords.DescribeWorld(scenario),
            Names = scenario.UavNames,
            RateUnit = scenario.Settings.Unit().Name,
            Need = RunReport.Need(scenario.Settings),
            IsFeed = !scenario.HasPlan,
            Solvers = scenario.Settings.Optimizer.Controller is string own ? [own] : SettingNode.Choices(typeof(SolverKind)),
            TriggerDistanceM = scenario.Settings.Trigger.DistanceM,
            TriggerRateFall = scenario.Settings.Trigger.RateFall,
            TickS = tickS,
            TickCount = hasEnd ? scenario.TickCount : (long?)null,
            WindowS = Math.Min(Math.Max(LongestWindowS, 100 * tickS), historyTicks * tickS),
            Stations = RunReport.Stations(scenario.Network),
            HasRadioMap = scenario.Flights.Map is not null,
            GroundUsers = RunReport.GroundUsers(scenario.Network),
        };
        var page = new MemoryStream();
        HtmlPage.Write(page, "dashboard", "MobilitySim live", data, Scripts);
        return new DashboardPage(data.RunId, page.ToArray());
    }
}
