using System.CommandLine;
using System.CommandLine.Parsing;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Sweeps;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Cli.Cluster;

/// <summary>What has been submitted from a sweep's folder.</summary>
internal sealed record SlurmRecord(int TaskCount, string[] ArrayJobs)
{
    public int FormatVersion { get; init; } = 1;
}

/// <summary>What one call submitted.</summary>
internal sealed record Submission(string? ArrayJob, int[] Tasks, int AlreadyQueued, string? MergeJob, string Folder);

/// <summary>Submits a sweep's missing shards as a job array, and a merge that waits for them, from a shared folder.</summary>
internal sealed class SlurmSweep
{
    private const string FolderName = "slurm";
    private const string RecordName = "jobs.json";

    private readonly Option<bool> _slurm = new("--slurm")
    {
        Description = "Submit to Slurm instead of running here. Run it again to submit what is missing.",
    };
    private readonly Option<int> _tasks = NumberFlags.Whole(
        "--tasks",
        "With --slurm: how many array tasks. Each has one core, or as many as --threads says.",
        1,
        1000,
        usual: 24
    );
    private readonly Option<string>[] _passedOn =
    [
        .. ((string[])["partition", "time", "account", "mem"]).Select(name => new Option<string>($"--{name}")
        {
            Description =
                $"With --slurm: passed to sbatch as its --{name}."
                + (name == "mem" ? " Unset: twice what a task should need." : ""),
        }),
    ];

    public SlurmSweep(Command command) => Array.ForEach<Option>([_slurm, _tasks, .. _passedOn], command.Add);

    /// <summary>Discarding a sweep would forget its queued tasks, and submit them a second time.</summary>
    public static void RefuseIfQueued(string location)
    {
        string jobs = string.Join(
            ' ',
            ActiveTasks(RecordIn(Path.Combine(location, FolderName))).Select(task => task.Job).Distinct()
        );
        if (jobs.Length > 0)
        {
            throw new BadInputException(location, $"has tasks in the queue; leave --force out, or first run scancel {jobs}");
        }
    }

    public bool IsAskedFor(ParseResult parsed)
    {
        if (parsed.GetValue(_slurm))
        {
            SlurmClient.CheckInstalled();
        }
        else if (
            _passedOn.Append<Option>(_tasks).FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false })
            is Option stray
        )
        {
            throw new BadInputException(stray.Name, "is for sbatch, and needs --slurm");
        }

        return parsed.GetValue(_slurm);
    }

    /// <summary>Null if no piece is missing. The bytes are what one thread needs.</summary>
    public Submission? Submit(ParseResult parsed, ClaimedFolder sweepFolder, SweepManifest manifest, long pieceBytes)
    {
        var store = new SweepStore(sweepFolder, manifest);
        ListedFolder folder = sweepFolder.Below(FolderName);

        // Of two commands at once, each would find the queue without the other's tasks.
        string location = Path.GetFullPath(folder.Location);
        using ClaimedFolder turn = ClaimedFolder.Take(location, shares: false, prepare: _ => { }, ProcessStop.Token);
        SlurmRecord? earlier = RecordIn(location);
        List<(string Job, int Task)> active = ActiveTasks(earlier);

        // After the queue, so that a task that ends in between is seen in one of the two.
        Dictionary<PieceId, SweepPiece> done = store.Load(Terminal.Warn);
        if (store.Manifest.Pieces().All(done.ContainsKey))
        {
            return null;
        }

        // Tasks in the queue keep their meaning only while their number stays.
        int taskCount =
            earlier is not null && active.Count > 0
                ? earlier.TaskCount
                : Math.Min(parsed.GetValue(_tasks), store.Manifest.Pieces().Count());
        int[] tasks =
        [
            .. store
                .Manifest.Pieces()
                .Index()
                .Where(piece => !done.ContainsKey(piece.Item))
                .Select(piece => Shard.IndexOf(piece.Index, taskCount))
                .Except(active.Select(task => task.Task))
                .Order(),
        ];
        string results = Path.GetFullPath(store.Folder.Location);
        if (tasks.Length == 0)
        {
            return new Submission(null, [], active.Count, null, results);
        }

        int threads = parsed.GetResult("--threads") is OptionResult { Implicit: false } ? parsed.GetValue<int>("--threads") : 1;
        string[] common =
        [
            .. _passedOn
                .Where(option => parsed.GetValue(option) is not null)
                .Select(option => $"{option.Name}={parsed.GetValue(option)}"),
        ];
        var memory = new SlurmMemory(isGiven: parsed.GetValue<string>("--mem") is not null, manifest);
        string LogOption(string pattern) =>
            $"--output={Path.Combine(location.Replace("%", "%%", StringComparison.Ordinal), pattern)}";

        // A job that cannot be recorded must not be submitted.
        folder.SpareOwnFiles([RecordName, "task.sh", "merge.sh"]);
        folder.WriteWhole(
            "task.sh",
            Script(
                [.. RepeatedArguments(parsed), "--threads", $"{threads}", "--out", results, "--shard"],
                $" \"$SLURM_ARRAY_TASK_ID/{taskCount}\""
            )
        );
        string arrayJob = memory.Submit(
            threads * pieceBytes,
            [
                .. common,
                "--job-name=mobilitysim",
                $"--array={string.Join(',', tasks)}",
                $"--cpus-per-task={threads}",
                LogOption("task-%A-%a.log"),
            ],
            Path.Combine(location, "task.sh")
        );
        string[] jobs = [.. active.Select(task => task.Job).Distinct(), arrayJob];
        folder.WriteWhole(RecordName, JsonOutput.Indented(new SlurmRecord(taskCount, jobs)));

        // Slurm names the logs after the job, so they cannot be listed sooner.
        folder.Adopt(tasks.Select(task => $"task-{arrayJob}-{task}.log"));

        // After any outcome, so that a failed task leaves a log of what is missing, not a job that waits for ever.
        folder.WriteWhole("merge.sh", Script(["merge", results], ""));
        string mergeJob = memory.Submit(
            simulatingBytes: 0,
            [
                .. common,
                "--job-name=mobilitysim-merge",
                $"--dependency=afterany:{string.Join(':', jobs)}",
                LogOption("merge-%j.log"),
            ],
            Path.Combine(location, "merge.sh")
        );
        folder.Adopt([$"merge-{mergeJob}.log"]);
        return new Submission(arrayJob, tasks, active.Count, mergeJob, results);
    }

    private static SlurmRecord? RecordIn(string location)
    {
        string path = Path.Combine(location, RecordName);
        return File.Exists(path) ? JsonOutput.Read<SlurmRecord>(path, newestFormat: 1) : null;
    }

    private static List<(string Job, int Task)> ActiveTasks(SlurmRecord? record) =>
        record is null ? [] : SlurmClient.ActiveTasks().FindAll(task => record.ArrayJobs.Contains(task.Job));

    private static string Quote(string word) => $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private static string Script(string[] arguments, string unquotedTail)
    {
        string program = Environment.ProcessPath ?? "mobilitysim";
        string[] start =
            Path.GetFileNameWithoutExtension(program) == "dotnet" ? [program, typeof(SlurmSweep).Assembly.Location] : [program];
        string command = string.Join(' ', start.Concat(arguments).Select(Quote));
        return $"#!/bin/sh\ncd {Quote(Environment.CurrentDirectory)} || exit 1\nexec {command}{unquotedTail}\n";
    }

    /// <summary>The command as given, without the flags that are about submitting it.</summary>
    private IEnumerable<string> RepeatedArguments(ParseResult parsed)
    {
        string[] leftOut =
        [
            _slurm.Name,
            _tasks.Name,
            .. _passedOn.Select(option => option.Name),
            "--out",
            "--force",
            "--json",
            "--threads",
        ];
        return parsed
            .CommandResult.Children.SelectMany(child =>
                child switch
                {
                    OptionResult { Implicit: false, Option.Name: string name } when !leftOut.Contains(name) => child.Tokens.Count
                    == 0
                        ? [name]
                        : child.Tokens.SelectMany(token => new[] { name, token.Value }),
                    ArgumentResult => child.Tokens.Select(token => token.Value),
                    _ => [],
                }
            )
            .Prepend(parsed.CommandResult.Command.Name);
    }
}
