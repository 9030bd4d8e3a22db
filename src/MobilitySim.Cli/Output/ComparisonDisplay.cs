using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Comparisons;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;

namespace MobilitySim.Cli.Output;

/// <summary>What a comparison prints.</summary>
internal static class ComparisonDisplay
{
    public static void Print(ComparisonSummary summary, ResultFolder folder, bool json)
    {
        if (!ResultOpening.Print(summary, summary.Warnings, folder, json))
        {
            return;
        }

        int nameWidth = summary.ComparedRuns.Max(run => run.Name.Length);
        string Row(string name, params string[] cells) =>
            name.PadRight(nameWidth) + string.Concat(cells.Select(cell => cell.PadLeft(17)));

        string differing = Wording.List(summary.Differences.Select(setting => setting.Key));
        string[] lines =
        [
            Row("", "Least rate", "Ground harm", "Outage", "Handovers"),
            .. summary.ComparedRuns.Select(run =>
                Row(
                    run.Name,
                    Cell(run.Summary.MeanShownRate(), run.Summary.RateUnit()),
                    Cell(run.Summary.GroundHarm * 100, "%"),
                    Cell(run.Summary.OutageFraction * 100, "%"),
                    $"{run.Summary.Handovers:N0}"
                )
            ),
            "",
            .. Terminal.Wrap(differing.Length == 0 ? "The settings are the same." : $"The settings differ in {differing}."),
            $"Report  {folder.PathOf(RunWriter.ReportName)}",
        ];
        Console.WriteLine(string.Join('\n', lines.Select(Wording.Printable)));
    }

    private static string Cell(double? value, string unit) => value is null ? "–" : $"{value:0.00} {unit}";
}
