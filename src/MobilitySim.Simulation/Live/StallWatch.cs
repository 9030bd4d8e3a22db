using MobilitySim.Scenarios.Events;

namespace MobilitySim.Simulation.Live;

/// <summary>
/// Notices that the whole program has stood still. A position is stamped when it is read, so those that queued up meanwhile
/// would pass for present flight. The stall therefore lasts until the feed has slowed to its own pace again.
/// </summary>
/// <remarks>The start is watched in the same way, since a feed fills while the program loads, but it is not marked.</remarks>
/// <param name="wall">The wall clock.</param>
/// <param name="startWait">For how long positions may have queued up before the first look.</param>
/// <param name="mark">Is told where in simulated time each stall begins and ends.</param>
internal sealed class StallWatch(TimeProvider wall, TimeSpan startWait, Action<TimeSpan, FeedEvent> mark)
{
    // A feed has its own pace again when a window has at most twice its usual count, or this few.
    private const int FewArrivals = 20;

    // Few feeds send as much in a window.
    private const int FloodArrivals = 500;

    // A higher pace short of a flood is the feed's own after this, as when more UAVs fly after a night's sleep.
    private static readonly TimeSpan LongestSlowDrain = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan Window = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan ShortestStall = TimeSpan.FromSeconds(1);

    private (TimeSpan Simulated, long Timestamp, DateTimeOffset Utc)? _lastLook;
    private long _windowTimestamp = wall.GetTimestamp();
    private TimeSpan? _endedAt;
    private int _arrivalCount;
    private int _usualArrivalCount;

    private TimeSpan _drainedFor;

    /// <summary>How often <see cref="Look"/> must be called while the program runs.</summary>
    public static TimeSpan Pulse { get; } = TimeSpan.FromSeconds(0.1);

    /// <summary>For how long the latest backlog queued up. A pace that outlasts this is the feed's own.</summary>
    public TimeSpan Wait { get; private set; } = startWait;

    public bool IsStalled { get; private set; }

    /// <summary>Whether positions that queued up, before the start or in a stall, may still be coming.</summary>
    public bool IsDraining { get; private set; } = true;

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
        TimeSpan bySteady = wall.GetElapsedTime(timestamp, look.Timestamp);
        TimeSpan gap = Longer(bySteady, bySystem);
        if (gap >= ShortestStall)
        {
            Wait = IsDraining ? Wait + gap : gap;
            (IsStalled, IsDraining, _drainedFor) = (true, true, TimeSpan.Zero);
            double lengthS = Math.Round(Longer(now - simulated, bySystem).TotalSeconds, 3);
            mark(simulated, new StallBegan(lengthS) { IsClockLeap = bySteady < ShortestStall });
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
        if (!IsDraining)
        {
            _usualArrivalCount = _arrivalCount;
            return;
        }

        _drainedFor += Window;
        bool isQuickened = _arrivalCount > Math.Max(FewArrivals, 2 * _usualArrivalCount);
        IsDraining = isQuickened && _drainedFor < Wait && (_arrivalCount > FloodArrivals || _drainedFor < LongestSlowDrain);
        if (IsStalled && !IsDraining)
        {
            (IsStalled, _endedAt) = (false, now);
            mark(now, new StallEnded());
        }
    }
}
