using System.CommandLine;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Protocol;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Tuning;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Cli.Commands;

internal sealed class TuneCommand : ExampleCommand
{
    private readonly Option<double?> _maxLoss = NumberFlags.Real(
        "--max-loss",
        "5%",
        "The loss of rate that you accept for a longer period, and for a simpler controller. Unset: 5%. A need may lose 1 point.",
        0,
        1
    );
    private readonly Option<int> _seeds = NumberFlags.Whole(
        "--seeds",
        "The most seeds for choosing the period. Unset: 32, or 16 for a flight of over 4 min.",
        TuningGoal.FewestSeeds,
        10_000,
        usual: 32
    );
    private readonly Option<string> _goal = new Option<string>("--goal")
    {
        Description =
            "What is protected: the mean rate, its 5th percentile, or the share of the flight that meets --need. "
            + "Unset: need if one is given, else mean.",
    }.OneOf("mean", "p05", "need");
    private readonly Option<bool> _brief = new("--brief")
    {
        Description = "Stop at the answer. The same command without this adds the side studies.",
    };
    private readonly Option<bool> _verbose = new("--verbose")
    {
        Description = "Print all that the page says, not only the verdict.",
    };
    private readonly Option<int> _threads = NumberFlags.Threads();
    private readonly OutputFlags _output;
    private readonly ScenarioFlags _scenario;
    private readonly ControllerFlags _controller;

    public TuneCommand()
        : base(
            "tune",
            "Say which controller and update period a flight needs. Run it again to resume.",
            "tune flight.ulg",
            "tune flight.csv --sites masts.csv --ground-budget 1% --max-loss 10%",
            "tune flight.csv --sites masts.csv --standard lte --bandwidth 20MHz --need 8Mbit/s"
        )
    {
        // Its default depends on the scenario.
        _goal.DefaultValueFactory = null;
        Add(_maxLoss);
        Add(_goal);
        Add(_seeds);
        Add(_brief);
        Add(_verbose);
        Add(_threads);
        _output = new OutputFlags(this, "Print the summary as JSON.", OutputFlags.ResumableFolder);
        _scenario = new ScenarioFlags(this, TuningFlags.All);
        _controller = new ControllerFlags(this);
        SetAction((parsed, _) => HostedJob.RunAsync(_ => { }, (_, stopping) => Run(parsed, stopping)));
    }

    private int Run(ParseResult parsed, CancellationToken stopping)
    {
        if (parsed.GetResult("--period") is not null || parsed.GetResult("--trigger") is not null)
        {
            throw new BadInputException(
                "tune",
                "chooses the update period itself; to try periods or triggers of your own, use sweep"
            );
        }

        using ControllerProgram? program = _controller.Program(parsed, stopping);
        SettingLayers layers = _scenario.Layers(parsed);
        TuningSetup SetupWith(StudyController? own) => ProcessStop.Read(() => new TuningSetup(layers, own));
        StudyController? controller = program?.ForStudy(SetupWith(StudyController.Unknown).Scenario);
        TuningSetup setup = SetupWith(controller);
        var tuner = new Tuner(setup, GoalOf(parsed, setup.Scenario.Settings));
        int threadCount = MemoryBudget.FitThreads(Name, TuningMemory.LargestPieceBytes(setup), parsed.GetValue(_threads));
        string fingerprint = ProcessStop.Read(() => tuner.Fingerprint);
        string[] fileNames = TuningFiles.FileNamesFor(setup.Scenario);
        using TuningStore store = TuningStore.Begin(
            _output.Request(parsed, setup.Scenario),
            fingerprint,
            fileNames,
            Terminal.Warn
        );
        if (store.Resumes)
        {
            Console.Error.WriteLine($"Resuming from {store.Folder.Location}");
        }

        var progress = new TuningProgress(setup, tuner.MostSeeds, parsed.GetValue(_brief));
        return Deliver(
            progress.Follow(tuner, new Execution(threadCount, stopping) { Store = store }),
            store,
            parsed,
            program?.Command
        );
    }

    private TuningGoal GoalOf(ParseResult parsed, ScenarioSettings settings)
    {
        int? mostSeeds = parsed.GetResult(_seeds) is { Implicit: false } ? parsed.GetValue(_seeds) : null;
        RateGoal protects = parsed.GetValue(_goal) is string named
            ? Enum.Parse<RateGoal>(named, ignoreCase: true)
            : TuningGoal.Usual(settings);
        return protects == RateGoal.Need && settings.NeedKbps() is null
            ? throw new BadInputException("--goal need", "there is no need to protect; give one, as in --need 5Mbit/s")
            : new TuningGoal(parsed.GetValue(_maxLoss) ?? new Tolerances().MaxLoss, mostSeeds, protects);
    }

    /// <summary>Stores each answer as it comes, and prints the verdict as soon as it has its curve.</summary>
    private int Deliver(IEnumerable<Tuned> answers, TuningStore store, ParseResult parsed, string? controller)
    {
        (bool isBrief, bool json) = (parsed.GetValue(_brief), _output.Json(parsed));
        TuningSummary? summary = null;
        bool isPrinted = false;
        foreach (Tuned answer in isBrief ? answers.Take(1) : answers)
        {
            summary = TuningFiles.Write(store.Folder, answer, isComplete: isBrief || answer.Summary.HasSideStudies());
            if (summary is { Complete: false, Optimiser: not null } && !json)
            {
                TuningDisplay.Print(summary, store.Folder, json, controller);
                isPrinted = true;
            }

            if (!summary.Complete)
            {
                Terminal.Inform(GoingOn(summary, store));
            }
        }

        if (summary is not null && !isPrinted)
        {
            TuningDisplay.Print(summary, store.Folder, json, controller);
        }

        if (summary is not null && parsed.GetValue(_verbose) && !json)
        {
            TuningDisplay.PrintDetails(summary, store.Folder, controller);
        }

        if (summary is { Complete: true })
        {
            return ExitCode.Done;
        }

        string kept = summary is null ? "The progress is" : "The answer stands. It is";
        Console.Error.WriteLine($"Interrupted. {kept} in {store.Folder.Location}, and the same command resumes.");
        return ExitCode.Interrupted;
    }

    private static string GoingOn(TuningSummary summary, TuningStore store) =>
        summary.Optimiser is null
            ? $"{summary.Text[0]} That is in {store.Folder.PathOf(TuningFiles.RecommendedName)}. The optimisers' curve follows; "
                + "Ctrl+C keeps the answer."
            : "Side studies for the report follow. Ctrl+C keeps the answer.";
}
