using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Simulation.Live;

/// <summary>Where a feed's positions wait until they are read.</summary>
/// <param name="StartWait">For how long it may have filled before the first was read.</param>
/// <param name="CanOverflow">Whether it loses the newest when it is full.</param>
internal readonly record struct FeedQueue(TimeSpan StartWait, bool CanOverflow);

/// <summary>
/// Where other threads leave events. A position waits for the first tick that is due after its arrival, so a late tick
/// does not move it. Anything else goes to the next tick. When it is full, the oldest position goes; a control is refused.
/// </summary>
internal sealed class Inbox(LiveMetrics metrics)
{
    private const int MostPositions = 65_536,
        MostControls = 256;

    // After a longer wait for the start, a UAV's newest position may be the last of a flight that is over.
    private static readonly TimeSpan LongestShortWait = TimeSpan.FromSeconds(3);

    private readonly Lock _gate = new();
    private readonly Backlog _backlog = new();
    private readonly Queue<(TimeSpan ArrivedAt, FeedEvent Event)> _feed = new();
    private readonly List<LiveEvent> _others = [];
    private readonly List<LiveEvent> _unrecorded = [];
    private readonly List<PositionReceived> _heldForNextTick = [];
    private StallWatch? _stalls;
    private bool _canOverflow;
    private bool _isStarting;
    private TimeSpan? _endedAt;

    public LiveMetrics Metrics => metrics;

    /// <summary>The simulated time that is due now.</summary>
    public Func<TimeSpan> Now { get; set; } = () => TimeSpan.Zero;

    /// <summary>Whether the feed has ended, and its last position has had its tick.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>Whether the newest tick was due before a stall had ended, and is late for that reason.</summary>
    public bool IsBehindStall { get; private set; }

    /// <summary>
    /// From here on, <see cref="Pulse"/> must be called at each <see cref="StallWatch.Pulse"/>. Positions are held back until
    /// <see cref="TryToStart"/> succeeds.
    /// </summary>
    public void WatchForStalls(TimeProvider wall, FeedQueue queue)
    {
        lock (_gate)
        {
            (_canOverflow, _isStarting) = (queue.CanOverflow, true);
            _stalls = new StallWatch(wall, queue.StartWait, Mark);
            _stalls.Look(Now());
        }
    }

    /// <summary>False while the feed still brings what queued up before. Of that, the first tick gets what may be current.</summary>
    public bool TryToStart()
    {
        lock (_gate)
        {
            bool hasEnded = _endedAt is not null;
            if (_stalls is { IsDraining: true } && !hasEnded)
            {
                return false;
            }

            // A feed that has ended, or a UAV that has sent one position, may have nothing newer to give.
            bool keepsNewest = hasEnded || _stalls?.Wait <= LongestShortWait;
            foreach (PositionReceived position in keepsNewest ? _backlog.Newest() : _backlog.Lone())
            {
                metrics.Count(PacketFault.Stale, -1);
                Enqueue(position);
            }

            _backlog.Clear();
            _isStarting = false;
            return true;
        }
    }

    /// <summary>Shows that the program runs, however slow the ticks and the feed are.</summary>
    public void Pulse()
    {
        lock (_gate)
        {
            _stalls?.Look(Now());
        }
    }

    /// <summary>Takes a feed's position. One that may have queued up is counted as stale instead.</summary>
    /// <param name="position">As it was read.</param>
    /// <param name="complete">Is given only a current one, with the time of its arrival.</param>
    public void Receive(PositionReceived position, Func<PositionReceived, TimeSpan, PositionReceived>? complete = null)
    {
        lock (_gate)
        {
            _stalls?.Look(Now());
            _stalls?.CountArrival();
            if (_isStarting || _stalls is { IsDraining: true })
            {
                metrics.Count(PacketFault.Stale, 1);
                _backlog.Add(position);
                return;
            }

            Enqueue(complete?.Invoke(position, Now()) ?? position);
        }
    }

    public bool Post(LiveEvent happened)
    {
        lock (_gate)
        {
            if (happened is FeedEvent fed)
            {
                Enqueue(fed);
                return true;
            }

            // There is at most one finished decision and one step of the clock, and they must not be lost.
            bool hasRoom = _others.Count < MostControls || happened is DecisionReady or ClockStepped;
            _others.AddRange(hasRoom ? [happened] : []);
            return hasRoom;
        }
    }

    /// <summary>The tick that took the last events has reached the files.</summary>
    public void MarkRecorded()
    {
        lock (_gate)
        {
            _unrecorded.Clear();
        }
    }

    /// <summary>The controls that were accepted, and that no finished tick has had.</summary>
    public LiveEvent[] UnrecordedControls()
    {
        lock (_gate)
        {
            return [.. _unrecorded.Concat(_others).Where(Journal.IsControl)];
        }
    }

    /// <summary>No more positions will come.</summary>
    public void End()
    {
        lock (_gate)
        {
            _endedAt = Now();
        }
    }

    /// <param name="due">The tick's time.</param>
    /// <param name="roster">Gives a position that comes with a name its UAV.</param>
    public LiveEvent[] Drain(TimeSpan due, Roster roster)
    {
        lock (_gate)
        {
            _stalls?.Look(Now());
            List<FeedEvent> arrived = [.. _heldForNextTick];
            _heldForNextTick.Clear();
            while (_feed.TryPeek(out (TimeSpan ArrivedAt, FeedEvent Event) next) && next.ArrivedAt <= due)
            {
                arrived.Add(_feed.Dequeue().Event);
            }

            LiveEvent[] events = [.. arrived.Select(fed => Numbered(fed, roster, due)).OfType<LiveEvent>(), .. _others];
            _unrecorded.AddRange(_others);
            _others.Clear();
            IsBehindStall = _stalls?.Covers(due) == true;
            HasEnded = _endedAt <= due && _heldForNextTick.Count == 0;
            return events;
        }
    }

    private void Mark(TimeSpan time, FeedEvent mark)
    {
        // Before the first tick, a stall only lengthens the wait.
        if (_isStarting)
        {
            return;
        }

        if (mark is StallEnded)
        {
            // A queue that overflowed may have lost the landing that followed.
            foreach (HeardInStall heard in _backlog.LastHeard().Where(heard => heard.HasLanded || !_canOverflow))
            {
                _feed.Enqueue((time, heard));
            }

            _backlog.Clear();
        }

        _feed.Enqueue((time, mark));
    }

    private void Enqueue(FeedEvent fed)
    {
        if (_feed.Count >= MostPositions)
        {
            metrics.Count(PacketFault.Ignored, 1);

            // The marks of a stall must not be lost, so the newest position goes in their place.
            if (_feed.Peek().Event is not PositionReceived)
            {
                return;
            }

            _feed.Dequeue();
        }

        _feed.Enqueue((Now(), fed));
    }

    /// <summary>Gives a named position its UAV. One that takes another's index waits a tick, in which that one leaves.</summary>
    private FeedEvent? Numbered(FeedEvent fed, Roster roster, TimeSpan due)
    {
        if (fed is HeardInStall { Name: string heardName } heard)
        {
            return roster.IndexOf(heardName) is int known ? new HeardInStall(known, heard.HasLanded) : null;
        }

        if (fed is not PositionReceived { Name: string name } position)
        {
            return fed;
        }

        if (roster.Admit(name, due) is not int uav)
        {
            metrics.Count(PacketFault.Ignored, 1);
            return null;
        }

        if (!roster.IsReplacedAt(uav, due))
        {
            return position with { Report = position.Report with { System = uav } };
        }

        bool isFirst = !_heldForNextTick.Exists(held => held.Name == name);
        _heldForNextTick.Add(position);
        return isFirst ? new UavReplaced(uav) : null;
    }
}
