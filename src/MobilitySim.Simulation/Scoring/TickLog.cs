using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Scoring;

/// <summary>Gathers what control does during a tick, and adds it to the tick's row.</summary>
internal sealed class TickLog(HandoverLedger handovers, int fleetSize, bool keepsEvents) : IControlObserver
{
    private readonly List<Update> _made = [];
    private readonly List<SimulationEvent>? _events = keepsEvents ? [] : null;
    private readonly (long TickIndex, int Station)?[] _lastRows = new (long, int)?[fleetSize];

    public void Decided(TimeSpan time, Update update)
    {
        _made.Add(update);
        _events?.Add(new UpdateDecided(time, update));
    }

    public void Linked(TimeSpan time, UavState[] flying, Link[] links, Update? arrived)
    {
        Span<(int Uav, int Station)> stations = stackalloc (int, int)[links.Length];
        for (int index = 0; index < links.Length; index++)
        {
            stations[index] = (flying[index].Uav, links[index].Station);
        }

        int earlierCount = _events?.Count ?? 0;
        handovers.Record(time, stations, _events);
        if (arrived is not null)
        {
            // The decision comes before the handovers that it causes.
            _events?.Insert(earlierCount, new DecisionInForce(time, arrived, handoverCount: _events.Count - earlierCount));
        }
    }

    /// <summary>Ends the tick.</summary>
    /// <param name="scored">What was achieved in it.</param>
    /// <param name="atTick">The UAVs at the tick's own time, whose places the rows show.</param>
    /// <param name="events">What came from outside.</param>
    public TickResult Close(TickResult scored, UavState[] atTick, LiveEvent[] events)
    {
        for (int index = 0; index < scored.Uavs.Length; index++)
        {
            ref UavResult uav = ref scored.Uavs[index];
            uav = uav with
            {
                Position = atTick[index].Position,
                Handovers = handovers.Collect(uav.Uav),
                HandedOver =
                    _lastRows[uav.Uav] is var (tickIndex, station)
                    && tickIndex == scored.Tick.Index - 1
                    && station != uav.Station,
            };
            _lastRows[uav.Uav] = (scored.Tick.Index, uav.Station);
        }

        if (_made.Count + (_events?.Count ?? 0) + events.Length == 0)
        {
            return scored;
        }

        TickResult result = scored with { Made = [.. _made], ControlEvents = _events?.ToArray() ?? [], Events = events };
        _made.Clear();
        _events?.Clear();
        return result;
    }
}
