using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Reporting.Sweeps;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Cli.Output;

/// <summary>What a sweep prints.</summary>
internal static class SweepDisplay
{
    private const int MostRows = 60;

    /// <summary>Works out the figures from the pieces, writes them, and prints them.</summary>
    public static void Finish(SweepStore store, IReadOnlyDictionary<PieceId, SweepPiece> pieces, Tolerances tolerances, bool json)
    {
        var results = new SweepResults(store.Manifest, pieces);
        SweepSummary summary = SweepFiles.Write(store.Folder, results, tolerances);
        Print(results, summary, store.Folder, json);
    }

    private static void Print(SweepResults results, SweepSummary summary, ResultFolder folder, bool json)
    {
        string[] warnings = [.. summary.Warnings.Except(results.Manifest.Notes)];
        if (!ResultOpening.Print(summary, warnings, folder, json))
        {
            return;
        }

        CellResult[] distinct =
        [
            .. results.Cells.DistinctBy(result => (result.Cell.Name(), Timing(result.Cell), result.Cell.AxisKey())),
        ];
        bool hasFeedback = results.FeedbackRivals.Length > 0;
        string[] lines =
        [
            .. results.Manifest.Description.SelectMany(Terminal.Wrap),
            "",
            Line(
                [
                    "solver",
                    "updates",
                    "least rate",
                    "5th pct",
                    "harm",
                    "lost",
                    "power",
                    "handovers",
                    "vs nearest at",
                    "vs feedback",
                ],
                hasFeedback,
                results.Manifest.AxisKeys
            ),
            Line(["", "", "bit/s/Hz", "", "%", "%", "dBm", "a minute", "equal harm, %", "rule, %"], hasFeedback, []),
            .. distinct.Take(MostRows).Select(result => Line(Cells(result, results), hasFeedback, result.Cell.AxisValues)),
            .. distinct.Length > MostRows
                ? [$"and {distinct.Length - MostRows:N0} more in {SweepFiles.TableName}"]
                : Array.Empty<string>(),
            .. Floor(results),
            "",
            .. summary
                .Recommendations.Take(MostRows)
                .SelectMany(recommendation => Terminal.Wrap(Wording.Printable(recommendation.Text)).Append("")),
            .. results.Complete
                ? Array.Empty<string>()
                : [$"Interrupted after {results.Seeds.Length} of {results.Manifest.SeedCount} seeds. The same command resumes."],
            $"Table   {folder.PathOf(SweepFiles.TableName)}",
            $"Report  {folder.PathOf(RunWriter.ReportName)}",
        ];
        Console.WriteLine(string.Join('\n', lines.Select(Wording.Printable)));
    }

    private static string Timing(SweepCell cell) =>
        cell.IgnoresTiming()
            ? "own rule"
            : cell.Trigger switch
            {
                TriggerKind.Distance => $"{cell.Timing} m",
                TriggerKind.Rate => $"{NumberFlags.ParseReal(cell.Timing) * 100:0.#} % fall",
                _ => cell.Timing,
            };

    private static string Line(string[] cells, bool hasFeedback, string[] axisValues)
    {
        int[] widths = [14, 8, 6, 5, 7, 10, 15, 13];
        IEnumerable<string> figures = cells[2..(hasFeedback ? ^0 : ^1)].Zip(widths, (cell, width) => cell.PadLeft(width));
        return $"{cells[0], -11}{cells[1], -10}{string.Concat(figures)}  {string.Join("  ", axisValues)}".TrimEnd();
    }

    private static string[] Cells(CellResult result, SweepResults results)
    {
        Comparison? comparison = result.Cell.Optimises ? results.RivalOf(result.Cell)?.Compare(result) : null;
        return
        [
            result.Cell.Name(),
            Timing(result.Cell),
            $"{result.MeanRate.Mean:0.000}"
                + (result.MeanRate.High is double high ? $" ± {high - result.MeanRate.Mean:0.000}" : ""),
            $"{result.P05Rate.Mean:0.00}",
            $"{result.GroundHarm?.Mean * 100:0.00}",
            $"{result.GroundRateLoss?.Mean * 100:0}",
            $"{result.TxPowerDbm?.Mean:0.0}",
            $"{result.HandoversPerMin:0.0}",
            comparison is null ? "" : Gain(comparison),
            results.AgainstFeedback(result) is Comparison againstFeedback ? Gain(againstFeedback) : "",
        ];
    }

    private static string Gain(Comparison comparison) =>
        comparison.Standing == Standing.Unmatched
            ? "not matched"
            : StudyWords.Signed(comparison.Gain * 100)
                + (comparison.High is double high ? $" ± {(high - comparison.Gain) * 100:0.0}" : "");

    private static string[] Floor(SweepResults results)
    {
        double[] floors = [.. results.Cells.Select(result => result.GroundFloor?.Mean).OfType<double>()];
        if (floors.Length == 0)
        {
            return [];
        }

        string range = string.Join(
            " to ",
            new[] { floors.Min(), floors.Max() }.Select(floor => $"{floor * 100:0.00}").Distinct()
        );
        return Terminal.Wrap(
            $"Harm: ground user-ticks under target, above the {range} % that miss with the UAVs silent. "
                + "Lost: the share of their mean rate that the UAVs cost."
        );
    }
}
