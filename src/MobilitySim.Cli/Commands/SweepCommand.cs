using System.CommandLine;
using MobilitySim.Cli.Cluster;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Reporting.Sweeps;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Cli.Commands;

internal sealed class SweepCommand : ExampleCommand
{
    private readonly SweepFlags _grid;
    private readonly ToleranceFlags _tolerances;
    private readonly Option<int> _threads = NumberFlags.Threads();
    private readonly Option<string> _shard = new("--shard")
    {
        Description = "Run only part I of N, counted from 0, for merge to join.",
        HelpName = "I/N",
    };
    private readonly SlurmSweep _slurm;
    private readonly OutputFlags _output;
    private readonly ScenarioFlags _scenario;

    public SweepCommand()
        : base(
            "sweep",
            "Compare update periods over many seeds, and recommend one. Run it again to resume.",
            "sweep --trajectory flight.csv --max-loss 10%",
            "sweep --periods 1,2,5,10 --solvers exact,predictive,nearest --vary speed-factor=1,2",
            "sweep study.json --seeds 500 --slurm --partition short --time 30 --out study"
        )
    {
        _grid = new SweepFlags(this);
        _tolerances = new ToleranceFlags(this);
        Add(_threads);
        _output = new OutputFlags(this, "Print the summary as JSON.");
        Add(_shard);
        _slurm = new SlurmSweep(this);
        _scenario = new ScenarioFlags(this, ScenarioFlags.All);
        SetAction((parsed, _) => HostedJob.RunAsync(_ => { }, (_, stopping) => Run(parsed, stopping)));
    }

    private static void RunPieces(
        SweepPlan plan,
        SweepStore store,
        PieceId[] wanted,
        Dictionary<PieceId, SweepPiece> done,
        int threadCount,
        CancellationToken stopping
    )
    {
        PieceId[] missing = [.. wanted.Where(piece => !done.ContainsKey(piece))];
        if (missing.Length < wanted.Length)
        {
            Console.Error.WriteLine(
                $"Resuming: {wanted.Length - missing.Length:N0} of {Wording.Count(wanted.Length, "piece")} are done already."
            );
        }

        Terminal.WithProgress(report =>
        {
            void Show(double share) =>
                report(share, () => $"{(int)((share * missing.Length) + 1e-6):N0} of {missing.Length:N0} pieces");

            SweepRunner.RunInto(done, plan, missing, store.Save, Show, threadCount, stopping);
        });
    }

    private int Run(ParseResult parsed, CancellationToken stopping)
    {
        Shard? shard = parsed.GetValue(_shard) is string text ? Shard.Parse(text) : null;
        bool submits =
            _slurm.IsAskedFor(parsed)
            && (shard is null ? true : throw new BadInputException(_shard.Name, "is set by --slurm; give one or the other"));
        var plan = SweepGrid.Plan(
            _grid.Request(parsed, _scenario.Layers(parsed)) with
            {
                Tolerances = _tolerances.Read(parsed),
            },
            RunWords.DescribeSweep
        );
        _output.SpareOwnFiles(parsed, [.. SweepFiles.FileNames, RunTables.Timeline], plan.Scenarios);
        SweepStore store = SweepStore.Begin(
            _output.Folder(parsed),
            plan.Manifest,
            _output.Force(parsed),
            keepsOwnPieces: shard is not null
        );
        Array.ForEach(plan.Manifest.Notes, Terminal.Warn);
        Dictionary<PieceId, SweepPiece> done = store.Load(Terminal.Warn);
        PieceId[] wanted = (shard ?? new Shard(0, 1)).Of(plan.Manifest);
        if (submits && !wanted.All(done.ContainsKey))
        {
            Submission jobs = _slurm.Submit(parsed, store, done);
            Console.WriteLine(
                _output.Json(parsed) ? JsonOutput.Line(jobs)
                : jobs.ArrayJob is null ? "Nothing to submit: all that is missing is in the queue already."
                : $"Submitted {Wording.Count(jobs.Tasks.Length, "task")} as job {jobs.ArrayJob}, and the merge as job {jobs.MergeJob}.\nResults will be in {jobs.Folder}"
            );
            return ExitCode.Done;
        }

        RunPieces(plan, store, wanted, done, parsed.GetValue(_threads), stopping);
        int doneCount = wanted.Count(done.ContainsKey);
        if (shard is null)
        {
            SweepDisplay.Finish(store, done, plan.Manifest.Tolerances, _output.Json(parsed));
        }
        else
        {
            Console.WriteLine(
                _output.Json(parsed)
                    ? JsonOutput.Line(
                        new
                        {
                            Complete = doneCount == wanted.Length,
                            Pieces = doneCount,
                            Folder = store.Folder.Location,
                        }
                    )
                    : $"{doneCount:N0} of this shard's {Wording.Count(wanted.Length, "piece")} are in {store.Folder.Location}; join the shards with merge."
            );
        }

        return doneCount == wanted.Length ? ExitCode.Done : ExitCode.Interrupted;
    }
}
