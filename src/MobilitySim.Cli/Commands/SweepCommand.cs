using System.CommandLine;
using MobilitySim.Cli.Cluster;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Protocol;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Reporting.Sweeps;
using MobilitySim.Scenarios;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;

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
    private readonly ControllerFlags _controller;

    public SweepCommand()
        : base(
            "sweep",
            "Compare periods, heights, routes or any setting over many seeds, and name the best. Run it again to resume.",
            "sweep flight.csv --max-loss 10%",
            "sweep --periods 1,2,5,10 --solvers exact,predictive,nearest --vary speed-factor=1,2",
            "sweep flight.csv --standard lte --need 5Mbit/s --solvers a3 --vary raise=0,30,60",
            "sweep --controller \"python3 rule.py\" --solvers exact,nearest",
            "sweep study.json --seeds 500 --slurm --partition short --time 30 --out study"
        )
    {
        _grid = new SweepFlags(this);
        _tolerances = new ToleranceFlags(this);
        Add(_threads);
        _output = new OutputFlags(this, "Print the summary as JSON.", OutputFlags.ResumableFolder);
        Add(_shard);
        _slurm = new SlurmSweep(this);
        _scenario = new ScenarioFlags(this, ScenarioFlags.All);
        _controller = new ControllerFlags(this, takesSeveral: true);
        SetAction((parsed, _) => HostedJob.RunAsync(_ => { }, (_, stopping) => Run(parsed, stopping)));
    }

    private static string[] Describe(SweepRequest asked, Scenario scenario)
    {
        string[] variedKeys = [.. asked.FurtherAxes.Select(axis => axis.Key)];
        string[] lines = RunWords.DescribeSweep(scenario, variedKeys);
        return AssumptionWords.DifferencesFrom(asked.Layers, scenario, variedKeys) is string differences
            ? [.. lines, differences]
            : lines;
    }

    private static long LargestPieceBytes(SweepPlan plan) =>
        plan
            .Manifest.Cells.Select(cell => cell.World)
            .Distinct()
            .Max(world => MemoryNeed.OfPiece(Array.ConvertAll(plan.RunIn(world), cell => plan.Scenarios[cell])));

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
        using ControllerPrograms programs = _controller.Programs(parsed, stopping);
        SweepRequest asked = _grid.Request(parsed, _scenario.Layers(parsed), hasController: !programs.IsEmpty) with
        {
            Tolerances = _tolerances.Read(parsed),
        };
        if (!programs.IsEmpty)
        {
            asked = asked with { Controllers = programs.ForStudy(ProcessStop.Read(() => SweepGrid.FirstOwnRun(asked))) };
        }

        SweepPlan plan = ProcessStop.Read(() => SweepGrid.Plan(asked, scenario => Describe(asked, scenario)));
        FolderRequest request = _output.Request(parsed, plan.Scenarios);
        return submits ? Submit(parsed, request, plan) : RunHere(parsed, request, plan, shard, stopping);
    }

    private int Submit(ParseResult parsed, FolderRequest request, SweepPlan plan)
    {
        SweepManifest manifest = plan.Manifest;
        string location = SweepStore.LocationOf(request, manifest);
        if (request.Force)
        {
            SlurmSweep.RefuseIfQueued(location);
        }

        using ClaimedFolder folder = SweepStore.Claim(request, manifest, SweepRole.Submitter);
        var store = new SweepStore(folder, manifest);
        Array.ForEach(manifest.Notes, Terminal.Warn);
        if (_slurm.Submit(parsed, folder, manifest, LargestPieceBytes(plan)) is not Submission jobs)
        {
            using ClaimedFolder finished = ClaimedFolder.ToAmend(location, [], request.Stopping);
            SweepDisplay.Finish(store, store.Load(Terminal.Warn), manifest.Tolerances, _output.Json(parsed));
            return ExitCode.Done;
        }

        string words = jobs.ArrayJob is null
            ? "Nothing to submit: all that is missing is in the queue already."
            : $"Submitted {Wording.Count(jobs.Tasks.Length, "task")} as job {jobs.ArrayJob}, "
                + $"and the merge as job {jobs.MergeJob}.\nResults will be in {jobs.Folder}";
        Console.WriteLine(_output.Json(parsed) ? JsonOutput.Line(jobs) : words);
        return ExitCode.Done;
    }

    private int RunHere(ParseResult parsed, FolderRequest request, SweepPlan plan, Shard? shard, CancellationToken stopping)
    {
        PieceId[] wanted = (shard ?? new Shard(0, 1)).Of(plan.Manifest);
        int wantedThreads = Math.Clamp(wanted.Length, 1, parsed.GetValue(_threads));
        int threadCount = MemoryBudget.FitThreads(Name, LargestPieceBytes(plan), wantedThreads);
        using ClaimedFolder folder = SweepStore.Claim(request, plan.Manifest, shard is null ? SweepRole.Whole : SweepRole.Shard);
        var store = new SweepStore(folder, plan.Manifest);
        Array.ForEach(plan.Manifest.Notes, Terminal.Warn);
        Dictionary<PieceId, SweepPiece> done = ProcessStop.Read(() => store.Load(Terminal.Warn));
        RunPieces(plan, store, wanted, done, threadCount, stopping);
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
                    : $"{doneCount:N0} of this shard's {Wording.Count(wanted.Length, "piece")} "
                        + $"are in {store.Folder.Location}; join the shards with merge."
            );
        }

        return doneCount == wanted.Length ? ExitCode.Done : ExitCode.Interrupted;
    }
}
