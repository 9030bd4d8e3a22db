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
            "solve_ms_per_s",
        ]);
        foreach (CellResult result in results.Cells)
        {
            Estimate? Above(CellResult? other) => other is null ? null : result.RateAbove(other);
            rows.Text(result.Cell.Name())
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
                .Number(result.GroundUserMiss?.Mean, 7)
                .Number(result.GroundFloor?.Mean, 7)
                .Estimate(result.GroundHarm)
                .Number(result.TxPowerDbm?.Mean, 5)
                .Compared(results.RivalOf(result.Cell)?.Compare(result))
                .Number(result.SolveMsPerS, 5)
                .EndRow();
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
                    .EndRow();
            }
        }

        return rows;
    }

    public static CsvBuffer Rivals(SweepResults results)
    {
        var rows = new CsvBuffer([
            "offset_db",
            "period_s",
            "seed",
            "mean_min_rate",
            "ground_user_miss",
            "ground_floor",
            "tx_power_dbm",
            .. results.Manifest.AxisKeys,
        ]);
        foreach (CellResult rival in results.Rivals)
        {
            foreach ((int seed, RunSummary run) in results.Seeds.Zip(rival.Runs))
            {
                rows.Exact(rival.Cell.RivalOffsetDb)
                    .Exact(rival.Cell.PeriodS())
                    .Integer(seed)
                    .Exact(run.MeanMinUavRate)
                    .Exact(run.GroundUserMissFraction)
                    .Exact(run.GroundFloorFraction)
                    .Exact(run.MeanTxPowerDbm);
                Array.ForEach(rival.Cell.AxisValues, value => rows.Text(value));
                rows.EndRow();
            }
        }

        return rows;
    }

    private static CsvBuffer Compared(this CsvBuffer rows, Comparison? comparison) =>
        rows.Number(comparison?.Gain, 7)
            .Number(comparison?.Low, 7)
            .Number(comparison?.High, 7)
            .Number(comparison?.OffsetDb, 3)
            .Text(comparison is null ? "" : StudyWords.Of(comparison.Standing));

    private static string[] WithInterval(string header) => [header, header + "_low", header + "_high"];

    private static CsvBuffer Estimate(this CsvBuffer rows, Estimate? estimate) =>
        rows.Number(estimate?.Mean, 7).Number(estimate?.Low, 7).Number(estimate?.High, 7);

    private static CsvBuffer Setting(this CsvBuffer rows, SweepCell cell) =>
        cell.AxisValues.Aggregate(
            rows.Text(SettingNode.Spell(cell.Trigger)).Text(cell.Trigger == TriggerKind.Period ? "" : cell.Timing),
            (row, value) => row.Text(value)
        );
}
