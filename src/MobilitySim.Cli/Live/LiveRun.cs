using System.Reactive.Linq;
using MobilitySim.Cli.Output;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Live;

/// <summary>The pipeline on the wall clock, with <c>nearest</c> beside it on the same channel, feeding the files and the viewers.</summary>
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
        Scenario baseline = Scenario.Resolve(scenario.Settings.AsBaseline(), scenario.Flights);
        using IDisposable subscription = recording
            .WithSnapshot(scenario.Worlds(clock, inbox), snapshotTick)
            .Publish(frames => frames.Control(scenario, explain: true).Zip(frames.Select(WithoutOutsideWorld).Control(baseline)))
            .TakeUntil(_ => stopping.IsCancellationRequested)
            .Subscribe(pair => Deliver(pair.First, pair.Second, clock.Lag));
        clock.Start();
    }

    private static WorldFrame WithoutOutsideWorld(WorldFrame frame) => frame with { Events = [] };

    private void Deliver(TickResult result, TickResult nearest, TimeSpan lag)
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
                $"At {new Duration(result.Tick.Time)} the machine cannot keep up with this speed, and is {lag.TotalSeconds:0.0} s behind. No tick is skipped; the lag is shown as it goes."
            );
        }

        (_ground, _nearestGround) = (_ground + result.Ground.Tally, _nearestGround + nearest.Ground.Tally);
        var harm = new LiveHarm(_ground.Harm, _ground.FloorShare, _nearestGround.Harm, result.Power?.Budget);
        LiveFrame frame = LiveFrame.Of(scenario, result, nearest, harm, lag);
        publish(frame, JsonOutput.Line(frame));
    }
}
