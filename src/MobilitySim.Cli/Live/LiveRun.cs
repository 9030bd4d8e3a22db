using System.Reactive.Linq;
using MobilitySim.Cli.Output;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Live;

/// <summary>The pipeline on the wall clock. The files, the metrics and the viewers subscribe to its events.</summary>
/// <param name="scenario">What is simulated.</param>
/// <param name="inbox">Brings what comes from outside.</param>
/// <param name="controls">The dashboard's state.</param>
/// <param name="listener">Null without telemetry.</param>
/// <param name="publish">Hands each tick to the viewers, as values and as JSON.</param>
internal sealed class LiveRun(
    Scenario scenario,
    Inbox inbox,
    LiveControls controls,
    MavlinkListener? listener,
    Action<LiveFrame, string> publish
)
{
    private static readonly TimeSpan NoticeableLag = TimeSpan.FromSeconds(0.5);

    private readonly GroundCost _cost = new();
    private bool _warnedOfLag;
    private GroundTally _ground;
    private GroundTally _nearestGround;

    public void Run(Recording recording, long? snapshotTick, CancellationToken stopping)
    {
        var clock = new WallClockScheduler(
            TimeProvider.System,
            span => Thread.Sleep((int)Math.Ceiling(span.TotalMilliseconds)),
            recording.Writer.CommitIfDue,
            stopping
        );
        controls.PaceChanged += speed => clock.Speed = speed;
        clock.Speed = controls.State.Paused ? 0 : controls.State.Speed;

        RunOptions options = recording.Options(snapshotTick, stopping) with { Inbox = inbox, Explain = Explain.EveryLink };
        IObservable<SimulationEvent> events = scenario
            .Events(clock, options)
            .SelectMany(happened => WithLiveWarnings(happened, clock.Lag));
        recording.Record(
            events,
            clock,
            happened => inbox.Metrics.Record(happened, clock.Lag),
            happened => Show(happened, clock.Lag)
        );
    }

    /// <summary>Puts what only a live run can notice before a tick's rates.</summary>
    private IEnumerable<SimulationEvent> WithLiveWarnings(SimulationEvent happened, TimeSpan lag)
    {
        if (happened is not RatesScored rates)
        {
            return [happened];
        }

        List<string> warnings = [];
        listener?.DrainWarnings(warnings.Add);
        if (lag > NoticeableLag && !_warnedOfLag)
        {
            _warnedOfLag = true;
            warnings.Add(
                $"At {new Duration(rates.Result.Tick.Time)} the machine cannot keep up with this speed, "
                    + $"and is {lag.TotalSeconds:0.0} s behind. No tick is skipped; the lag is shown as it goes."
            );
        }

        return [.. warnings.Select(warning => new WarningRaised(rates.Time, warning)), rates];
    }

    private void Show(SimulationEvent happened, TimeSpan lag)
    {
        switch (happened)
        {
            case WarningRaised warning:
                controls.Change(state => state with { Warnings = state.Warnings.Add(warning.Message) });
                break;
            case UpdateDecided { Update.MergedTriggers: > 0 and int merged }:
                controls.Change(state => state with { MergedTriggers = state.MergedTriggers + merged });
                break;
            case RatesScored rates:
                Publish(rates.Result, lag);
                break;
        }
    }

    private void Publish(TickResult result, TimeSpan lag)
    {
        _ground += result.Ground.Tally;
        _nearestGround += result.Nearest?.Ground ?? default;
        _cost.Add(result);
        var harm = new LiveHarm(
            _ground.Harm,
            _ground.FloorShare,
            _nearestGround.Harm,
            result.Power?.Budget,
            _cost.RateLoss,
            _cost.WorstHarm
        );
        LiveFrame frame = LiveFrame.Of(scenario, result, harm, lag);
        publish(frame, JsonOutput.Line(frame));
    }
}
