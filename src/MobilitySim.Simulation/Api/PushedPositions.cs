using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Time;
using MobilitySim.Simulation.World;

namespace MobilitySim.Simulation.Api;

/// <summary>A library user's feed. It may push on any thread, and what it pushed enters at the next tick.</summary>
internal sealed class PushedPositions : IPositionSource, IDisposable
{
    private readonly ConcurrentQueue<PositionFix> _arrived = new();
    private readonly SortedDictionary<int, PushedTrack> _tracks = [];
    private readonly TimeSpan _longestSilence;
    private readonly int _mostFlying;
    private readonly IDisposable _subscription;
    private volatile bool _isComplete;
    private volatile ExceptionDispatchInfo? _failure;

    public PushedPositions(IObservable<PositionFix> feed, TimeSpan longestSilence, int mostFlying)
    {
        (_longestSilence, _mostFlying) = (longestSilence, mostFlying);
        IDisposable Subscribe() =>
            feed.Subscribe(
                _arrived.Enqueue,
                failure => _failure = ExceptionDispatchInfo.Capture(failure),
                () => _isComplete = true
            );

        // On the run's own thread, Rx would take turns between a list's items and the ticks, and so deliver them late.
        _subscription = Task
            .Factory.StartNew(Subscribe, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .GetAwaiter()
            .GetResult();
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

    public void Dispose() => _subscription.Dispose();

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
