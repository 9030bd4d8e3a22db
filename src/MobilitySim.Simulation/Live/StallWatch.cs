using MobilitySim.Scenarios.Events;

namespace MobilitySim.Simulation.Live;

/// <summary>
/// Notices that the whole program has stood still. A position is stamped when it is read, so those that queued up meanwhile
/// would pass for present flight. The stall therefore lasts until the feed has slowed to its own pace again.
/// </summary>
/// <param name="wall">The wall clock.</param>
/// <param name="mark">Is told where in simulated time each stall begins and ends.</param>
internal sealed class StallWatch(TimeProvider wall, Action<TimeSpan, FeedEvent> mark)
{
    // A queue drains as fast as it can be read, which is far more than this in a window. Few feeds send as much.
    private const int MostArrivalsPerWindow = 500;

    private static readonly TimeSpan Window = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan ShortestStall = TimeSpan.FromSeconds(1);

    private (TimeSpan Simulated, long Timestamp, DateTimeOffset Utc)? _lastLook;
    private long _windowTimestamp = wall.GetTimestamp();
    private TimeSpan? _endedAt;
    private int _arrivalCount;
    private int _usualArrivalCount;

    // A flood that outlasts its stall is the feed's own.
    private TimeSpan _drainTimeLeft;

    /// <summary>How often <see cref="Look"/> must be called while the program runs.</summary>
    public static TimeSpan Pulse { get; } = TimeSpan.FromSeconds(0.1);

    public bool IsStalled { get; private set; }

    /// <summary>Whether a simulated time lies before the end of the latest stall.</summary>
    public bool Covers(TimeSpan time) => IsStalled || time < _endedAt;

    public void CountArrival() => _arrivalCount++;

    /// <param name="now">The simulated time that is due.</param>
    public void Look(TimeSpan now)
    {
        (TimeSpan Simulated, long Timestamp, DateTimeOffset Utc) look = (now, wall.GetTimestamp(), wall.GetUtcNow());
        (TimeSpan simulated, long timestamp, DateTimeOffset utc) = _lastLook ?? look;
        _lastLook = look;

        // On most systems, only the system clock counts the time of a sleep.
        TimeSpan bySystem = look.Utc - utc;
        TimeSpan gap = Longer(wall.GetElapsedTime(timestamp, look.Timestamp), bySystem);
        if (gap >= ShortestStall)
        {
            (IsStalled, _drainTimeLeft) = (true, gap);
            mark(simulated, new StallBegan(Math.Round(Longer(now - simulated, bySystem).TotalSeconds, 3)));
            BeginWindow(look.Timestamp);
        }
        else if (wall.GetElapsedTime(_windowTimestamp, look.Timestamp) >= Window)
        {
            EndWindow(now);
            BeginWindow(look.Timestamp);
        }
    }

    private static TimeSpan Longer(TimeSpan first, TimeSpan second) => first > second ? first : second;

    private void BeginWindow(long timestamp) => (_windowTimestamp, _arrivalCount) = (timestamp, 0);

    private void EndWindow(TimeSpan now)
    {
        if (!IsStalled)
        {
            _usualArrivalCount = _arrivalCount;
            return;
        }

        _drainTimeLeft -= Window;
        if (_arrivalCount <= Math.Max(MostArrivalsPerWindow, 2 * _usualArrivalCount) || _drainTimeLeft <= TimeSpan.Zero)
        {
            (IsStalled, _endedAt) = (false, now);
            mark(now, new StallEnded());
        }
    }
}
