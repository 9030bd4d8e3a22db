using System.CommandLine;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Comparisons;
using MobilitySim.Reporting.Figures;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Logs;
using MobilitySim.Reporting.RadioMaps;
using MobilitySim.Reporting.Runs;
using MobilitySim.Reporting.Sweeps;
using MobilitySim.Reporting.Tuning;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Commands;

internal sealed class ReportCommand : ExampleCommand
{
    private readonly Argument<string> _folder = new("DIR") { Description = "Any folder of results, finished or not." };
    private readonly ToleranceFlags _tolerances;

    public ReportCommand()
        : base(
            "report",
            "Rebuild a result folder's report. A sweep can take other limits.",
            "report my-run",
            "report my-sweep --max-loss 10%"
        )
    {
        Add(_folder);
        _tolerances = new ToleranceFlags(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        string location = parsed.GetRequiredValue(_folder);
        bool isLog = LogPart.AllIn(location).Length > 0;
        using ClaimedFolder folder = ClaimedFolder.ToAmend(
            location,
            [isLog ? LogReport.NameIn(location) : RunWriter.ReportName],
            ProcessStop.Token
        );
        switch (ResultKinds.Of(location))
        {
            case ResultKind.Sweep:
                SweepStore store = SweepStore.ToAmend(folder);
                SweepDisplay.Finish(
                    store,
                    ProcessStop.Read(() => store.Load(Terminal.Warn)),
                    _tolerances.Read(parsed, store.Manifest.Tolerances),
                    json: false
                );
                break;
            case ResultKind.Tuning:
                TuningDisplay.Print(TuningFiles.RebuildReport(folder), folder, json: false);
                break;
            case ResultKind.Figures:
                FiguresSummary figures = FigureFiles.WriteReport(folder);
                Print(folder, Wording.Count(figures.Figures.Count, "figure"), figures.Complete);
                break;
            case ResultKind.Comparison:
                Comparison comparison = ProcessStop.Read(() => Comparison.StoredIn(folder));
                ComparisonDisplay.Print(comparison.Write(folder), folder, json: false);
                break;
            case ResultKind.RadioMap:
                MapDisplay.Print(MapFiles.RebuildReport(folder), folder, json: false);
                break;
            case ResultKind.Log:
                Print(folder, LogReport.Write(folder, ProcessStop.Token));
                break;
            default:
                RunSummary run = StoredRun.RebuildReport(folder, ProcessStop.Token);
                Print(folder, Wording.Count(run.Ticks, "tick"), run.Complete);
                break;
        }

        return ExitCode.Done;
    }

    private static void Print(ResultFolder folder, LogOverview log)
    {
        log.Warnings.ForEach(Terminal.Warn);
        Array.ForEach(LogReport.Figures(log), figure => Console.WriteLine(RunDisplay.Line(figure)));
        Console.WriteLine($"Report  {folder.PathOf(LogReport.NameIn(folder.Location))}");
    }

    private static void Print(ResultFolder folder, string content, bool isComplete) =>
        Console.WriteLine($"{content}{(isComplete ? "" : ", incomplete")}\nReport  {folder.PathOf(RunWriter.ReportName)}");
}
