using System.Reactive.Linq;
using MobilitySim.Cli.Output;
using MobilitySim.Radio;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Live;

/// <summary>The pipeline on the wall clock, feeding the files and the viewers.</summary>
internal sealed class LiveRun(
    Scenario scenario,
    Inbox inbox,
    LiveControls controls,
    Recording recording,
    Action<LiveFrame, string> publish
)
{
    private static readonly TimeSpan NoticeableLag = TimeSpan.FromSeconds(0.5);

    private bool _warnedOfLag;
    private GroundTally _ground;
    private GroundTally _nearestGround;

    public void Run(long? snapshotTick, CancellationToken stopping)
    {
        var clock = new WallClockScheduler(
            TimeProvider.System,
            span => Thread.Sleep((int)Math.Ceiling(span.TotalMilliseconds)),
            recording.Writer.CommitIfDue,
            stopping
        );
        controls.PaceChanged += speed => clock.Speed = speed;
        clock.Speed = controls.State.Paused ? 0 : controls.State.Speed;
        using IDisposable subscription = recording
            .WithSnapshot(
                scenario.Worlds(clock, new RunOptions { Inbox = inbox, Cores = Cores.AllUntil(stopping) }),
                snapshotTick
            )
            .ControlBesideNearest(scenario, Explain.EveryLink)
            .TakeUntil(_ => stopping.IsCancellationRequested)
            .Subscribe(result => Deliver(result, clock.Lag));
        clock.Start();
    }

    private void Deliver(TickResult result, TimeSpan lag)
    {
        recording.Add(result);
        inbox.Metrics.Record(result, lag);
        if (result.Made.Sum(update => update.MergedTriggers) is > 0 and var merged)
        {
            controls.Change(state => state with { MergedTriggers = state.MergedTriggers + merged });
        }

        if (lag > NoticeableLag && !_warnedOfLag)
        {
            _warnedOfLag = true;
            recording.Warn(
                $"At {new Duration(result.Tick.Time)} the machine cannot keep up with this speed, "
                    + $"and is {lag.TotalSeconds:0.0} s behind. No tick is skipped; the lag is shown as it goes."
            );
        }

        _ground += result.Ground.Tally;
        _nearestGround += result.Nearest?.Ground ?? default;
        var harm = new LiveHarm(_ground.Harm, _ground.FloorShare, _nearestGround.Harm, result.Power?.Budget);
        LiveFrame frame = LiveFrame.Of(scenario, result, harm, lag);
        publish(frame, JsonOutput.Line(frame));
    }
}
