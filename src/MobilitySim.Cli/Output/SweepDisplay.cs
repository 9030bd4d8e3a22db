using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Optimization;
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
        Array.ForEach([.. summary.Warnings.Except(store.Manifest.Notes)], Terminal.Warn);
        Print(results, summary, store.Folder, json);
    }

    private static void Print(SweepResults results, SweepSummary summary, ResultFolder folder, bool json)
    {
        if (json)
        {
            Console.WriteLine(JsonOutput.Line(summary));
            Console.Error.WriteLine($"Results are in {folder.Location}");
            return;
        }

        CellResult[] distinct =
        [
            .. results.Cells.DistinctBy(result => (result.Cell.Solver, Timing(result.Cell), result.Cell.AxisKey())),
        ];
        string[] lines =
        [
            .. results.Manifest.Description,
            "",
            $"{"solver", -11}{"updates", -10}{"least rate (bit/s/Hz)", 21}{"5th pct", 8}{"ground missed", 15}{"handovers/min", 15}  {string.Join("  ", results.Manifest.AxisKeys)}".TrimEnd(),
            .. distinct.Take(MostRows).Select(Row),
            .. distinct.Length > MostRows
                ? [$"and {distinct.Length - MostRows:N0} more in {SweepFiles.TableName}"]
                : Array.Empty<string>(),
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
        cell.Solver == SolverKind.A3
            ? "own rule"
            : cell.Trigger switch
            {
                TriggerKind.Distance => $"{cell.Timing} m",
                TriggerKind.Rate => $"{NumberFlags.ParseReal(cell.Timing) * 100:0.#} % fall",
                _ => cell.Timing,
            };

    private static string Row(CellResult result)
    {
        string rate =
            $"{result.MeanRate.Mean:0.000}"
            + (result.MeanRate.High is double high ? $" ± {high - result.MeanRate.Mean:0.000}" : "");
        return (
            $"{SettingNode.Spell(result.Cell.Solver), -11}{Timing(result.Cell), -10}{rate, 21}{result.P05Rate.Mean, 8:0.00}"
            + $"{result.GroundViolation.Mean * 100, 13:0.0} %{result.HandoversPerMin, 15:0.0}  {string.Join("  ", result.Cell.AxisValues)}"
        ).TrimEnd();
    }
}
