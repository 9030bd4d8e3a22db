using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Reporting.Sweeps;

/// <summary>A sweep's CSV files. docs/results.md defines each column.</summary>
internal static class SweepTables
{
    public static CsvBuffer Means(SweepResults results)
    {
        static Estimate? Above(CellResult row, CellResult? other) => other is null ? null : row.BpsHzAbove(other);
        Comparison? AtEqualLoss(CellResult row) => results.RivalOf(row.Cell)?.CompareAtEqualLoss(row);

        CsvColumns<CellResult> columns = new CsvColumns<CellResult>()
            .Text("solver", row => row.Cell.Name())
            .Exact("period_s", row => row.Cell.PeriodS())
            .Exact("seeds", row => row.Runs.Length)
            .Group(["mean_min_rate", "ci95_low", "ci95_high"], (csv, row) => csv.Estimate(row.MeanRateBpsHz))
            .Number("ground_violation", row => row.GroundViolation.Mean, 7)
            .Number("updates_per_s", row => row.UpdatesPerS, 7)
            .Number("handovers_per_min", row => row.HandoversPerMin, 5)
            .Number("ping_pongs_per_min", row => row.PingPongsPerMin, 5)
            .Exact("pareto", row => results.IsOnParetoFront(row) ? 1 : 0)
            .Estimate("p05_min_rate", row => row.P05RateBpsHz)
            .Estimate("outage", row => row.Outage)
            .Number("ground_violation_low", row => row.GroundViolation.Low, 7)
            .Number("ground_violation_high", row => row.GroundViolation.High, 7)
            .Estimate("vs_shortest", row => Above(row, results.ShortestFor(row.Cell)))
            .Estimate("vs_nearest", row => Above(row, results.NearestFor(row.Cell)))
            .Group(SettingHeaders(results), (csv, row) => csv.Setting(row.Cell))
            .Number("ground_user_miss", row => row.GroundUserMiss?.Mean, 7)
            .Number("ground_floor", row => row.GroundFloor?.Mean, 7)
            .Estimate("ground_harm", row => row.GroundHarm)
            .Number("tx_power_dbm", row => row.TxPowerDbm?.Mean, 5)
            .Group([.. WithInterval("gain_over_tuned_nearest"), "tuned_offset_db", "vs_tuned_nearest"], (csv, row) =>
                csv.Compared(results.RivalOf(row.Cell)?.Compare(row))
            )
            .Number("ground_rate_loss", row => row.GroundRateLoss?.Mean, 7)
            .Number("worst_ground_harm", row => row.WorstGroundHarm?.Mean, 7)
            .Group(WithInterval("gain_at_equal_rate_loss"), (csv, row) => csv.Gain(IfMatched(AtEqualLoss(row))))
            .Group([.. WithInterval("gain_over_tuned_feedback"), "feedback_rule"], (csv, row) =>
                csv.GainAndRule(results.AgainstFeedback(row))
            )
            .Number("solve_ms_per_s", row => row.SolveMsPerS, 5);
        if (HasNeedOrFailures(results))
        {
            columns
                .Estimate("mean_min_kbps", row => row.MeanKbps)
                .Number("p05_min_kbps", row => row.P05Kbps?.Mean, 4)
                .Estimate("need_met", row => row.NeedMet)
                .Estimate("failures_per_min", row => row.FailuresPerMin)
                .Exact("longest_under_need_s", row => row.LongestUnderNeedS);
        }

        return columns.Filled(results.Cells);
    }

    public static CsvBuffer Runs(SweepResults results) =>
        new CsvColumns<SeedRow>()
            .Text("solver", row => row.Cell.Name())
            .Exact("period_s", row => row.Cell.PeriodS())
            .Exact("seed", row => row.Seed)
            .Exact("mean_min_rate", row => row.Run.MeanMinUavRate)
            .Exact("p05_min_rate", row => row.Run.P05MinUavRate)
            .Exact("outage", row => row.Run.OutageFraction)
            .Exact("ground_violation", row => row.Run.GroundViolationFraction)
            .Exact("updates", row => row.Run.Updates)
            .Exact("handovers", row => row.Run.Handovers)
            .Exact("ping_pongs", row => row.Run.PingPongs)
            .Group(SettingHeaders(results), (csv, row) => csv.Setting(row.Cell))
            .Exact("ground_user_miss", row => row.Run.GroundUserMissFraction)
            .Exact("ground_floor", row => row.Run.GroundFloorFraction)
            .Exact("tx_power_dbm", row => row.Run.MeanTxPowerDbm)
            .Exact("ground_rate_loss", row => row.Run.GroundRateLoss)
            .Exact("worst_ground_harm", row => row.Run.WorstGroundHarm)
            .WithAnyNeedAndFailures(results)
            .Filled(BySeed(results, results.Cells));

    public static CsvBuffer Rivals(SweepResults results) =>
        new CsvColumns<SeedRow>()
            .Exact("offset_db", row => row.Cell.RivalOffsetDb)
            .WithBaselineFigures(results)
            .Filled(BySeed(results, results.Rivals));

    public static CsvBuffer FeedbackRivals(SweepResults results) =>
        new CsvColumns<SeedRow>()
            .Text("power", row => SettingNode.Spell(row.Cell.RivalRule))
            .Exact("mean_level_db", row => row.Cell.RivalRule == PowerMode.Balance ? row.Cell.RivalOffsetDb : null)
            .Exact("guard_margin_db", row => row.Cell.RivalRule == PowerMode.Guard ? 0 - row.Cell.RivalOffsetDb : null)
            .Exact("power_period_s", row => row.Cell.RivalLoop?.PeriodS)
            .Exact("power_latency_s", row => row.Cell.RivalLoop?.LatencyS)
            .WithBaselineFigures(results)
            .Filled(BySeed(results, results.FeedbackRivals));

    private static CsvColumns<SeedRow> WithBaselineFigures(this CsvColumns<SeedRow> columns, SweepResults results) =>
        columns
            .Exact("period_s", row => row.Cell.PeriodS())
            .Exact("seed", row => row.Seed)
            .Exact("mean_min_rate", row => row.Run.MeanMinUavRate)
            .Exact("ground_user_miss", row => row.Run.GroundUserMissFraction)
            .Exact("ground_floor", row => row.Run.GroundFloorFraction)
            .Exact("tx_power_dbm", row => row.Run.MeanTxPowerDbm)
            .Group(results.Manifest.AxisKeys, (csv, row) => csv.AxisValues(row.Cell))
            .Exact("ground_rate_loss", row => row.Run.GroundRateLoss)
            .WithAnyNeedAndFailures(results);

    private static CsvColumns<SeedRow> WithAnyNeedAndFailures(this CsvColumns<SeedRow> columns, SweepResults results) =>
        HasNeedOrFailures(results)
            ? columns
                .Exact("mean_min_kbps", row => row.Run.MeanMinUavKbps)
                .Exact("p05_min_kbps", row => row.Run.P05MinUavKbps)
                .Exact("need_met", row => row.Run.NeedMetFraction)
                .Exact("link_failures", row => row.Run.LinkFailures)
                .Exact("handover_failures", row => row.Run.HandoverFailures)
                .Exact("longest_under_need_s", row => row.Run.LongestUnderNeedS)
            : columns;

    private static IEnumerable<SeedRow> BySeed(SweepResults results, CellResult[] cells) =>
        cells.SelectMany(result => results.Seeds.Zip(result.Runs, (seed, run) => new SeedRow(result.Cell, seed, run)));

    private static bool HasNeedOrFailures(SweepResults results) =>
        results.Cells is [{ Runs: [RunSummary run, ..] }, ..] && run.HasNeedOrFailures();

    /// <summary>Null where the baseline could not be matched, for a gain that has no column to say so.</summary>
    private static Comparison? IfMatched(Comparison? comparison) =>
        comparison?.Standing == Standing.Unmatched ? null : comparison;

    private static CsvBuffer Gain(this CsvBuffer csv, Comparison? comparison) =>
        csv.Number(comparison?.Gain, 7).Number(comparison?.Low, 7).Number(comparison?.High, 7);

    private static void GainAndRule(this CsvBuffer csv, Comparison? comparison) =>
        csv.Gain(IfMatched(comparison)).Text(comparison is null ? "" : SettingNode.Spell(comparison.Rule));

    private static void Compared(this CsvBuffer csv, Comparison? comparison) =>
        csv.Gain(comparison).Number(comparison?.OffsetDb, 3).Text(comparison is null ? "" : StudyWords.Of(comparison.Standing));

    private static string[] WithInterval(string header) => [header, header + "_low", header + "_high"];

    private static CsvColumns<T> Estimate<T>(this CsvColumns<T> columns, string header, Func<T, Estimate?> estimate) =>
        columns.Group(WithInterval(header), (csv, row) => csv.Estimate(estimate(row)));

    private static void Estimate(this CsvBuffer csv, Estimate? estimate) =>
        csv.Number(estimate?.Mean, 7).Number(estimate?.Low, 7).Number(estimate?.High, 7);

    private static string[] SettingHeaders(SweepResults results) => ["trigger", "trigger_value", .. results.Manifest.AxisKeys];

    private static void Setting(this CsvBuffer csv, SweepCell cell) =>
        csv.Text(SettingNode.Spell(cell.Trigger)).Text(cell.Trigger == TriggerKind.Period ? "" : cell.Timing).AxisValues(cell);

    private static void AxisValues(this CsvBuffer csv, SweepCell cell) =>
        Array.ForEach(cell.AxisValues, value => csv.Text(value));

    private sealed record SeedRow(SweepCell Cell, int Seed, RunSummary Run);
}
