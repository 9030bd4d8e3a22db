using System.CommandLine;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using Microsoft.Extensions.DependencyInjection;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Shell;
using MobilitySim.Radio;
using MobilitySim.Reporting.Claims;
using MobilitySim.Scenarios;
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

    private int Run(ParseResult parsed, Scenario scenario, HistoricalScheduler virtualTime, CancellationToken stopping)
    {
        long? snapshotTick = _snapshot.Tick(parsed, scenario);
        if (stopping.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }

        using ClaimedFolder folder = _output.ClaimForRun(parsed, scenario, isLive: false, hasSnapshot: snapshotTick is not null);
        using var recording = new Recording(scenario, folder);
        IObservable<TickResult> results = recording
            .WithSnapshot(scenario.Worlds(virtualTime, new RunOptions { Cores = Cores.AllUntil(stopping) }), snapshotTick)
            .ControlBesideNearest(scenario, Explain.WeakestLink);
        recording.Record(() =>
            Terminal.WithProgress(report =>
            {
                using IDisposable subscription = results
                    .TakeUntil(_ => stopping.IsCancellationRequested)
                    .Subscribe(result =>
                    {
                        recording.Add(result);
                        report((result.Tick.Index + 1.0) / scenario.TickCount, () => RunDisplay.Status(result));
                    });
                virtualTime.Start();
            })
        );
        RunDisplay.Print(scenario, recording.Writer, folder, _output.Json(parsed));
        return recording.Writer.Summary.Complete ? ExitCode.Done : ExitCode.Interrupted;
    }
}
