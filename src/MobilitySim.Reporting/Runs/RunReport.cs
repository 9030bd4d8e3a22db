using MobilitySim.Radio;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Html;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>The data behind a run's <c>report.html</c>. The page itself is <c>run.html</c> and <c>run.js</c>.</summary>
internal static class RunReport
{
    private const int QuantileSteps = 200;

    public static void Write(ResultFolder folder, Scenario scenario, RunSummary summary, RunCharts charts, RateHistogram minRates)
    {
        double TimeS(long tickIndex) => TimeSpan.FromTicks(tickIndex * scenario.Tick.Ticks).TotalSeconds;
        object Series(Envelope envelope) =>
            new
            {
                TimeS = envelope.Points().Select(point => TimeS(point.TickIndex)),
                Value = envelope.Points().Select(point => point.Value is double value ? Math.Round(value, 4) : point.Value),
                envelope.TicksPerBucket,
            };

        double target = scenario.Settings.Radio.GroundSinrTarget;
        var data = new
        {
            Summary = summary,
            Description = RunWords.Describe(scenario),
            Figures = RunWords.Figures(summary),
            Settings = ResolvedScenario.ToJson(scenario),
            GroundTargetDb = target > 0 ? Decibels.FromLinear(target) : (double?)null,
            MinRate = Series(charts.MinRate),
            MinGroundSinrDb = Series(charts.MinGroundSinrDb),
            MinRateQuantiles = Quantiles(minRates),
            AllRateQuantiles = Quantiles(charts.AllRates),
            Updates = charts.Updates.Items.Select(update => new { TimeS = update.Time.TotalSeconds, update.Feasible }),
            UpdateStride = charts.Updates.Stride,
            Handovers = charts.Handovers.Items.Select(handover => new
            {
                TimeS = handover.Time.TotalSeconds,
                handover.Uav.Uav,
                handover.Uav.Station,
                Rate = Math.Round(handover.Uav.RateBpsHz, 4),
            }),
            HandoverStride = charts.Handovers.Stride,
            Stations = Stations(scenario.Network),
            GroundUsers = GroundUsers(scenario.Network),
            Names = scenario.UavNames,
            Uavs = charts
                .Uavs.Select(
                    (uav, index) =>
                        new
                        {
                            Index = index,
                            FlownS = TimeS(uav.Ticks),
                            MeanRate = uav.Ticks > 0 ? uav.MeanRateBpsHz : (double?)null,
                            LowestRate = uav.Ticks > 0 ? uav.LowestRateBpsHz : (double?)null,
                            uav.Handovers,
                            Rate = Series(uav.Rate),
                            PathStepS = TimeS(uav.Path.Stride),
                            Path = uav.Path.Items.Select(point =>
                                (double[])
                                    [
                                        TimeS(point.TickIndex),
                                        Math.Round(point.Position.X, 1),
                                        Math.Round(point.Position.Y, 1),
                                        Math.Round(point.Position.Z, 1),
                                        point.Station,
                                    ]
                            ),
                        }
                )
                .Where(uav => uav.FlownS > 0),
        };
        folder.WriteWhole(RunWriter.ReportName, file => HtmlPage.Write(file, "run", "MobilitySim run", data));
    }

    public static object Stations(Network network) =>
        network.Stations.Select(station => new
        {
            station.Position.X,
            station.Position.Y,
            station.Position.Z,
            station.BearingDeg,
        });

    public static object GroundUsers(Network network) =>
        network.GroundUsers.Select(user => new
        {
            user.Position.X,
            user.Position.Y,
            user.Station,
        });

    private static double?[] Quantiles(RateHistogram rates) =>
        [.. Enumerable.Range(0, QuantileSteps + 1).Select(step => rates.Quantile((double)step / QuantileSteps))];
}
