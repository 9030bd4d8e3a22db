using System.CommandLine;
using System.Reactive.Concurrency;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Protocol;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Reporting.Claims;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Pipeline;

namespace MobilitySim.Cli.Commands;

internal sealed class ServeCommand : ExampleCommand
{
    private readonly OutputFlags _output;
    private readonly ScenarioFlags _scenario;
    private readonly SnapshotFlag _snapshot;

    public ServeCommand()
        : base(
            "serve",
            "Be driven by another program, in lines of JSON on standard input and output.",
            "serve --period 100ms",
            "serve flight.csv --solver predictive --out last-run"
        )
    {
        _output = new OutputFlags(
            this,
            "Changes nothing: all output is JSON.",
            "Keep the latest run here. Unset: write no files."
        );
        _scenario = new ScenarioFlags(this, ScenarioFlags.All);
        _snapshot = new SnapshotFlag(this);
        SetAction((parsed, _) => HostedJob.RunAsync(_ => { }, (_, stopping) => Serve(parsed, stopping)));
    }

    private static void RunUnrecorded(Conversation run, CancellationToken stopping)
    {
        var virtualTime = new HistoricalScheduler();
        var options = new RunOptions
        {
            Cores = Cores.AllUntil(stopping),
            KeepsOnlyTotals = true,
            Controller = () => run,
        };
        using IDisposable subscription = run.Scenario.Simulate(virtualTime, options).Subscribe();
        virtualTime.Start();
    }

    private int Serve(ParseResult parsed, CancellationToken stopping)
    {
        SettingLayers layers = _scenario.Layers(parsed);
        Scenario scenario = ProcessStop.Read(() => layers.Locating(() => Scenario.Resolve(layers.Bind()).CheckReplayable()));
        bool records = _output.Folder(parsed) is not null;
        long? snapshotTick = _snapshot.Tick(parsed, scenario);
        if (snapshotTick is not null && !records)
        {
            throw new BadInputException("--snapshot-at", "writes a file, and so needs --out");
        }

        _output.RequireMemory(scenario);
        Array.ForEach(records ? [] : scenario.Notes.ToArray(), Terminal.Warn);
        var peer = new ServedPeer(new UnknownFields(Terminal.Warn), stopping);
        bool hasRecorded = false;
        while (true)
        {
            try
            {
                var run = new Conversation(peer, scenario, Greeting.Ask(peer, scenario));
                if (records)
                {
                    (bool replaces, hasRecorded) = (hasRecorded, true);
                    Record(parsed, run, snapshotTick, replaces, stopping);
                }
                else
                {
                    RunUnrecorded(run, stopping);
                }

                // Only now, so that the files are whole when the program hears of the end.
                stopping.ThrowIfCancellationRequested();
                run.End(isComplete: true);
                peer.AwaitReset(Peer.Place(scenario, "the end"));
            }
            catch (ResetException reset)
            {
                scenario = scenario.WithSeed(reset.Seed ?? (int)((scenario.Settings.Simulation.Seed + 1L) % int.MaxValue));
            }
            catch (PeerLeftException)
            {
                return ExitCode.Done;
            }
        }
    }

    private void Record(ParseResult parsed, Conversation run, long? snapshotTick, bool replaces, CancellationToken stopping)
    {
        using ClaimedFolder folder = _output.ClaimForRun(parsed, run.Scenario, isLive: false, snapshotTick is not null, replaces);
        using var recording = new Recording(run.Scenario, folder);
        RunOptions options = recording.Options(snapshotTick, stopping) with { Controller = () => run };
        recording.Record(options);
    }
}
