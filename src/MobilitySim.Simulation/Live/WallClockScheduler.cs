using System.Reactive.Concurrency;

namespace MobilitySim.Simulation.Live;

/// <summary>
/// Virtual time that waits for the wall clock. Each item's due time is worked out from a fixed anchor, so lateness
/// never adds up, and a machine that falls behind catches up without dropping a tick.
/// </summary>
/// <param name="wall">The wall clock.</param>
/// <param name="sleep">Waits about this long.</param>
/// <param name="idle">Runs on the pipeline's thread at least every 100 ms of waiting.</param>
/// <param name="stopping">Ends all waiting.</param>
internal sealed class WallClockScheduler(TimeProvider wall, Action<TimeSpan> sleep, Action idle, CancellationToken stopping)
    : HistoricalScheduler
{
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMilliseconds(100);

    private (DateTimeOffset Virtual, long Wall, double Speed)? _anchor;
    private double _speed = 1;

    /// <summary>Simulated seconds per second; 0 pauses. Any thread may set it.</summary>
    public double Speed
    {
        get => Volatile.Read(ref _speed);
        set => Volatile.Write(ref _speed, value);
    }

    /// <summary>How late, by the wall clock, the running item began.</summary>
    public TimeSpan Lag { get; private set; }

    /// <summary>
    /// Ties the present to the wall clock at once, for a run whose speed never changes. Otherwise that waits for the first tick
    /// to end, so that starting up does not count as lag.
    /// </summary>
    /// <returns>Tells any thread how much simulated time has fallen due since.</returns>
    public Func<TimeSpan> Anchor()
    {
        (long timestamp, double speed) = (wall.GetTimestamp(), Speed);
        _anchor = (Clock, timestamp, speed);
        return () => wall.GetElapsedTime(timestamp) * speed;
    }

    protected override IScheduledItem<DateTimeOffset>? GetNext()
    {
        IScheduledItem<DateTimeOffset>? next = base.GetNext();
        while (next is not null && next.DueTime > Clock && !stopping.IsCancellationRequested)
        {
            double speed = Speed;
            (DateTimeOffset virtualThen, long wallThen, _) = (
                _anchor = _anchor?.Speed == speed ? _anchor : (Clock, wall.GetTimestamp(), speed)
            ).Value;
            double earlyS =
                speed > 0
                    ? ((next.DueTime - virtualThen).TotalSeconds / speed) - wall.GetElapsedTime(wallThen).TotalSeconds
                    : double.PositiveInfinity;
            Lag = TimeSpan.FromSeconds(Math.Max(0, -earlyS));
            if (earlyS < 1e-7)
            {
                break;
            }

            sleep(TimeSpan.FromSeconds(Math.Min(earlyS, LongestSleep.TotalSeconds)));
            if (earlyS > LongestSleep.TotalSeconds)
            {
                idle();
            }
        }

        return next;
    }
}
