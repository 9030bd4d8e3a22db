using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Reporting.Tuning;
using MobilitySim.Studies.Tuning;
using static MobilitySim.Cli.Output.VerdictScreen;

namespace MobilitySim.Cli.Output;

/// <summary>What a tuning prints: a verdict that fits one screen and, if asked, all the rest.</summary>
internal static class TuningDisplay
{
    public static void Print(TuningSummary summary, ResultFolder folder, bool json, string? controller = null)
    {
        if (!ResultOpening.Print(summary, summary.Warnings, folder, json))
        {
            return;
        }

        var commands = new TuningCommands(folder, summary, controller);
        string[] footer = [$"Report  {folder.PathOf(RunWriter.ReportName)}", $"Next    {commands.Run}"];
        if (summary.AsToday is not null)
        {
            Write(new VerdictScreen(summary).Lines(footer));
            return;
        }

        // The tuning of an earlier release has its verdict only as paragraphs.
        Write([.. summary.Text[..VerdictCount(summary)].SelectMany(Paragraph), "", .. Details(summary), .. footer]);
    }

    /// <summary>What <c>--verbose</c> adds after the verdict.</summary>
    public static void PrintDetails(TuningSummary summary, ResultFolder folder, string? controller)
    {
        var commands = new TuningCommands(folder, summary, controller);
        string?[] further = [commands.Live, commands.Sweep()];
        Write(["", .. Details(summary), "Further commands", .. further.OfType<string>().Select(command => $"  {command}")]);
    }

    private static int VerdictCount(TuningSummary summary) => Math.Max(1, summary.VerdictParagraphs);

    private static void Write(string[] lines) => Console.WriteLine(string.Join('\n', lines.Select(Wording.Printable)));

    private static string[] Details(TuningSummary summary)
    {
        string[] candidates = Table(CandidateTable.Of(summary), leftAligned: 2);
        return
        [
            .. summary.Description,
            "",
            .. candidates.Length > 0 ? candidates.Append("") : [],
            TuningTable.Title(summary),
            .. TuningTable.Rows(summary).Select(figure => $"  {figure.Label, -24} {figure.Value, -22} {figure.Detail}"),
            "",
            .. summary.Text[VerdictCount(summary)..].SelectMany(Paragraph),
            "",
            "Assumed",
            .. summary.Assumptions.SelectMany(assumption => Paragraph($"- {assumption}")),
            "",
        ];
    }
}
