using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;
using MobilitySim.Simulation.World;

namespace MobilitySim.Simulation.Scoring;

/// <summary>
/// Gathers what control does during a tick, and adds it to the tick's row. It is given the world's time, and all that it lets
/// out counts from the run's start.
/// </summary>
internal sealed class TickLog(Scenario scenario, HandoverLedger handovers, bool keepsEvents) : IControlObserver, ICarried
{
    private readonly TimeSpan _start = scenario.Start;
    private readonly List<Update> _made = [];
    private readonly List<LinkChanged> _linkChanges = [];
    private readonly List<SimulationEvent>? _events = keepsEvents ? [] : null;
    private readonly FleetWatch? _fleet = keepsEvents ? new(scenario.FleetSize, scenario.Settings.Simulation.OutageKbps) : null;
    private readonly Row?[] _lastRows = new Row?[scenario.FleetSize];

    public void Decided(TimeSpan time, Update update)
    {
        _made.Add(SinceStart(update));
        _events?.Add(new UpdateDecided(time - _start, _made[^1]));
    }

    public void Linked(TimeSpan time, UavState[] flying, Link[] links, Update? arrived)
    {
        // A silent UAV has no station, so its reconnection is no handover.
        Span<(int Uav, int Station)> stations = stackalloc (int, int)[links.Length];
        int count = 0;
        for (int index = 0; index < links.Length; index++)
        {
            stations[count] = (flying[index].Uav, links[index].Station);
            count += links[index].IsDown ? 0 : 1;
        }

        int earlierCount = _events?.Count ?? 0;
        handovers.Record(time, stations[..count], _events);
        if (arrived is not null && _events is not null)
        {
            // The decision comes before the handovers that it causes, and those that failed.
            int handoverCount = _events.Count - earlierCount;
            while (
                earlierCount > 0
                && _events[earlierCount - 1] is LinkChanged { Change: LinkChange.HandoverFailure } failed
                && failed.Time == time - _start
            )
            {
                earlierCount--;
            }
            _events.Insert(earlierCount, new DecisionInForce(time - _start, SinceStart(arrived), handoverCount));
        }
    }

    public void LinkChanged(TimeSpan time, int uav, LinkChange change, int station, string cause)
    {
        _linkChanges.Add(new LinkChanged(time - _start, uav, change, station, cause));
        _events?.Add(_linkChanges[^1]);
    }

    /// <summary>Ends the tick, and completes its result.</summary>
    /// <param name="scored">What was achieved in it.</param>
    /// <param name="atTick">The UAVs at the tick's own time, whose places the rows show.</param>
    /// <param name="source">It knows who is missing from them.</param>
    /// <param name="events">What came from outside.</param>
    public TickResult Close(TickResult scored, UavState[] atTick, IPositionSource source, LiveEvent[] events)
    {
        for (int index = 0; index < scored.Uavs.Length; index++)
        {
            ref UavResult uav = ref scored.Uavs[index];
            uav.Position = atTick[index].Position;
            uav.Handovers = handovers.Collect(uav.Uav);
            uav.HandedOver =
                _lastRows[uav.Uav] is var (tickIndex, station) && tickIndex == scored.Tick.Index - 1 && station != uav.Station;
            _lastRows[uav.Uav] = uav.IsSilent ? null : new Row(scored.Tick.Index, uav.Station);
        }

        int[] lost = source.Lost;
        FleetChange[] changes = _fleet?.Changes(scored.Uavs, lost, source.IsStalled) ?? [];
        int newsCount = _made.Count + _linkChanges.Count + (_events?.Count ?? 0) + events.Length + lost.Length + changes.Length;
        if (newsCount == 0 && !source.IsStalled && _start == TimeSpan.Zero)
        {
            return scored;
        }

        scored.HasNews = true;
        scored.Tick = new Tick(scored.Tick.Index - scenario.FirstTick, scored.Tick.Time - _start);
        scored.ScoredAt -= _start;
        scored.Made = _made.ToArray();
        scored.ControlEvents = _events?.ToArray() ?? [];
        scored.LinkChanges = _linkChanges.ToArray();
        (scored.Events, scored.Lost, scored.Changes) = (events, lost, changes);
        scored.IsStalled = source.IsStalled;
        scored.Limit = lost.Length == 0 ? scored.Limit : null;
        _made.Clear();
        _linkChanges.Clear();
        _events?.Clear();
        return scored;
    }

    public void HandOn(CarriedState state)
    {
        state.PutByUav("lastRows", _lastRows);
        handovers.HandOn(state);
        _fleet?.HandOn(state);
    }

    public void TakeOver(CarriedState state)
    {
        state.GetByUav("lastRows", _lastRows);
        handovers.TakeOver(state);
        _fleet?.TakeOver(state);
    }

    private Update SinceStart(Update update) => _start == TimeSpan.Zero ? update : update with { Time = update.Time - _start };

    private readonly record struct Row(long TickIndex, int Station);
}
