using System.Collections.Concurrent;
using System.Reactive;
using System.Reactive.Linq;
using System.Runtime.ExceptionServices;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Time;
using MobilitySim.Simulation.World;

namespace MobilitySim.Simulation.Api;

/// <summary>A library user's feed. It may push on any thread, and what it pushed enters at the next tick.</summary>
internal sealed class PushedPositions : IPositionSource, IDisposable
{
    // A feed that reads a port never returns from being subscribed to, and a run on a clock must start all the same.
    private static readonly TimeSpan LongestWaitOnClock = TimeSpan.FromSeconds(1);

    private readonly ConcurrentQueue<PositionFix> _arrived = new();
    private readonly SortedDictionary<int, PushedTrack> _tracks = [];
    private readonly TaskCompletionSource _mayStart = new();
    private readonly CancellationTokenSource _ending = new();
    private readonly int _runThread = Environment.CurrentManagedThreadId;
    private readonly TimeSpan _longestSilence;
    private readonly int _mostFlying;
    private readonly bool _hasClock;
    private volatile bool _isComplete;
    private volatile ExceptionDispatchInfo? _failure;

    /// <param name="feed">Is subscribed to at once.</param>
    /// <param name="longestSilence">After which a UAV leaves.</param>
    /// <param name="mostFlying">At one time.</param>
    /// <param name="hasClock">False for a run that goes as fast as it can.</param>
    public PushedPositions(IObservable<PositionFix> feed, TimeSpan longestSilence, int mostFlying, bool hasClock)
    {
        (_longestSilence, _mostFlying, _hasClock) = (longestSilence, mostFlying, hasClock);
        CancellationToken ending = _ending.Token;

        // On the run's own thread, Rx would take turns between a list's items and the ticks, and so deliver them late.
        new Thread(() => Listen(feed, ending)) { IsBackground = true, Name = "Positions" }.Start();
        _mayStart.Task.Wait(hasClock ? LongestWaitOnClock : Timeout.InfiniteTimeSpan);
    }

    public bool HasEnded(Tick tick)
    {
        // Read first, so that no fix can slip in between the queue and the end.
        bool isComplete = _isComplete;
        TakeIn(tick.Time);
        return isComplete && tick.Index > 0 && _tracks.Values.All(track => track.EndsBy(tick.Time));
    }

    public UavState[] At(Tick tick, LiveEvent[] events)
    {
        UavState[] flying = [.. _tracks.Values.Select(track => track.At(tick.Time)).OfType<UavState>()];
        return flying.Length <= _mostFlying
            ? flying
            : throw new InvalidOperationException(
                $"{flying.Length} UAVs fly at {tick.Time.TotalSeconds} s, and the limit is {_mostFlying}; "
                    + "see Telemetry:MostVehicles and Network:Antennas."
            );
    }

    public void Dispose()
    {
        _ending.Cancel();
        _ending.Dispose();
    }

    private void Listen(IObservable<PositionFix> feed, CancellationToken ending)
    {
        // Deferred, so that a feed that throws at once fails the run and not the process.
        IObservable<Unit> end = Observable.Create<Unit>(observer => ending.Register(() => observer.OnNext(Unit.Default)));
        Observable.Defer(() => feed).TakeUntil(end).Subscribe(Receive, Fail, () => _isComplete = true);
        _mayStart.TrySetResult();
    }

    private void Receive(PositionFix fix)
    {
        if (fix.Time is null && !_hasClock && Environment.CurrentManagedThreadId != _runThread)
        {
            Fail(
                new InvalidOperationException(
                    "A fix without a time needs a clock. Give each fix its time, "
                        + "or run in real time, as in Rates(Scheduler.Default)."
                )
            );
            return;
        }

        _arrived.Enqueue(fix);
        if (fix.Time is null)
        {
            _mayStart.TrySetResult();
        }
    }

    private void Fail(Exception failure)
    {
        _failure = ExceptionDispatchInfo.Capture(failure);
        _mayStart.TrySetResult();
    }

    private void TakeIn(TimeSpan now)
    {
        _failure?.Throw();
        for (int left = _arrived.Count; left > 0 && _arrived.TryDequeue(out PositionFix? fix); left--)
        {
            _tracks.TryAdd(fix.Uav, new PushedTrack(fix.Uav, _longestSilence));
            _tracks[fix.Uav].Add(fix.Time ?? now, fix.Position?.ToPosition(), now);
        }
    }
}
