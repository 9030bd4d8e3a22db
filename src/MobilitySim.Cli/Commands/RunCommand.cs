using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Protocol;
using MobilitySim.Cli.Shell;
using MobilitySim.Reporting.Claims;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Answers;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Commands;

internal sealed class RunCommand : ExampleCommand
{
    private readonly ScenarioFlags _scenario;
    private readonly OutputFlags _output;
    private readonly SnapshotFlag _snapshot;
    private readonly ControllerFlags _controller;

    public RunCommand()
        : base(
            "run",
            "Replay a flight and write its rate timeline and report.",
            "run",
            "run flight.csv --period 500ms --out my-run",
            "run flight.csv --sites masts.csv --standard lte --need 8Mbit/s --solver a3",
            "run --controller \"python3 rule.py\""
        )
    {
        _output = new OutputFlags(this, "Print the summary as JSON.");
        _scenario = new ScenarioFlags(this, ScenarioFlags.All);
        _snapshot = new SnapshotFlag(this);
        _controller = new ControllerFlags(this);
        SetAction(
            (parsed, _) =>
                HostedJob.RunAsync(
                    services => services.AddScenario(_scenario.Layers(parsed)),
                    (services, stopping) => Run(parsed, services, stopping)
                )
        );
    }

    private static void ShowProgress(SimulationEvent happened, Scenario scenario, ReportProgress report)
    {
        if (happened is RatesScored { Result: TickResult result })
        {
            report((result.Tick.Index + 1.0) / scenario.TickCount, () => RunDisplay.Status(result, scenario.Settings.Unit()));
        }
    }

    private int Run(ParseResult parsed, IServiceProvider services, CancellationToken stopping)
    {
        Scenario scenario = ProcessStop.Read(services.GetRequiredService<Scenario>);
        long? snapshotTick = _snapshot.Tick(parsed, scenario);
        stopping.ThrowIfCancellationRequested();

        using ControllerProgram? program = _controller.Program(parsed, stopping);
        Conversation? conversation = program?.Begin(scenario);
        Func<IController>? controller = conversation is null
            ? services.GetRequiredService<SettingLayers>().Locating(() => StoredDecisions.For(scenario))
            : () => conversation;
        scenario = conversation?.Scenario ?? scenario;

        using ClaimedFolder folder = _output.ClaimForRun(parsed, scenario, isLive: false, hasSnapshot: snapshotTick is not null);
        using var recording = new Recording(scenario, folder);
        RunOptions options = recording.Options(snapshotTick, stopping) with { Controller = controller };
        Terminal.WithProgress(report => recording.Record(options, happened => ShowProgress(happened, scenario, report)));
        conversation?.End(recording.Writer.Summary.Complete);
        RunDisplay.Print(scenario, recording.Writer, folder, _output.Json(parsed));
        return recording.Writer.Summary.Complete ? ExitCode.Done : ExitCode.Interrupted;
    }
}
