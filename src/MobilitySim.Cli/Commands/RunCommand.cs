using System.CommandLine;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using Microsoft.Extensions.DependencyInjection;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scenarios;
using MobilitySim.Simulation.Settings;
using MobilitySim.Simulation.Snapshots;

namespace MobilitySim.Cli.Commands;

internal sealed class RunCommand : ExampleCommand
{
    private readonly ScenarioFlags _scenario;
    private readonly OutputFlags _output;
    private readonly Option<string> _snapshotAt = new("--snapshot-at") { Description = "Also write that tick's problem, for solve.", HelpName = "TIME" };

    public RunCommand()
        : base("run", "Replay a flight and write its rate timeline and report.", "run", "run --trajectory flight.csv --period 500ms --out my-run")
    {
        _output = new OutputFlags(this, "Print the summary as JSON.");
        _scenario = new ScenarioFlags(this, ScenarioFlags.All);
        Add(_snapshotAt);
        SetAction((parsed, _) => HostedJob.RunAsync(
            services => services.AddScenario(_scenario.Layers(parsed)).AddSingleton<HistoricalScheduler>(),
            (services, stopping) => Run(parsed, services.GetRequiredService<Scenario>(), services.GetRequiredService<HistoricalScheduler>(), stopping)));
    }

    private int Run(ParseResult parsed, Scenario scenario, HistoricalScheduler virtualTime, CancellationToken stopping)
    {
        long? snapshotTick = SnapshotTick(parsed.GetValue(_snapshotAt), scenario);
        if (stopping.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }

        ResultFolder folder = _output.Claim(parsed, RunWriter.FileNames, _scenario.ScenarioPath(parsed));
        IObservable<TickResult> results = scenario.Channels(virtualTime).Track(scenario)
            .Do(frame =>
            {
                if (frame.Tick.Index == snapshotTick)
                {
                    folder.WriteWhole(RunWriter.SnapshotName, SnapshotWriter.ToJson(Snapshot.Of(scenario, frame)) + "\n");
                }
            })
            .Control(scenario);

        using var recording = new Recording(scenario, folder);
        recording.Record(() => Terminal.WithProgress(report =>
        {
            using IDisposable subscription = results.TakeUntil(_ => stopping.IsCancellationRequested).Subscribe(result =>
            {
                recording.Add(result);
                report((result.Tick.Index + 1.0) / scenario.TickCount, () => RunDisplay.Status(result));
            });
            virtualTime.Start();
        }));
        RunDisplay.Print(scenario, recording.Writer, folder, _output.Json(parsed));
        return recording.Writer.Summary.Complete ? ExitCode.Done : ExitCode.Interrupted;
    }

    private long? SnapshotTick(string? text, Scenario scenario)
    {
        if (text is null)
        {
            return null;
        }

        Duration time = Duration.Parse(text) ?? throw new BadInputException(_snapshotAt.Name, $"{Wording.Quote(text)} is not {Duration.Expected}");
        var end = new Duration(scenario.Tick * scenario.TickCount);
        return time.Value <= end.Value
            ? Math.Min(time.Value.Ticks / scenario.Tick.Ticks, scenario.TickCount - 1)
            : throw new BadInputException(_snapshotAt.Name, $"{time} is after the end of the run, {end}");
    }
}
