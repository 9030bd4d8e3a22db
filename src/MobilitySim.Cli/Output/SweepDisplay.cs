using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Reporting.Sweeps;
using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Cli.Output;

/// <summary>What a sweep prints.</summary>
internal static class SweepDisplay
{
    private const double LeastTellingFloor = 0.05;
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
            .. results.Cells.DistinctBy(result => (result.Cell.Name(), result.Cell.TimingText(), result.Cell.AxisKey())),
        ];
        Column[] columns = Columns(results);
        int nameWidth = 1 + distinct.Select(result => result.Cell.Name().Length).Append("exhaustive".Length).Max();
        string Line(string solver, string timing, Func<Column, string> cell, string[] axisValues)
        {
            string figures = string.Concat(columns.Select(column => cell(column).PadLeft(column.Width)));
            return $"{solver.PadRight(nameWidth)}{timing, -10}{figures}  {string.Join("  ", axisValues)}".TrimEnd();
        }

        string[] lines =
        [
            .. results.Manifest.Description.SelectMany(Terminal.Wrap),
            "",
            Line("solver", "updates", column => column.Title, results.Manifest.AxisKeys),
            Line("", "", column => column.Unit, []),
            .. distinct
                .Take(MostRows)
                .Select(result =>
                    Line(result.Cell.Name(), result.Cell.TimingText(), column => column.Cell(result), result.Cell.AxisValues)
                ),
            .. distinct.Length > MostRows
                ? [$"and {distinct.Length - MostRows:N0} more in {SweepFiles.TableName}"]
                : Array.Empty<string>(),
            .. Floor(results),
            .. summary.Axes is []
            && summary.Recommendations.All(advice => advice.Verdict == Verdict.TooFewSeeds)
            && summary.MapTrust is string trust
                ? Terminal.Wrap(trust)
                : [],
            "",
            .. summary
                .Recommendations.Take(MostRows)
                .SelectMany(recommendation => Terminal.Wrap(Wording.Printable(recommendation.Text)).Append("")),
            .. summary
                .Axes.Prepend(summary.Controllers)
                .OfType<AxisAnswer>()
                .Where(answer => answer.Values.Length > 1)
                .SelectMany(answer => AxisDisplay.Lines(answer, results.Unit)),
            .. results.Complete
                ? Array.Empty<string>()
                : [$"Interrupted after {results.Seeds.Length} of {results.Manifest.SeedCount} seeds. The same command resumes."],
            $"Table   {folder.PathOf(SweepFiles.TableName)}",
            $"Report  {folder.PathOf(RunWriter.ReportName)}",
        ];
        Console.WriteLine(string.Join('\n', lines.Select(Wording.Printable)));
    }

    private static Column[] Columns(SweepResults results)
    {
        static string Mean(Estimate rate) =>
            $"{rate.Mean:0.000}" + (rate.High is double high ? $" ± {high - rate.Mean:0.000}" : "");
        static string Gained(Comparison? comparison) => comparison is null ? "" : Gain(comparison);

        bool hasNeed = results.Cells.Any(result => result.NeedMet is not null);
        bool hasFailures = results.Cells.Any(result => result.FailuresPerMin is not null);
        Column?[] columns =
        [
            hasNeed
                ? new("need met", "%", 8, result => Wording.NeverRoundedUp(result.NeedMet?.Mean ?? 0).TrimEnd(' ', '%'))
                : null,
            new("least rate", results.Unit.Name, results.Unit.IsSpectral ? 14 : 16, result => Mean(result.MeanRate)),
            new("5th pct", "", 8, result => $"{result.P05Rate.Mean:0.00}"),
            new("harm", "%", 6, result => $"{result.GroundHarm?.Mean * 100:0.00}"),
            new("lost", "%", 5, result => $"{result.GroundRateLoss?.Mean * 100:0}"),
            new("power", "dBm", 7, result => $"{result.TxPowerDbm?.Mean:0.0}"),
            new("handovers", "a minute", 10, result => $"{result.HandoversPerMin:0.0}"),
            hasFailures ? new("failures", "a minute", 9, result => $"{result.FailuresPerMin?.Mean:0.00}") : null,
            results.Cells.Any(result => result.Cell.Optimises)
                ? new("vs nearest at", "equal harm, %", 15, result =>
                    Gained(result.Cell.Optimises ? results.RivalOf(result.Cell)?.Compare(result) : null)
                )
                : null,
            results.FeedbackRivals.Length > 0
                ? new("vs feedback", "rule, %", 13, result => Gained(results.AgainstFeedback(result)))
                : null,
        ];
        return [.. columns.OfType<Column>()];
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
        // A row whose ground users miss anyway shows little harm, and so would look the kindest.
        CellResult worst = results.Cells.MaxBy(result => result.GroundFloor?.Mean) ?? results.Cells[0];
        string where = string.Join(", ", results.Manifest.AxisKeys.Zip(worst.Cell.AxisValues, (key, value) => $"{key} {value}"));
        string hidden =
            floors.Max() - floors.Min() > LeastTellingFloor && where.Length > 0
                ? $"That floor is highest at {Wording.Printable(where)}, where little harm does not mean that they are served. "
                : "";
        return Terminal.Wrap(
            $"Harm: ground user-ticks under target, above the {range} % that miss with the UAVs silent. "
                + hidden
                + "Lost: the share of their mean rate that the UAVs cost."
        );
    }

    private sealed record Column(string Title, string Unit, int Width, Func<CellResult, string> Cell);
}
