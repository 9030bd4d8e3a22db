using System.Text.RegularExpressions;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Html;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Reporting.Sweeps;

/// <summary>The content of a sweep's <c>summary.json</c>.</summary>
internal sealed record SweepSummary(
    bool Complete,
    int Seeds,
    int Settings,
    Tolerances Tolerances,
    Recommendation[] Recommendations,
    string[] Warnings
)
{
    public int FormatVersion { get; init; } = 1;
}

/// <summary>What is worked out from a sweep's pieces: the tables, the summary and the report.</summary>
internal static partial class SweepFiles
{
    public const string TableName = "sweep.csv",
        RunsName = "runs.csv";

    public static string[] FileNames => [TableName, RunsName, RunWriter.SummaryName, RunWriter.ReportName];

    public static SweepSummary Write(ResultFolder folder, SweepResults results, Tolerances tolerances)
    {
        // Runs warn of the same thing at different times and heights; one warning of each kind is enough.
        IEnumerable<string> warnings = results
            .Cells.SelectMany(cell => cell.Runs)
            .SelectMany(run => run.Warnings)
            .DistinctBy(warning => Particulars().Replace(warning, ""));
        var summary = new SweepSummary(
            results.Complete,
            results.Seeds.Length,
            results.Manifest.Cells.Length,
            tolerances,
            [.. results.Recommend(tolerances)],
            [.. results.Manifest.Notes, .. warnings]
        );
        folder.WriteWhole(TableName, Table(results));
        folder.WriteWhole(RunsName, Runs(results));
        var data = new
        {
            Summary = summary,
            results.Manifest.Description,
            results.Manifest.AxisKeys,
            Cells = results.Cells.Select(cell => new
            {
                Solver = SettingNode.Spell(cell.Cell.Solver),
                cell.Cell.Trigger,
                cell.Cell.Timing,
                cell.Cell.AxisValues,
                PeriodS = cell.Cell.PeriodS() is double seconds && double.IsFinite(seconds) ? seconds : (double?)null,
                Rate = Interval(cell.MeanRate),
                Ground = Interval(cell.GroundViolation),
                P05 = cell.P05Rate.Mean,
                Outage = cell.Outage.Mean,
                cell.UpdatesPerS,
                cell.HandoversPerMin,
                cell.PingPongsPerMin,
                cell.SolveMsPerS,
                Pareto = results.IsOnParetoFront(cell),
            }),
        };
        folder.WriteWhole(RunWriter.ReportName, file => HtmlPage.Write(file, "sweep", "MobilitySim sweep", data));
        folder.WriteWhole(RunWriter.SummaryName, JsonOutput.Indented(summary));
        return summary;
    }

    private static object Interval(Estimate estimate) =>
        new
        {
            estimate.Mean,
            estimate.Low,
            estimate.High,
        };

    private static CsvBuffer Table(SweepResults results)
    {
        var rows = new CsvBuffer([
            "solver",
            "period_s",
            "seeds",
            "mean_min_rate",
            "ci95_low",
            "ci95_high",
            "ground_violation",
            "updates_per_s",
            "handovers_per_min",
            "ping_pongs_per_min",
            "pareto",
            .. WithInterval("p05_min_rate"),
            .. WithInterval("outage"),
            "ground_violation_low",
            "ground_violation_high",
            .. WithInterval("vs_shortest"),
            .. WithInterval("vs_nearest"),
            "trigger",
            "trigger_value",
            .. results.Manifest.AxisKeys,
            "solve_ms_per_s",
        ]);
        foreach (CellResult result in results.Cells)
        {
            Estimate? Above(CellResult? other) => other is null ? null : result.RateAbove(other);
            rows.Text(SettingNode.Spell(result.Cell.Solver))
                .Exact(result.Cell.PeriodS())
                .Integer(result.Runs.Length)
                .Estimate(result.MeanRate)
                .Number(result.GroundViolation.Mean, 7)
                .Number(result.UpdatesPerS, 7)
                .Number(result.HandoversPerMin, 5)
                .Number(result.PingPongsPerMin, 5)
                .Flag(results.IsOnParetoFront(result))
                .Estimate(result.P05Rate)
                .Estimate(result.Outage)
                .Number(result.GroundViolation.Low, 7)
                .Number(result.GroundViolation.High, 7)
                .Estimate(Above(results.ShortestFor(result.Cell)))
                .Estimate(Above(results.NearestFor(result.Cell)))
                .Setting(result.Cell)
                .Number(result.SolveMsPerS, 5)
                .EndRow();
        }

        return rows;
    }

    private static CsvBuffer Runs(SweepResults results)
    {
        var rows = new CsvBuffer([
            "solver",
            "period_s",
            "seed",
            "mean_min_rate",
            "p05_min_rate",
            "outage",
            "ground_violation",
            "updates",
            "handovers",
            "ping_pongs",
            "trigger",
            "trigger_value",
            .. results.Manifest.AxisKeys,
        ]);
        foreach (CellResult result in results.Cells)
        {
            foreach ((int seed, RunSummary run) in results.Seeds.Zip(result.Runs))
            {
                rows.Text(SettingNode.Spell(result.Cell.Solver))
                    .Exact(result.Cell.PeriodS())
                    .Integer(seed)
                    .Exact(run.MeanMinUavRate)
                    .Exact(run.P05MinUavRate)
                    .Exact(run.OutageFraction)
                    .Exact(run.GroundViolationFraction)
                    .Integer(run.Updates)
                    .Integer(run.Handovers)
                    .Integer(run.PingPongs)
                    .Setting(result.Cell)
                    .EndRow();
            }
        }

        return rows;
    }

    private static string[] WithInterval(string header) => [header, header + "_low", header + "_high"];

    private static CsvBuffer Estimate(this CsvBuffer rows, Estimate? estimate) =>
        rows.Number(estimate?.Mean, 7).Number(estimate?.Low, 7).Number(estimate?.High, 7);

    private static CsvBuffer Setting(this CsvBuffer rows, SweepCell cell) =>
        cell.AxisValues.Aggregate(
            rows.Text(SettingNode.Spell(cell.Trigger)).Text(cell.Trigger == TriggerKind.Period ? "" : cell.Timing),
            (row, value) => row.Text(value)
        );

    [GeneratedRegex(@"'[^']*'|[\d.]+")]
    private static partial Regex Particulars();
}
