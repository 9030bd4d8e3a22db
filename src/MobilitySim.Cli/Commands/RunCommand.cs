using System.CommandLine;
using System.Reactive.Concurrency;
using Microsoft.Extensions.DependencyInjection;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Shell;
using MobilitySim.Reporting.Claims;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Commands;

internal sealed class RunCommand : ExampleCommand
{
    private readonly ScenarioFlags _scenario;
    private readonly OutputFlags _output;
    private readonly SnapshotFlag _snapshot;

    public RunCommand()
        : base(
            "run",
            "Replay a flight and write its rate timeline and report.",
            "run",
            "run flight.csv --period 500ms --out my-run"
        )
    {
        _output = new OutputFlags(this, "Print the summary as JSON.");
        _scenario = new ScenarioFlags(this, ScenarioFlags.All);
        _snapshot = new SnapshotFlag(this);
        SetAction(
            (parsed, _) =>
                HostedJob.RunAsync(
                    services => services.AddScenario(_scenario.Layers(parsed)).AddSingleton<HistoricalScheduler>(),
                    (services, stopping) =>
                        Run(
                            parsed,
                            services.GetRequiredService<Scenario>(),
                            services.GetRequiredService<HistoricalScheduler>(),
                            stopping
                        )
                )
        );
    }

    private static void ShowProgress(SimulationEvent happened, Scenario scenario, ReportProgress report)
    {
        if (happened is RatesScored { Result: TickResult result })
        {
            report((result.Tick.Index + 1.0) / scenario.TickCount, () => RunDisplay.Status(result, scenario.Settings.RateUnit()));
        }
    }

    private int Run(ParseResult parsed, Scenario scenario, HistoricalScheduler virtualTime, CancellationToken stopping)
    {
        long? snapshotTick = _snapshot.Tick(parsed, scenario);
        if (stopping.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }

        using ClaimedFolder folder = _output.ClaimForRun(parsed, scenario, isLive: false, hasSnapshot: snapshotTick is not null);
        using var recording = new Recording(scenario, folder);
        IObservable<SimulationEvent> events = scenario.Events(virtualTime, recording.Options(snapshotTick, stopping));
        Terminal.WithProgress(report =>
            recording.Record(events, virtualTime, happened => ShowProgress(happened, scenario, report))
        );
        RunDisplay.Print(scenario, recording.Writer, folder, _output.Json(parsed));
        return recording.Writer.Summary.Complete ? ExitCode.Done : ExitCode.Interrupted;
    }
}
