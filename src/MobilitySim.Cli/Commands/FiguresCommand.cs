using System.CommandLine;
using System.Diagnostics;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Figures;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Figures;

namespace MobilitySim.Cli.Commands;

internal sealed class FiguresCommand : ExampleCommand
{
    private readonly Option<int> _draws = NumberFlags.Whole("--draws", "Random networks per point.", 1, 100_000, usual: 1000);
    private readonly Option<int> _seed = NumberFlags.Whole("--seed", "Decides the draws.", 0, int.MaxValue, usual: 1);
    private readonly Option<int> _threads = NumberFlags.Threads();
    private readonly Option<string> _solver = new Option<string>("--solver")
    {
        Description = "The solver that stands beside nearest.",
    }.OneOf("exact", "bilayer", "exhaustive", "nearest");

    private readonly OutputFlags _output;

    public FiguresCommand()
        : base(
            "figures",
            "Reproduce the seven result figures of the paper.",
            "figures",
            "figures --solver bilayer --draws 100 --out paper"
        )
    {
        Add(_draws);
        Add(_solver);
        Add(_seed);
        Add(_threads);
        _output = new OutputFlags(this, "Print the summary as JSON.");
        SetAction((parsed, _) => HostedJob.RunAsync(_ => { }, (_, stopping) => Run(parsed, stopping)));
    }

    private int Run(ParseResult parsed, CancellationToken stopping)
    {
        (int draws, int seed, SolverKind solver) = (
            parsed.GetValue(_draws),
            parsed.GetValue(_seed),
            Enum.Parse<SolverKind>(parsed.GetRequiredValue(_solver), ignoreCase: true)
        );
        using ClaimedFolder folder = _output.Claim(parsed, FigureFiles.FileNames);
        var clock = Stopwatch.StartNew();
        List<PaperFigure> figures = [];
        FiguresSummary Summary() =>
            new(
                figures.Count == PaperExperiments.Names.Length,
                SettingNode.Spell(solver),
                draws,
                seed,
                clock.Elapsed.TotalSeconds,
                [.. figures.Select(figure => figure.Name + ".csv")]
            );

        FigureFiles.WriteData(folder, Summary(), figures);
        Terminal.WithProgress(report =>
        {
            long done = 0;
            var parallel = new ParallelOptions
            {
                MaxDegreeOfParallelism = parsed.GetValue(_threads),
                CancellationToken = stopping,
            };
            var runner = new DrawRunner(draws, seed, parallel, () =>
                report((double)Interlocked.Increment(ref done) / draws / PaperExperiments.ExperimentCount, () =>
                    $"figure {figures.Count + 1} of 7"
                )
            );
            try
            {
                foreach (PaperFigure figure in new PaperExperiments(solver, runner).Run())
                {
                    FigureFiles.WriteTable(folder, figure);
                    figures.Add(figure);
                    FigureFiles.WriteData(folder, Summary(), figures);
                }
            }
            catch (OperationCanceledException)
            {
                Terminal.Warn("Interrupted: only the finished figures are written.");
            }
        });

        FiguresSummary summary = Summary();
        FigureFiles.WriteData(folder, summary, figures);
        FigureFiles.WriteReport(folder);
        Console.WriteLine(
            _output.Json(parsed)
                ? JsonOutput.Line(summary)
                : string.Join(
                    '\n',
                    [
                        $"{Wording.Count(figures.Count, "figure")} from {Wording.Count(draws, "draw")} a point, "
                            + $"with {summary.Solver}, in {summary.WallSeconds:0.0} s",
                        .. figures.Select(figure => $"  {figure.Name + ".csv", -34} {figure.Title}"),
                        $"Charts  {folder.PathOf(RunWriter.ReportName)}",
                    ]
                )
        );
        return summary.Complete ? ExitCode.Done : ExitCode.Interrupted;
    }
}
