using MobilitySim.Cli.Output;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Runs;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Live;

/// <summary>What a rotating log prints when it ends. Its figures are over all the parts that this start of it wrote.</summary>
internal static class LogClosing
{
    public static string Text(LiveTotals totals, RunSummary whole, string lastReport, string location)
    {
        string[] opening = totals.Opening(whole);
        string[] lines =
        [
            $"Since the start, {whole.SimulatedSeconds:#,0.###} s in {Wording.Count(totals.Parts, "part")}:",
            .. opening.SelectMany(Terminal.Wrap),
            "",
            .. RunWords.Describe(totals.Scenario).SelectMany(Terminal.Wrap),
            .. RunDisplay.Changes(totals.Changes).SelectMany(Terminal.Wrap),
            "",
            .. RunWords.Figures(whole).SelectMany(figure => RunDisplay.Lines(figure, Terminal.Columns)),
            "",
            .. totals.Verdict(whole).Except(opening).SelectMany(Terminal.Wrap),
            "",
            .. RunDisplay.Dropped(totals.Scenario, whole),
            .. whole.Complete ? Array.Empty<string>() : ["Interrupted: the last part is incomplete."],
            $"Last part {lastReport}",
            $"Log       {location}  ('mobilitysim report' on it shows the parts together)",
        ];
        return string.Join('\n', lines.Select(Wording.Printable));
    }
}
