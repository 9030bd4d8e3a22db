using MobilitySim.Optimization;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>
/// Holds the association and the beams until a decision or a beam refresh replaces them. A UAV that no decision
/// covers yet attaches to the strongest station with a free antenna, and gets a beam at once.
/// </summary>
internal sealed class HeldDecision(Scenario scenario) : IStage<DecidedFrame, HeldFrame>
{
    private readonly Beamformer _beamformer = new(scenario);
    private readonly Beam?[] _beams = new Beam?[scenario.GroundCount + scenario.FleetSize];
    private Link?[] _links = new Link?[scenario.FleetSize];

    public HeldFrame Step(DecidedFrame frame)
    {
        TrackedFrame tracked = frame.Tracked;
        var links = new Link?[_links.Length];
        int[] room = tracked.Estimate.UavCapacities();
        if (frame.Arrived is { Update.Cause: not UpdateCause.Heights } order)
        {
            Apply(order, tracked.Flying, links, room);
        }

        if (frame.Arrived?.Update is { Decision.HeightsM: double[] heightsM } update)
        {
            foreach ((int uav, double heightM) in update.Uavs.Zip(heightsM))
            {
                tracked.World.Fleet.Autopilot?.Command(uav, heightM);
            }
        }

        KeepOthers(tracked.Flying, links, room);
        Attach(tracked, links, room);
        Link[] flyingLinks = Array.ConvertAll(tracked.Flying, uav => links[uav.Uav].GetValueOrDefault());
        _links = links;
        return new HeldFrame(frame, flyingLinks, Beams(tracked, flyingLinks));
    }

    private void Apply(Order order, UavState[] flying, Link?[] links, int[] room)
    {
        foreach (UavState uav in flying)
        {
            int index = Array.BinarySearch(order.Update.Uavs, uav.Uav);
            if (index >= 0)
            {
                int station = order.Update.Decision.Association[index];
                links[uav.Uav] = new Link(station, order.Update.Time);
                room[station]--;
                TakeBeam(order, scenario.GroundCount + uav.Uav, isSameStation: _links[uav.Uav]?.Station == station);
            }
        }

        for (int slot = 0; slot < scenario.GroundCount; slot++)
        {
            TakeBeam(order, slot, isSameStation: true);
        }
    }

    /// <summary>A station does not give up a beam that it refreshed while the decision was on its way.</summary>
    private void TakeBeam(Order order, int slot, bool isSameStation) =>
        _beams[slot] = isSameStation && _beams[slot]?.DesignedAt > order.Update.Time ? _beams[slot] : order.Beams?[slot];

    /// <summary>A UAV that started while a decision was on its way keeps its station, unless that decision filled it.</summary>
    private void KeepOthers(UavState[] flying, Link?[] links, int[] room)
    {
        foreach (UavState uav in flying)
        {
            if (links[uav.Uav] is null && _links[uav.Uav] is Link held && room[held.Station] > 0)
            {
                links[uav.Uav] = held;
                room[held.Station]--;
            }
        }
    }

    private void Attach(TrackedFrame frame, Link?[] links, int[] room)
    {
        for (int index = 0; index < frame.Flying.Length; index++)
        {
            int uav = frame.Flying[index].Uav;
            if (links[uav] is null)
            {
                int station = LowestPowerAssociation.StrongestWithRoom(
                    frame.Estimate.Channel.Gains(scenario.GroundCount + index),
                    room
                );
                links[uav] = new Link(station, frame.Tick.Time);
                room[station]--;
                _beams[scenario.GroundCount + uav] = null;
            }
        }
    }

    private Beam[] Beams(TrackedFrame frame, Link[] links)
    {
        bool isRefresh = scenario.Settings.Beams.Period.IsDue(frame.Tick.Index, scenario.Tick);
        Beam?[]? fresh = null;
        var beams = new Beam[frame.World.Users.Length];
        for (int user = 0; user < beams.Length; user++)
        {
            int slot = frame.World.Users[user].Slot;
            if (isRefresh || _beams[slot] is null)
            {
                _beams[slot] = (fresh ??= _beamformer.DesignBySlot(frame, Array.ConvertAll(links, link => link.Station)))[slot];
            }

            beams[user] = _beams[slot] ?? throw new InvalidOperationException("Every transmitting user gets a beam.");
        }

        return beams;
    }
}
