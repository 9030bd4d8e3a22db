using System.Diagnostics;
using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using MobilitySim.Cli.Feeds;
using MobilitySim.Radio;
using MobilitySim.Reporting.Runs;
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

    /// <summary>Gives the rows their utc, and shows a stall.</summary>
    public TimeProvider SystemClock { get; init; } = TimeProvider.System;

    /// <summary>Is told once the first files are there.</summary>
    public Action? Opened { get; init; }

    /// <summary>Is told once the first tick is done.</summary>
    public Action? Started { get; init; }

    /// <summary>Returns the last part, with its files finished.</summary>
    public LivePart Run()
    {
        using IDisposable? pulse = Feed is null ? null : StartFeed(Feed);
        Rehearse();
        SpinWait.SpinUntil(() => Feed is null || inbox.TryToStart() || stopping.IsCancellationRequested);
        WallClockScheduler clock = StartClock();
        var plan = new LogPlan(scenario, keeper.Rotation?.Every, new SystemClockWatch(SystemClock));
        DateTimeOffset clockZero = clock.Now;
        LivePart? part = null;
        Carryover? carried = null;
        while (true)
        {
            Scenario next = plan.Part(carried);
            LivePart? before = part;
            part = keeper.Open(next, plan.UtcAt(next.FirstTick), folder => new LivePart(next, folder, inbox.Metrics, before));
            RunWriter writer = part.Recording.Writer;
            viewers.Health.Record(part.Folder, clock.Lag);
            if (carried is null)
            {
                Opened?.Invoke();
            }

            keeper.Announce(part);
            RunOptions options = part.Recording.Options(SnapshotTick - next.FirstTick, stopping) with
            {
                Inbox = inbox,
                Controller = Controller,
                Explain = Explain.EveryLink,
                ClockZero = clockZero,
                HandOn = keeper.Rotation is null ? null : state => carried = state,
                EndsEarly = () => plan.NeedsNewPart || writer.IsRemoved,
            };
            bool isComplete = Play(part, options, clock, plan);
            if (!isComplete || inbox.HasEnded || (carried?.FirstTick ?? next.EndTick) >= scenario.TickCount)
            {
                Finish(part, isComplete);
                return part;
            }

            if (writer.IsRemoved)
            {
                notices.Raise($"{Removal(part)} The log goes on in a new part.");
            }

            keeper.CloseHeld();
        }
    }

    private static string Removal(LivePart part)
    {
        string? table = Directory.Exists(part.Folder.Location) ? RunWriter.MissingTable(part.Folder) : null;
        return $"{(table is null ? part.Folder.Location : part.Folder.PathOf(table))} was moved or removed while it was written.";
    }

    /// <summary>
    /// A boundary in virtual time, with no files, so that the first real one finds its code compiled. The solver stands in for
    /// a user's controller, which must not hear of it.
    /// </summary>
    private void Rehearse()
    {
        var plan = new LogPlan(scenario, scenario.Tick, new SystemClockWatch(SystemClock));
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

    /// <summary>Stalls are watched for on a thread of its own, which neither a slow tick nor a busy thread pool holds up.</summary>
    private IDisposable StartFeed(IFeed feed)
    {
        using var process = Process.GetCurrentProcess();
        TimeSpan sinceLaunch = DateTime.UtcNow - process.StartTime.ToUniversalTime();
        inbox.WatchForStalls(SystemClock, new FeedQueue(sinceLaunch, feed.CanOverflow));
        feed.Start(notices.Raise);
        var ended = new TaskCompletionSource();
        void Pulse()
        {
            while (!ended.Task.Wait(StallWatch.Pulse))
            {
                inbox.Pulse();
            }
        }

        new Thread(Pulse) { IsBackground = true, Name = "Pulse" }.Start();
        return Disposable.Create(ended.SetResult);
    }

    private void Finish(LivePart last, bool isComplete)
    {
        last.Recording.Writer.AddLastControls(inbox.UnrecordedControls());
        last.Recording.Finish(isComplete);
        keeper.Check(mostLeft: 0);
        if (last.Recording.Writer.IsRemoved)
        {
            throw new IOException($"{Removal(last)} That was the last part, and it has no report.");
        }

        if (RunWriter.MissingTable(last.Folder) is not null)
        {
            notices.Show(Removal(last));
        }
    }

    private bool Play(LivePart part, RunOptions options, WallClockScheduler clock, LogPlan plan)
    {
        _whileWaiting = part.Recording.Writer.CommitIfDue;
        notices.BeginPart();
        return part.Recording.Play(
            part.Scenario.Events(clock, options)
                .SelectMany(happened => notices.WithWarnings(happened, clock.Lag, inbox.IsBehindStall)),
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

        inbox.MarkRecorded();
        plan.Follow(rates.Result.Events);
        keeper.Check();
        if (plan.CheckClock() is ClockStepped step)
        {
            inbox.Post(step);
            keeper.FollowClock();
        }

        if (viewers.Totals.Ticks == 1)
        {
            Started?.Invoke();
        }
    }
}
