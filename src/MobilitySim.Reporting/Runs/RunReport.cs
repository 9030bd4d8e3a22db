using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Html;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>The data behind a run's <c>report.html</c>. The page itself is <c>run.html</c> and <c>run.js</c>.</summary>
internal static class RunReport
{
    private const int QuantileSteps = 200;
    private static readonly string[] Scripts =
    [
        "series.js",
        "panels.js",
        "time-window.js",
        "distribution.js",
        "fleet-panels.js",
        "cell-loads.js",
        "geography.js",
        "path-map.js",
        "cursor.js",
        "unmeasured.js",
        "trouble.js",
        "off-map.js",
        "stretch-marks.js",
    ];

    public static void Write(ResultFolder folder, Scenario scenario, RunSummary summary, RunCharts charts, RateHistogram minRates)
    {
        var data = new
        {
            Summary = summary,
            RateUnit = scenario.Settings.Unit().Name,
            Need = Need(scenario.Settings),
            QoutDb = scenario.Band.Downlink is null ? (double?)null : scenario.Settings.Carrier.QoutDb,
            Trouble = TroubleSpot.AllOf(scenario, charts.Trouble),
            Spells = TroubleSpot.SpellsOf(scenario, charts.Trouble),
            MostTroubleKept = TroubleLog.MostListed,
            Verdict = RunVerdict.Sentences(scenario, summary, charts.Trouble),
            Description = RunWords.Describe(scenario),
            StartUtc = new RowStamps(scenario).Utc(TimeSpan.Zero) is DateTime start ? UtcStamp.Format(start) : null,
            Figures = RunWords.Figures(summary),
            Settings = ResolvedScenario.ToJson(scenario),
            charts.Changes,
            Dropouts = (charts.Dropouts?.Listed ?? []).Select(lost => new
            {
                Name = lost.Uav is int uav
                    ? scenario.Roster.NameAt(uav, scenario.Start + TimeSpan.FromSeconds(lost.FromS))
                    : null,
                lost.FromS,
                lost.ToS,
            }),
            Stretches = charts.Stretches.Worst().Select(stretch => ToPage(scenario, stretch)),
            TickS = scenario.Tick.TotalSeconds,
            MinRate = charts.MinRate.MeansWithRange(3),
            NearestRate = charts.NearestRate.Means(3),
            GroundMarginDb = charts.GroundMarginDb.MeansWithRange(2),
            Harm = charts.Harm.Means(4),
            NearestHarm = charts.NearestHarm.Means(4),
            Floor = charts.Floor.Means(4),
            Budget = charts.Budget.Samples(4),
            Updates = charts.Updates.Sums(),
            InfeasibleUpdates = charts.InfeasibleUpdates.Sums(),
            Handovers = charts.Handovers.Sums(),
            MinRateQuantiles = Quantiles(minRates),
            NearestRateQuantiles = Quantiles(charts.NearestRates),
            AllRateQuantiles = Quantiles(charts.AllRates),
            Origin = scenario.Flights.Frame?.Origin is { } origin ? new { origin.Latitude, origin.Longitude } : null,
            Stations = Stations(scenario.Network),
            GroundUsers = GroundUsers(scenario.Network),
            HasRadioMap = scenario.Flights.Map is not null,
            Cells = charts.Cells?.ToPage(),
            Uavs = charts
                .Uavs.Index()
                .Where(uav => uav.Item.Ticks > 0)
                .Select(uav => uav.Item.ToPage(uav.Index, scenario.UavNames[uav.Index])),
        };
        folder.WriteWhole(RunWriter.ReportName, file => HtmlPage.Write(file, "run", "MobilitySim run", data, Scripts));
    }

    /// <summary>The rate that the job needs, in the unit that rates are shown in. Null without a need.</summary>
    public static double? Need(ScenarioSettings settings) => settings.NeedKbps() / settings.Unit().Kbps;

    public static object Stations(Network network) =>
        network.Stations.Select(
            (station, index) =>
                new
                {
                    Name = network.NameOf(index),
                    station.Position.X,
                    station.Position.Y,
                    station.Position.Z,
                    station.BearingDeg,
                }
        );

    /// <summary>Those that have a place.</summary>
    public static object GroundUsers(Network network) =>
        network
            .GroundUsers.Where(user => user.OnlyGain is null)
            .Select(user => new
            {
                user.Position.X,
                user.Position.Y,
                user.Station,
            });

    /// <summary>The rates at even steps of probability, from the lowest to the highest; none if there are no rates.</summary>
    public static double?[] Quantiles(RateHistogram rates) =>
        rates.Count == 0
            ? []
            : [.. Enumerable.Range(0, QuantileSteps + 1).Select(step => rates.Quantile((double)step / QuantileSteps))];

    private static object ToPage(Scenario scenario, BadStretch stretch)
    {
        UavResult lowest = stretch.Links.Lowest;
        Position place = lowest.Position;
        return new
        {
            FromS = stretch.From.TotalSeconds,
            ToS = stretch.To.TotalSeconds,
            MeanRate = stretch.Links.MeanShownRate,
            LowestRate = lowest.ShownRate,
            LowestAtS = stretch.Links.LowestAt.TotalSeconds,
            lowest.Uav,
            lowest.Station,
            EastM = place.X,
            NorthM = place.Y,
            HeightM = place.Z,
            Limits = RunVerdict.Limits(scenario, stretch),
        };
    }
}
