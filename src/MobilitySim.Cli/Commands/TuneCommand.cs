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
        "The loss of rate that you accept for a longer period, and for a simpler controller. Unset: 5%.",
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
        Description = "The rate that --max-loss protects: the mean, or the 5th percentile.",
        HelpName = "mean|p05",
        DefaultValueFactory = _ => "mean",
    }.OneOf("mean", "p05");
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
            "tune flight.csv --sites masts.csv --ground-budget 1% --max-loss 10%"
        )
    {
        Add(_maxLoss);
        Add(_goal);
        Add(_seeds);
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
        int? mostSeeds = parsed.GetResult(_seeds) is { Implicit: false } ? parsed.GetValue(_seeds) : null;
        RateGoal protects = Enum.Parse<RateGoal>(parsed.GetRequiredValue(_goal), ignoreCase: true);
        var tuner = new Tuner(setup, new TuningGoal(parsed.GetValue(_maxLoss) ?? new Tolerances().MaxLoss, mostSeeds, protects));
        int threadCount = MemoryBudget.FitThreads(Name, TuningMemory.LargestPieceBytes(setup), parsed.GetValue(_threads));
        string fingerprint = ProcessStop.Read(() => tuner.Fingerprint);
        using TuningStore store = TuningStore.Begin(_output.Request(parsed, setup.Scenario), fingerprint, Terminal.Warn);
        if (store.Resumes)
        {
            Console.Error.WriteLine($"Resuming from {store.Folder.Location}");
        }

        if (Tune(tuner, new Execution(threadCount, stopping) { Store = store }) is not Tuned tuned)
        {
            Console.Error.WriteLine($"Interrupted. The progress is in {store.Folder.Location}, and the same command resumes.");
            return ExitCode.Interrupted;
        }

        TuningDisplay.Print(
            TuningFiles.Write(store.Folder, tuned),
            store.Folder,
            _output.Json(parsed),
            parsed.GetValue(_verbose),
            program?.Command
        );
        return ExitCode.Done;
    }

    /// <summary>Null if it was interrupted.</summary>
    private static Tuned? Tune(Tuner tuner, Execution execution)
    {
        Tuned? tuned = null;
        Terminal.WithProgress(report =>
        {
            try
            {
                tuned = tuner.Run(
                    execution with
                    {
                        Progress = (step, runCount) => report(share: null, () => $"{step}; {runCount:N0} runs done"),
                    }
                );
            }
            catch (OperationCanceledException)
            {
                // The pieces that were stored stand.
            }
        });
        return tuned;
    }
}
