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
    private readonly Queue<(TimeSpan ArrivedAt, PositionReceived Position)> _positions = new();
    private readonly List<LiveEvent> _others = [];
    private TimeSpan? _endedAt;

    public LiveMetrics Metrics => metrics;

    /// <summary>The simulated time that is due now.</summary>
    public Func<TimeSpan> Now { get; set; } = () => TimeSpan.Zero;

    /// <summary>Whether the feed has ended, and its last position has had its tick.</summary>
    public bool HasEnded { get; private set; }

    public bool Post(LiveEvent happened)
    {
        lock (_gate)
        {
            if (happened is PositionReceived position)
            {
                metrics.Count(PacketFault.Ignored, _positions.Count == MostPositions && _positions.TryDequeue(out _) ? 1 : 0);
                _positions.Enqueue((Now(), position));
                return true;
            }

            // There is at most one finished decision, and it must not be lost.
            bool hasRoom = _others.Count < MostControls || happened is DecisionReady;
            _others.AddRange(hasRoom ? [happened] : []);
            return hasRoom;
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
            List<LiveEvent> events = [];
            while (_positions.TryPeek(out (TimeSpan ArrivedAt, PositionReceived Position) next) && next.ArrivedAt <= due)
            {
                _positions.Dequeue();
                if (Numbered(next.Position, roster) is PositionReceived position)
                {
                    events.Add(position);
                }
            }

            events.AddRange(_others);
            _others.Clear();
            HasEnded = _endedAt <= due;
            return [.. events];
        }
    }

    private PositionReceived? Numbered(PositionReceived position, Roster roster)
    {
        if (position.Name is not string name)
        {
            return position;
        }

        if (roster.Admit(name) is int uav)
        {
            return position with { Report = position.Report with { System = uav } };
        }

        metrics.Count(PacketFault.Ignored, 1);
        return null;
    }
}
