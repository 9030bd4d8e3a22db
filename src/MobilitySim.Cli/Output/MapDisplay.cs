using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Studies.Mapping;

namespace MobilitySim.Cli.Output;

/// <summary>What fitting a radio map prints.</summary>
internal static class MapDisplay
{
    public static void Print(MapSummary summary, ResultFolder folder, bool json)
    {
        if (!ResultOpening.Print(summary, summary.Warnings, folder, json))
        {
            return;
        }

        var words = new MapWords(summary);
        string[] lines =
        [
            .. Terminal.Wrap(summary.Text.FirstOrDefault("")),
            "",
            .. VerdictScreen.Table([.. words.Table().Select(row => (string[])[.. row, ""])], leftAligned: 1),
            "",
            .. summary.Text.Skip(1).SelectMany(Terminal.Wrap),
            .. Terminal.Wrap($"It has {words.Description()}."),
            "",
            $"Map     {folder.Location}  (fly on it with --map)",
            $"Report  {folder.PathOf(RunWriter.ReportName)}",
        ];
        Console.WriteLine(string.Join('\n', lines.Select(Wording.Printable)));
    }
}
