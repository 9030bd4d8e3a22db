using System.Reactive.Concurrency;
using System.Reactive.Linq;
using MobilitySim.Cli.Feeds;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Live;

/// <summary>
/// The pipeline on the wall clock. A rotating log is a series of runs on one clock and one inbox, each of which starts from
/// the <see cref="Carryover"/> of the one before.
/// </summary>
internal sealed class LiveRun(
    Scenario scenario,
    PartKeeper keeper,
    Inbox inbox,
    LiveViewers viewers,
    LiveNotices notices,
    CancellationToken stopping
)
{
    private Action? _whileWaiting;

    /// <summary>Null for a flight that has a plan.</summary>
    public IFeed? Feed { get; init; }

    /// <summary>A user's own, for all parts.</summary>
    public Func<IController>? Controller { get; init; }

    public long? SnapshotTick { get; init; }

    /// <summary>Is told once the first files are there.</summary>
    public Action? Opened { get; init; }

    /// <summary>Is told once the first tick is done.</summary>
    public Action? Started { get; init; }

    /// <summary>Returns the last part, with its files finished.</summary>
    public LivePart Run()
    {
        Rehearse();
        WallClockScheduler clock = StartClock();
        var plan = new LogPlan(scenario, keeper.Rotation?.Every, new SystemClockWatch(TimeProvider.System));
        Feed?.Start(notices.Raise);
        DateTimeOffset clockZero = clock.Now;
        LivePart? part = null;
        Carryover? carried = null;
        while (true)
        {
            Scenario next = plan.Part(carried);
            part = new LivePart(next, keeper.Open(next, plan.UtcAt(next.FirstTick)), inbox.Metrics, before: part, notices.Tell);
            viewers.Health.Record(part.Folder, clock.Lag);
            if (carried is null)
            {
                Opened?.Invoke();
            }

            keeper.Hold(part);
            RunOptions options = part.Recording.Options(SnapshotTick - next.FirstTick, stopping) with
            {
                Inbox = inbox,
                Controller = Controller,
                Explain = Explain.EveryLink,
                ClockZero = clockZero,
                HandOn = keeper.Rotation is null ? null : state => carried = state,
            };
            bool isComplete = Play(part, options, clock, plan);
            if (!isComplete || inbox.HasEnded || next.EndTick >= scenario.TickCount)
            {
                part.Recording.Finish(isComplete);
                keeper.Check(mostLeft: 0);
                return part;
            }

            keeper.CloseHeld();
        }
    }

    /// <summary>
    /// A boundary in virtual time, with no files, so that the first real one finds its code compiled. The solver stands in for
    /// a user's controller, which must not hear of it.
    /// </summary>
    private void Rehearse()
    {
        var plan = new LogPlan(scenario, scenario.Tick, new SystemClockWatch(TimeProvider.System));
        Carryover? carried = null;
        var options = new RunOptions
        {
            Cores = Cores.AllUntil(stopping),
            HandOn = state => carried = Carryover.Parse(state.ToText()),
        };
        for (int part = 0; part < 2 && keeper.Rotation is not null; part++)
        {
            var virtualTime = new HistoricalScheduler();
            using IDisposable subscription = plan.Part(carried).Simulate(virtualTime, options).Subscribe();
            virtualTime.Start();
        }
    }

    private WallClockScheduler StartClock()
    {
        var clock = new WallClockScheduler(
            TimeProvider.System,
            span => Thread.Sleep((int)Math.Ceiling(span.TotalMilliseconds)),
            () => _whileWaiting?.Invoke(),
            stopping
        );
        LiveControls controls = viewers.Controls;
        controls.PaceChanged += speed => clock.Speed = speed;
        clock.Speed = controls.State.Paused ? 0 : controls.State.Speed;
        if (Feed is not null)
        {
            inbox.Now = clock.Anchor();
        }

        return clock;
    }

    private bool Play(LivePart part, RunOptions options, WallClockScheduler clock, LogPlan plan)
    {
        _whileWaiting = part.Recording.Writer.CommitIfDue;
        notices.BeginPart();
        return part.Recording.Play(
            part.Scenario.Events(clock, options).SelectMany(happened => notices.WithWarnings(happened, clock.Lag)),
            clock,
            viewers.Of(part.Scenario, part.Folder, () => clock.Lag),
            happened => notices.Follow(part.Scenario, happened),
            happened => AfterTick(happened, plan)
        );
    }

    private void AfterTick(SimulationEvent happened, LogPlan plan)
    {
        if (happened is not RatesScored rates)
        {
            return;
        }

        plan.Follow(rates.Result.Events);
        keeper.Check();
        if (plan.CheckClock() is ClockStepped step)
        {
            inbox.Post(step);
        }

        if (viewers.Totals.Ticks == 1)
        {
            Started?.Invoke();
        }
    }
}
