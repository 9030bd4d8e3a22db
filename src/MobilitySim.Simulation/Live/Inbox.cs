using MobilitySim.Scenarios.Events;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Simulation.Live;

/// <summary>
/// Where other threads leave events for the next tick. When it is full, the oldest position goes; a control is refused.
/// </summary>
internal sealed class Inbox(LiveMetrics metrics)
{
    private const int MostPositions = 4096,
        MostControls = 256;

    private readonly Lock _gate = new();
    private readonly Queue<PositionReceived> _positions = new();
    private readonly List<LiveEvent> _others = [];

    public LiveMetrics Metrics => metrics;

    public bool Post(LiveEvent happened)
    {
        lock (_gate)
        {
            if (happened is PositionReceived position)
            {
                metrics.Count(PacketFault.Ignored, _positions.Count == MostPositions && _positions.TryDequeue(out _) ? 1 : 0);
                _positions.Enqueue(position);
                return true;
            }

            // There is at most one finished decision, and it must not be lost.
            bool hasRoom = _others.Count < MostControls || happened is DecisionReady;
            _others.AddRange(hasRoom ? [happened] : []);
            return hasRoom;
        }
    }

    public LiveEvent[] Drain()
    {
        lock (_gate)
        {
            LiveEvent[] events = [.. _positions, .. _others];
            _positions.Clear();
            _others.Clear();
            return events;
        }
    }
}
