using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Snapshots;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Output;

/// <summary>The sinks that every run has: its files, and its warnings on the terminal.</summary>
internal sealed class Recording(Scenario scenario, ResultFolder folder, bool isLive = false) : IDisposable
{
    public RunWriter Writer { get; } = new(scenario, folder, isLive);

    public Action<string> Warn { get; init; } = Terminal.Warn;

    /// <summary>What the files need of a run. The snapshot's tick counts from the run's start.</summary>
    public RunOptions Options(long? snapshotTick, CancellationToken stopping) =>
        new()
        {
            Cores = Cores.AllUntil(stopping),
            Explain = Explain.WeakestLink,
            HasNearestBeside = true,
            Answered = Writer.Decisions is DecisionLog decisions ? decisions.Add : null,
            Snapshot = snapshotTick is long tickIndex ? (scenario.FirstTick + tickIndex, WriteSnapshot) : null,
        };

    /// <summary>Runs in virtual time to the end, or until the run is stopped, and finishes the files.</summary>
    public void Record(RunOptions options, params Action<SimulationEvent>[] viewers)
    {
        var virtualTime = new HistoricalScheduler();
        Finish(Play(scenario.Events(virtualTime, options), virtualTime, viewers));
    }

    /// <summary>Returns whether the run reached its end. The files are still to be finished.</summary>
    /// <param name="events">The run.</param>
    /// <param name="clock">Its scheduler.</param>
    /// <param name="viewers">Further subscribers to the same events, which get each after the files.</param>
    public bool Play(IObservable<SimulationEvent> events, HistoricalScheduler clock, params Action<SimulationEvent>[] viewers)
    {
        IConnectableObservable<SimulationEvent> shared = events.Publish();
        bool isComplete = false;
        using var subscriptions = new CompositeDisposable([
            shared.OfType<WarningRaised>().Subscribe(warning => Warn(warning.Message)),
            shared.Subscribe(Writer.Add, () => isComplete = true),
            .. viewers.Select(viewer => shared.Subscribe(viewer)),
        ]);
        try
        {
            Writing(() =>
            {
                // A tick that is stopped midway never reaches the files.
                subscriptions.Add(shared.Connect());
                Interruption.RunUntilStopped(clock.Start);
            });
        }
        catch (Exception fault) when (fault is not IOException)
        {
            // A controller has failed or left. The ticks before that stand, marked incomplete.
            Finish(isComplete: false);
            throw;
        }

        return isComplete;
    }

    public void Finish(bool isComplete) => Writing(() => Writer.Finish(isComplete));

    public void Dispose() => Writer.Dispose();

    private void Writing(Action step)
    {
        try
        {
            step();
        }
        catch (IOException failure) when (!Directory.Exists(folder.Location))
        {
            throw new IOException($"{folder.Location}: the run stopped, because this folder was moved or removed.", failure);
        }
        catch (IOException failure)
        {
            throw new IOException(
                $"{folder.Location}: the run stopped, and its files hold "
                    + $"{Wording.Count(Writer.Summary.Ticks, "whole tick")}, marked incomplete. {failure.Message}",
                failure
            );
        }
    }

    private void WriteSnapshot(Knowledge known) =>
        folder.WriteWhole(
            RunWriter.SnapshotName,
            SnapshotWriter.ToJson(Snapshot.Of(scenario, known.Estimate, known.Flying)) + "\n"
        );
}
