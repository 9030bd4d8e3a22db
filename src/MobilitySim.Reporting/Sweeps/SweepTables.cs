using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Reporting.Sweeps;

/// <summary>A sweep's CSV files. docs/results.md defines each column.</summary>
internal static class SweepTables
{
    private static readonly string[] NeedAndFailureHeaders =
    [
        "mean_min_kbps",
        "p05_min_kbps",
        "need_met",
        "link_failures",
        "handover_failures",
    ];

    public static CsvBuffer Means(SweepResults results)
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
            "ground_user_miss",
            "ground_floor",
            .. WithInterval("ground_harm"),
            "tx_power_dbm",
            .. WithInterval("gain_over_tuned_nearest"),
            "tuned_offset_db",
            "vs_tuned_nearest",
            "ground_rate_loss",
            "worst_ground_harm",
            .. WithInterval("gain_at_equal_rate_loss"),
            .. WithInterval("gain_over_tuned_feedback"),
            "feedback_rule",
            "solve_ms_per_s",
            .. IfAdded(
                results,
                [
                    .. WithInterval("mean_min_kbps"),
                    "p05_min_kbps",
                    .. WithInterval("need_met"),
                    .. WithInterval("failures_per_min"),
                ]
            ),
        ]);
        foreach (CellResult result in results.Cells)
        {
            Estimate? Above(CellResult? other) => other is null ? null : result.BpsHzAbove(other);
            Comparison? againstFeedback = results.AgainstFeedback(result);
            rows.Text(result.Cell.Name())
                .Exact(result.Cell.PeriodS())
                .Integer(result.Runs.Length)
                .Estimate(result.MeanRateBpsHz)
                .Number(result.GroundViolation.Mean, 7)
                .Number(result.UpdatesPerS, 7)
                .Number(result.HandoversPerMin, 5)
                .Number(result.PingPongsPerMin, 5)
                .Flag(results.IsOnParetoFront(result))
                .Estimate(result.P05RateBpsHz)
                .Estimate(result.Outage)
                .Number(result.GroundViolation.Low, 7)
                .Number(result.GroundViolation.High, 7)
                .Estimate(Above(results.ShortestFor(result.Cell)))
                .Estimate(Above(results.NearestFor(result.Cell)))
                .Setting(result.Cell)
                .Number(result.GroundUserMiss?.Mean, 7)
                .Number(result.GroundFloor?.Mean, 7)
                .Estimate(result.GroundHarm)
                .Number(result.TxPowerDbm?.Mean, 5)
                .Compared(results.RivalOf(result.Cell)?.Compare(result))
                .Number(result.GroundRateLoss?.Mean, 7)
                .Number(result.WorstGroundHarm?.Mean, 7)
                .Gain(IfMatched(results.RivalOf(result.Cell)?.CompareAtEqualLoss(result)))
                .Gain(IfMatched(againstFeedback))
                .Text(againstFeedback is null ? "" : SettingNode.Spell(againstFeedback.Rule))
                .Number(result.SolveMsPerS, 5);
            if (HasNeedOrFailures(results))
            {
                rows.Estimate(result.MeanKbps)
                    .Number(result.P05Kbps?.Mean, 4)
                    .Estimate(result.NeedMet)
                    .Estimate(result.FailuresPerMin);
            }

            rows.EndRow();
        }

        return rows;
    }

    public static CsvBuffer Runs(SweepResults results)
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
            "ground_user_miss",
            "ground_floor",
            "tx_power_dbm",
            "ground_rate_loss",
            "worst_ground_harm",
            .. IfAdded(results, NeedAndFailureHeaders),
        ]);
        foreach (CellResult result in results.Cells)
        {
            foreach ((int seed, RunSummary run) in results.Seeds.Zip(result.Runs))
            {
                rows.Text(result.Cell.Name())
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
                    .Exact(run.GroundUserMissFraction)
                    .Exact(run.GroundFloorFraction)
                    .Exact(run.MeanTxPowerDbm)
                    .Exact(run.GroundRateLoss)
                    .Exact(run.WorstGroundHarm)
                    .EndRun(results, run);
            }
        }

        return rows;
    }

    public static CsvBuffer Rivals(SweepResults results) =>
        Baseline(results, results.Rivals, ["offset_db"], (rows, cell) => rows.Exact(cell.RivalOffsetDb));

    public static CsvBuffer FeedbackRivals(SweepResults results) =>
        Baseline(
            results,
            results.FeedbackRivals,
            ["power", "mean_level_db", "guard_margin_db", "power_period_s", "power_latency_s"],
            (rows, cell) =>
                rows.Text(SettingNode.Spell(cell.RivalRule))
                    .Exact(cell.RivalRule == PowerMode.Balance ? cell.RivalOffsetDb : null)
                    .Exact(cell.RivalRule == PowerMode.Guard ? 0 - cell.RivalOffsetDb : null)
                    .Exact(cell.RivalLoop?.PeriodS)
                    .Exact(cell.RivalLoop?.LatencyS)
        );

    private static CsvBuffer Baseline(
        SweepResults results,
        CellResult[] rivals,
        string[] settingHeaders,
        Action<CsvBuffer, SweepCell> addSetting
    )
    {
        var rows = new CsvBuffer([
            .. settingHeaders,
            "period_s",
            "seed",
            "mean_min_rate",
            "ground_user_miss",
            "ground_floor",
            "tx_power_dbm",
            .. results.Manifest.AxisKeys,
            "ground_rate_loss",
            .. IfAdded(results, NeedAndFailureHeaders),
        ]);
        foreach (CellResult rival in rivals)
        {
            foreach ((int seed, RunSummary run) in results.Seeds.Zip(rival.Runs))
            {
                addSetting(rows, rival.Cell);
                rows.Exact(rival.Cell.PeriodS())
                    .Integer(seed)
                    .Exact(run.MeanMinUavRate)
                    .Exact(run.GroundUserMissFraction)
                    .Exact(run.GroundFloorFraction)
                    .Exact(run.MeanTxPowerDbm);
                Array.ForEach(rival.Cell.AxisValues, value => rows.Text(value));
                rows.Exact(run.GroundRateLoss).EndRun(results, run);
            }
        }

        return rows;
    }

    private static bool HasNeedOrFailures(SweepResults results) =>
        results.Cells is [{ Runs: [RunSummary run, ..] }, ..] && run.HasNeedOrFailures();

    private static string[] IfAdded(SweepResults results, string[] headers) => HasNeedOrFailures(results) ? headers : [];

    private static void EndRun(this CsvBuffer rows, SweepResults results, RunSummary run)
    {
        if (HasNeedOrFailures(results))
        {
            rows.Exact(run.MeanMinUavKbps)
                .Exact(run.P05MinUavKbps)
                .Exact(run.NeedMetFraction)
                .Exact(run.LinkFailures)
                .Exact(run.HandoverFailures);
        }

        rows.EndRow();
    }

    /// <summary>For a gain that has no column for its verdict.</summary>
    private static Comparison? IfMatched(Comparison? comparison) =>
        comparison?.Standing == Standing.Unmatched ? null : comparison;

    private static CsvBuffer Gain(this CsvBuffer rows, Comparison? comparison) =>
        rows.Number(comparison?.Gain, 7).Number(comparison?.Low, 7).Number(comparison?.High, 7);

    private static CsvBuffer Compared(this CsvBuffer rows, Comparison? comparison) =>
        rows.Gain(comparison).Number(comparison?.OffsetDb, 3).Text(comparison is null ? "" : StudyWords.Of(comparison.Standing));

    private static string[] WithInterval(string header) => [header, header + "_low", header + "_high"];

    private static CsvBuffer Estimate(this CsvBuffer rows, Estimate? estimate) =>
        rows.Number(estimate?.Mean, 7).Number(estimate?.Low, 7).Number(estimate?.High, 7);

    private static CsvBuffer Setting(this CsvBuffer rows, SweepCell cell) =>
        cell.AxisValues.Aggregate(
            rows.Text(SettingNode.Spell(cell.Trigger)).Text(cell.Trigger == TriggerKind.Period ? "" : cell.Timing),
            (row, value) => row.Text(value)
        );
}
