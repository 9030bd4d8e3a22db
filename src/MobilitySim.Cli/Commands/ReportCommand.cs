using System.CommandLine;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Reporting.Sweeps;
using MobilitySim.Reporting.Tuning;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Commands;

internal sealed class ReportCommand : ExampleCommand
{
    private readonly Argument<string> _folder = new("DIR") { Description = "The folder of a run or a sweep, finished or not." };
    private readonly ToleranceFlags _tolerances;

    public ReportCommand()
        : base("report", "Rebuild a result folder's report.", "report my-run", "report my-sweep --max-loss 10%")
    {
        Add(_folder);
        _tolerances = new ToleranceFlags(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        string location = parsed.GetRequiredValue(_folder);
        if (File.Exists(Path.Combine(location, TuningStore.ManifestName)))
        {
            var folder = new ResultFolder(location);
            TuningDisplay.Print(TuningFiles.RebuildReport(folder), folder, json: false);
            return ExitCode.Done;
        }

        if (File.Exists(Path.Combine(location, SweepStore.ManifestName)))
        {
            SweepStore store = SweepStore.Open(location);
            SweepDisplay.Finish(
                store,
                store.Load(Terminal.Warn),
                _tolerances.Read(parsed, store.Manifest.Tolerances),
                json: false
            );
            return ExitCode.Done;
        }

        var run = new StoredRun(location);
        RunSummary summary = run.RebuildReport();
        Console.WriteLine(
            $"{Wording.Count(summary.Ticks, "tick")}{(summary.Complete ? "" : ", incomplete")}\nReport  {run.Folder.PathOf(RunWriter.ReportName)}"
        );
        return ExitCode.Done;
    }
}
