using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Reporting.Tuning;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Cli.Output;

/// <summary>What a tuning prints.</summary>
internal static class TuningDisplay
{
    public static void Print(TuningSummary summary, ResultFolder folder, bool json)
    {
        if (!ResultOpening.Print(summary, summary.Warnings, folder, json))
        {
            return;
        }

        string[] commands = TuningFiles.Commands(folder);
        string[] lines =
        [
            .. summary.Description,
            "",
            .. Paragraph(summary.Text[0]),
            TuningTable.Title(summary),
            .. TuningTable.Rows(summary).Select(figure => $"  {figure.Label, -24} {figure.Value, -22} {figure.Detail}"),
            "",
            .. summary.Text[1..].SelectMany(Paragraph),
            "Assumed",
            .. summary.Assumptions.SelectMany(assumption => Terminal.Wrap($"- {assumption}")),
            "",
            $"Report  {folder.PathOf(RunWriter.ReportName)}",
            $"Next    {commands[0]}",
            $"        {commands[1]}",
        ];
        Console.WriteLine(string.Join('\n', lines.Select(Wording.Printable)));
    }

    private static string[] Paragraph(string text) => [.. Terminal.Wrap(Wording.Printable(text)), ""];
}
