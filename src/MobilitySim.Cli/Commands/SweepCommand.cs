using System.CommandLine;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Runs;
using MobilitySim.Reporting.Sweeps;
using MobilitySim.Simulation.Sweeps;

namespace MobilitySim.Cli.Commands;

internal sealed class SweepCommand : ExampleCommand
{
    private readonly SweepFlags _grid;
    private readonly ToleranceFlags _tolerances;
    private readonly Option<int> _threads = NumberFlags.Threads();
    private readonly OutputFlags _output;
    private readonly ScenarioFlags _scenario;

    public SweepCommand()
        : base(
            "sweep",
            "Compare update periods over many seeds, and recommend one. Run it again to resume.",
            "sweep --trajectory flight.csv --max-loss 10%",
            "sweep --periods 1,2,5,10 --solvers exact,predictive,nearest --vary speed-factor=1,2")
    {
        _grid = new SweepFlags(this);
        _tolerances = new ToleranceFlags(this);
        Add(_threads);
        _output = new OutputFlags(this, "Print the summary as JSON.");
        _scenario = new ScenarioFlags(this, ScenarioFlags.All);
        SetAction((parsed, _) => HostedJob.RunAsync(_ => { }, (_, stopping) => Run(parsed, stopping)));
    }

    private int Run(ParseResult parsed, CancellationToken stopping)
    {
        var plan = new SweepPlan(_grid.Request(parsed, _scenario.Layers(parsed)) with { Tolerances = _tolerances.Read(parsed) }, RunWords.DescribeSweep);
        SweepStore store = SweepStore.Begin(_output.Folder(parsed), plan.Manifest, _output.Force(parsed));
        Array.ForEach(plan.Manifest.Notes, Terminal.Warn);
        Dictionary<PieceId, SweepPiece> done = store.Load(Terminal.Warn);
        PieceId[] all = [.. plan.Manifest.Pieces()], missing = [.. all.Where(piece => !done.ContainsKey(piece))];
        if (missing.Length < all.Length)
        {
            Console.Error.WriteLine($"Resuming: {all.Length - missing.Length:N0} of {Wording.Count(all.Length, "piece")} are done already.");
        }

        Terminal.WithProgress(report =>
        {
            double advanced = 0;
            void Store(SweepPiece piece)
            {
                store.Save(piece);
                lock (done)
                {
                    done[piece.Id] = piece;
                }
            }

            void Advance(double pieces)
            {
                lock (done)
                {
                    report((advanced += pieces) / missing.Length, () => $"{done.Count:N0} of {all.Length:N0} pieces");
                }
            }

            new SweepRunner(plan, Store, Advance, stopping).Run(missing, parsed.GetValue(_threads));
        });

        var results = new SweepResults(plan.Manifest, done);
        SweepSummary summary = SweepFiles.Write(store.Folder, results, plan.Manifest.Tolerances);
        Array.ForEach([.. summary.Warnings.Except(plan.Manifest.Notes)], Terminal.Warn);
        SweepDisplay.Print(results, summary, store.Folder, _output.Json(parsed));
        return results.Complete ? ExitCode.Done : ExitCode.Interrupted;
    }
}
