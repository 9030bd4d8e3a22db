using System.CommandLine;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Comparisons;
using MobilitySim.Reporting.Runs;

namespace MobilitySim.Cli.Commands;

internal sealed class CompareCommand : ExampleCommand
{
    private readonly Argument<string[]> _folders = new("DIR") { Description = "The folders of two or more runs." };
    private readonly OutputFlags _output;

    public CompareCommand()
        : base("compare", "Put several runs on one page.", "compare first-run second-run", "compare runs/* --out all-runs")
    {
        Add(_folders);
        _output = new OutputFlags(this, "Print the summary as JSON.");
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        string[] locations = parsed.GetValue(_folders) ?? [];
        if (locations.Length is < 2 or > Comparison.MostRuns)
        {
            throw new BadInputException(
                $"mobilitysim {Name}",
                $"takes the folders of 2 to {Comparison.MostRuns} runs, and was given {locations.Length}"
            );
        }

        // Not even --force may replace the summary of a run or a sweep with a comparison's.
        if (_output.Folder(parsed) is string target && HoldsOtherResults(target))
        {
            throw new BadInputException(target, "holds results that are no comparison; choose another --out");
        }

        Comparison comparison = ProcessStop.Read(() => new Comparison([.. locations.Select(ResultKinds.RequireRun)]));
        using ClaimedFolder folder = _output.Claim(parsed, Comparison.FileNames);
        ComparisonDisplay.Print(comparison.Write(folder), folder, _output.Json(parsed));
        return ExitCode.Done;
    }

    private static bool HoldsOtherResults(string location) =>
        File.Exists(Path.Combine(location, RunWriter.SummaryName)) && ResultKinds.Of(location) != ResultKind.Comparison;
}
