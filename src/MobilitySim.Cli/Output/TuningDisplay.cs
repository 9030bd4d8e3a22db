using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Reporting.Tuning;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Cli.Output;

/// <summary>What a tuning prints: a verdict that fits one screen and, if asked, all the rest.</summary>
internal static class TuningDisplay
{
    private const int MostLines = 24;
    private const int MostColumns = 100;
    private const int LeftAlignedColumns = 2;

    public static void Print(
        TuningSummary summary,
        ResultFolder folder,
        bool json,
        bool verbose = false,
        string? controller = null
    )
    {
        if (!ResultOpening.Print(summary, summary.Warnings, folder, json))
        {
            return;
        }

        var commands = new TuningCommands(folder, summary, controller);
        string[] footer = [$"Report  {folder.PathOf(RunWriter.ReportName)}", $"Next    {commands.Run}"];

        // A tuning without candidates has no short verdict.
        string[] lines =
            verbose || summary.VerdictParagraphs <= 0 ? Everything(summary, footer, commands) : OneScreen(summary, footer);
        Console.WriteLine(string.Join('\n', lines.Select(Wording.Printable)));
    }

    private static string[] OneScreen(TuningSummary summary, string[] footer)
    {
        List<string> lines =
        [
            .. summary.Text[..summary.VerdictParagraphs].SelectMany(Paragraph),
            "",
            .. Candidates(summary),
            "",
            .. Paragraph($"Check first: {summary.MainAssumption}"),
            .. footer,
        ];
        while (lines.Count > MostLines && lines.Contains(""))
        {
            lines.RemoveAt(lines.LastIndexOf(""));
        }

        string[] opening = [.. summary.Description.SelectMany(Paragraph), ""];
        return lines.Count + opening.Length <= MostLines ? [.. opening, .. lines] : [.. lines];
    }

    private static string[] Everything(TuningSummary summary, string[] footer, TuningCommands commands)
    {
        int verdictCount = Math.Max(1, summary.VerdictParagraphs);
        string[] candidates = Candidates(summary);
        return
        [
            .. summary.Description,
            "",
            .. summary.Text[..verdictCount].SelectMany(Paragraph),
            "",
            .. candidates.Length > 0 ? candidates.Append("") : [],
            TuningTable.Title(summary),
            .. TuningTable.Rows(summary).Select(figure => $"  {figure.Label, -24} {figure.Value, -22} {figure.Detail}"),
            "",
            .. summary.Text[verdictCount..].SelectMany(Paragraph),
            "",
            "Assumed",
            .. summary.Assumptions.SelectMany(assumption => Paragraph($"- {assumption}")),
            "",
            .. footer,
            $"        {commands.Live}",
            .. commands.Sweep() is string sweep ? [$"        {sweep}"] : Array.Empty<string>(),
        ];
    }

    private static string[] Candidates(TuningSummary summary)
    {
        string[][] rows = CandidateTable.Of(summary);
        string Padded(string cell, int column)
        {
            int width = rows.Max(row => row[column].Length);
            return column < LeftAlignedColumns || column == rows[0].Length - 1 ? cell.PadRight(width) : cell.PadLeft(width);
        }

        return Array.ConvertAll(rows, row => string.Join("  ", row.Select(Padded)).TrimEnd());
    }

    /// <summary>Its later lines are indented, since there is no room for empty ones between paragraphs.</summary>
    private static IEnumerable<string> Paragraph(string text)
    {
        const string Indent = "  ";
        int width = Math.Min(MostColumns, Terminal.Columns ?? MostColumns) - Indent.Length;
        return Terminal.WrapAt(Wording.Printable(text), width).Select((line, index) => index == 0 ? line : Indent + line);
    }
}
