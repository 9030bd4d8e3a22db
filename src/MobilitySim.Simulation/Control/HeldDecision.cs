using MobilitySim.Optimization;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control;

/// <summary>
/// Holds the association until a decision replaces it. A UAV that no decision covers yet attaches to the strongest station
/// with a free antenna.
/// </summary>
internal sealed class HeldDecision(Band band) : ICarried
{
    private Link?[] _byUav = new Link?[band.FleetSize];
    private int _linkCount;

    /// <summary>Null for a UAV that is not flying. Laying the links anew makes a new array.</summary>
    public Link?[] ByUav => _byUav;

    public Link[] Of(UavState[] flying)
    {
        var links = new Link[flying.Length];
        for (int index = 0; index < links.Length; index++)
        {
            links[index] = _byUav[flying[index].Uav].GetValueOrDefault();
        }

        return links;
    }

    /// <summary>Whether these are just the UAVs that have links.</summary>
    public bool Serves(UavState[] flying) => flying.Length == _linkCount && AllHaveLinks(flying, _byUav);

    /// <summary>Lays the links anew, and returns the fleet index of each UAV that had to attach by itself.</summary>
    public List<int> Relink(TimeSpan time, UavState[] flying, Update? decided, Func<TimeSpan, Knowledge> knowledge)
    {
        var links = new Link?[_byUav.Length];
        int[] room = band.UavCapacities();
        if (decided is not null)
        {
            Apply(decided, flying, links, room);
        }

        KeepOthers(flying, links, room);
        List<int> attached = AllHaveLinks(flying, links) ? [] : Attach(knowledge(time), links, room);
        (_byUav, _linkCount) = (links, flying.Length);
        return attached;
    }

    public void HandOn(CarriedState state) => state.PutByUav("links", _byUav);

    public void TakeOver(CarriedState state) => state.GetByUav("links", _byUav);

    private static bool AllHaveLinks(UavState[] flying, Link?[] links)
    {
        foreach (ref readonly UavState uav in flying.AsSpan())
        {
            if (links[uav.Uav] is null)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A UAV that has lost its link gets no command, nor one that was meant for the link that it lost.</summary>
    private void Apply(Update update, UavState[] flying, Link?[] links, int[] room)
    {
        foreach (UavState uav in flying)
        {
            int index = Array.BinarySearch(update.Uavs, uav.Uav);
            Link? held = _byUav[uav.Uav];
            if (index >= 0 && held?.IsDown != true && !(held?.ReconnectedAt >= update.Time))
            {
                int station = update.Solution.Association[index];
                links[uav.Uav] = new Link(station, update.Time, update.Solution.Levels?[index])
                {
                    ReconnectedAt = held?.ReconnectedAt,
                };
                room[station]--;
            }
        }
    }

    /// <summary>A UAV that started while a decision was on its way keeps its station, unless that decision filled it.</summary>
    private void KeepOthers(UavState[] flying, Link?[] links, int[] room)
    {
        foreach (UavState uav in flying)
        {
            if (links[uav.Uav] is null && _byUav[uav.Uav] is Link held && (held.IsDown || room[held.Station] > 0))
            {
                links[uav.Uav] = held;
                room[held.Station] -= held.IsDown ? 0 : 1;
            }
        }
    }

    private List<int> Attach(Knowledge known, Link?[] links, int[] room)
    {
        List<int> attached = [];
        foreach ((int index, UavState uav) in known.Flying.Index().Where(entry => links[entry.Item.Uav] is null))
        {
            int station = LowestPowerAssociation.StrongestWithRoom(known.Estimate.Channel.Gains(band.GroundCount + index), room);
            links[uav.Uav] = new Link(station, known.Time);
            room[station]--;
            attached.Add(uav.Uav);
        }

        return attached;
    }
}
