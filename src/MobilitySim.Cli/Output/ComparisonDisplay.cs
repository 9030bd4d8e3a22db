using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Comparisons;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;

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

        RunSummary[] totals = [.. summary.ComparedRuns.Select(run => run.Summary)];
        RateUnit unit = RateUnit.Common(totals.Select(run => run.Unit()));
        List<(string Header, Func<RunSummary, string> Cell)> columns =
        [
            ("Least rate", run =>
                run.MeanShownRate() is double rate ? Cell(rate * run.Unit().ScaleTo(unit), unit.Name) : RunWords.NoRate(run)
            ),
            ComparisonWords.ShowsHarmInFlight(summary.ComparedRuns)
                ? ("Harm in flight", run => Cell(run.GroundHarmInFlight * 100, "%"))
                : ("Ground harm", run => Cell(run.GroundHarm * 100, "%")),
            ("Outage", run => Cell(run.OutageFraction * 100, "%")),
            ("Handovers", run => $"{run.Handovers:N0}"),
        ];
        if (totals.Any(run => run.NeedKbps is not null))
        {
            columns.Insert(0, ("Need met", run => run.NeedMetFraction is double share ? Wording.NeverRoundedUp(share) : "–"));
        }

        if (totals.Any(run => run.LinkFailures is not null))
        {
            columns.Add(("Links lost", run => run.LinkFailures is null ? "–" : $"{run.Failures():N0}"));
        }

        int cellWidth = columns.Count > 4 ? 15 : 17;
        int nameWidth = summary.ComparedRuns.Max(run => run.Name.Length);
        string Row(string name, IEnumerable<string> cells) =>
            name.PadRight(nameWidth) + string.Concat(cells.Select(cell => cell.PadLeft(cellWidth)));

        string differing = Wording.List(summary.Differences.Select(setting => setting.Key));
        string[] lines =
        [
            .. Terminal.Wrap(summary.Verdict ?? ""),
            "",
            Row("", columns.Select(column => column.Header)),
            .. summary.ComparedRuns.Select(run => Row(run.Name, columns.Select(column => column.Cell(run.Summary)))),
            "",
            .. Terminal.Wrap(differing.Length == 0 ? "The settings are the same." : $"The settings differ in {differing}."),
            $"Report  {folder.PathOf(RunWriter.ReportName)}",
        ];
        Console.WriteLine(string.Join('\n', lines.Select(Wording.Printable)));
    }

    private static string Cell(double? value, string unit) => value is null ? "–" : $"{value:0.00} {unit}";
}
