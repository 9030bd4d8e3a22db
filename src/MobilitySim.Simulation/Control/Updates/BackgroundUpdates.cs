using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Updates;

/// <summary>
/// Decides beside the pipeline, on a copy of the observation, and releases the update on the tick that learns it is ready.
/// No live tick waits. Triggers that come meanwhile are merged into one, which starts as soon as the controller is free.
/// </summary>
/// <param name="updater">It is used by one task at a time.</param>
/// <param name="signalReady">Null in a replay, whose journal says when each update was ready.</param>
internal sealed class BackgroundUpdates(Updater updater, Action? signalReady) : IUpdateQueue
{
    private Task<Update?>? _running;
    private Trigger? _started;
    private Trigger? _waiting;
    private int _mergedCount;

    public TimeSpan NextArrival => TimeSpan.MaxValue;

    public (Update? Made, Update? Arrived) Step(Situation now, Trigger? trigger, LiveEvent[] events)
    {
        Update? arrived = null;
        if (_running is not null && Array.Exists(events, happened => happened is DecisionReady))
        {
            (arrived, _running) = (_running.GetAwaiter().GetResult(), null);
        }

        if (trigger is not null)
        {
            _mergedCount += _running is not null || _waiting is not null ? 1 : 0;
            _waiting = _waiting is null ? trigger : Merge(_waiting, trigger);
        }

        if (_running is null && _waiting is not null)
        {
            _running = Start(new Observation(now, _waiting).Copy(), _mergedCount);
            (_started, _waiting, _mergedCount) = (_waiting, null, 0);
        }

        return (arrived, arrived);
    }

    /// <summary>A solve that is under way cannot be stored, and no tick may wait for it. The next part starts it again.</summary>
    public void HandOn(CarriedState state)
    {
        Trigger? unfinished = _running is null ? null : _started;
        state.Put("unanswered", unfinished is not null && _waiting is not null ? Merge(unfinished, _waiting) : unfinished);
    }

    public void TakeOver(CarriedState state) => _waiting = state.Get<Trigger>("unanswered");

    private static Trigger Merge(Trigger earlier, Trigger later)
    {
        Trigger associating = later.Cause == UpdateCause.Heights ? earlier : later;
        return later with
        {
            Cause = associating.Cause,
            HeldFor = associating.HeldFor,
            Stations = later.Stations ?? earlier.Stations,
            HeightsAreDue = earlier.HeightsAreDue || later.HeightsAreDue,
        };
    }

    private Task<Update?> Start(Observation observation, int mergedCount)
    {
        Update? Decide() => updater.Update(observation) is Update update ? update with { MergedTriggers = mergedCount } : null;

        if (signalReady is null)
        {
            return Task.FromResult(Decide());
        }

        Task<Update?> running = Task.Factory.StartNew(
            Decide,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        running.ContinueWith(
            _ => signalReady(),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
        return running;
    }
}
