using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Simulation.Live;

/// <summary>
/// Where other threads leave events. A position waits for the first tick that is due after its arrival, so a late tick
/// does not move it. Anything else goes to the next tick. When it is full, the oldest position goes; a control is refused.
/// </summary>
internal sealed class Inbox(LiveMetrics metrics)
{
    private const int MostPositions = 65_536,
        MostControls = 256;

    private readonly Lock _gate = new();
    private readonly Queue<(TimeSpan ArrivedAt, FeedEvent Event)> _feed = new();
    private readonly List<LiveEvent> _others = [];
    private readonly List<LiveEvent> _unrecorded = [];
    private readonly List<PositionReceived> _heldForNextTick = [];
    private StallWatch? _stalls;
    private TimeSpan? _endedAt;

    public LiveMetrics Metrics => metrics;

    /// <summary>The simulated time that is due now.</summary>
    public Func<TimeSpan> Now { get; set; } = () => TimeSpan.Zero;

    /// <summary>Whether the feed has ended, and its last position has had its tick.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>Whether the newest tick was due before a stall had ended, and is late for that reason.</summary>
    public bool IsBehindStall { get; private set; }

    /// <summary>From here on, <see cref="Pulse"/> must be called at each <see cref="StallWatch.Pulse"/>.</summary>
    public void WatchForStalls(TimeProvider wall)
    {
        lock (_gate)
        {
            _stalls = new StallWatch(wall, (time, mark) => _feed.Enqueue((time, mark)));
            _stalls.Look(Now());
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

    /// <summary>Whether a position that is read now may have queued up in a stall. It is then counted as dropped.</summary>
    public bool DropIfStale()
    {
        lock (_gate)
        {
            _stalls?.Look(Now());
            if (_stalls is not { IsStalled: true })
            {
                return false;
            }

            _stalls.CountArrival();
            metrics.Count(PacketFault.Stale, 1);
            return true;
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

    private void Enqueue(FeedEvent fed)
    {
        if (DropIfStale())
        {
            return;
        }

        _stalls?.CountArrival();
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
