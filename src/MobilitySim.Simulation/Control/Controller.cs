using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Control.Planning;
using MobilitySim.Simulation.Control.Triggers;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control;

/// <summary>The network's side of a run. It steps from one of its own events to the next, in the order of their times.</summary>
internal sealed class Controller
{
    private readonly IMeasurements _measurements;
    private readonly IHeightCommands? _heights;
    private readonly IControlObserver _observer;
    private readonly Func<TimeSpan, LinkReport?> _report;
    private readonly CsiTracker _tracker;
    private readonly UpdateTrigger _trigger;
    private readonly IOptimizer _optimizer;
    private readonly HeldDecision _links;
    private readonly HeldBeams? _beams;
    private readonly Beamformer _beamformer;
    private readonly HeldLevels? _levels;
    private readonly Func<TimeSpan, Knowledge> _knowledgeAt;
    private readonly bool _looksAtEveryTick;
    private TimeSpan _nextEvent;
    private Service _linked = new([], Beams: null);
    private Update? _inForce;

    /// <param name="setup">The policy and the network.</param>
    /// <param name="measurements">All that it learns of the channel.</param>
    /// <param name="report">What the links achieve, for the rate trigger.</param>
    /// <param name="heights">Takes height commands.</param>
    /// <param name="observer">Is told what it does.</param>
    public Controller(
        ControlSetup setup,
        IMeasurements measurements,
        Func<TimeSpan, LinkReport?> report,
        IHeightCommands? heights,
        IControlObserver observer
    )
    {
        (_measurements, _report, _heights, _observer) = (measurements, report, heights, observer);
        _tracker = setup.NewTracker(measurements);
        _knowledgeAt = _tracker.At;
        _looksAtEveryTick = setup.OwnRule is not null;
        _trigger = setup.NewTrigger();
        _optimizer = setup.NewOptimizer(measurements);
        _links = new HeldDecision(setup.Band);
        _levels = setup.Settings.Power.IsChosen() ? new HeldLevels(setup, _tracker) : null;
        _beamformer = new Beamformer(setup.Settings.Beams.Design, setup.Band);
        _beams = setup.Settings.HasIdealBeams()
            ? null
            : new HeldBeams(setup.Band, setup.Time.Tracking(setup.Settings.Beams.Period), DesignBeams);
    }

    /// <summary>Takes in what came from outside, and does what is due at the tick's own time.</summary>
    public void Begin(Tick tick, LiveEvent[] events)
    {
        // On most ticks nothing is due.
        if (
            _nextEvent <= tick.Time
            || events.Length > 0
            || _looksAtEveryTick
            || !_links.Serves(_measurements.FlyingAt(tick.Time))
        )
        {
            Step(tick.Time, tick, events);
        }
    }

    /// <summary>Does all that is due up to and at a time within the present tick.</summary>
    public void RunThrough(TimeSpan time)
    {
        while (_nextEvent <= time)
        {
            Step(_nextEvent, tick: null, events: []);
        }
    }

    /// <summary>What the network is doing at a time that it has been run through.</summary>
    public Service ServiceAt(TimeSpan time, UavState[] flying)
    {
        if (_beams is null && _levels is null)
        {
            return _linked;
        }

        Link[] links = _linked.Links;
        Beam[]? beams = _beams?.At(time, flying);
        return _linked with { Beams = beams, Levels = _levels?.At(time, flying, links), Power = _levels?.StateAt(time) };
    }

    private void Step(TimeSpan time, Tick? tick, LiveEvent[] events)
    {
        UavState[] flying = _measurements.FlyingAt(time);
        var situation = new Situation(time, tick is not null, flying, _inForce, _knowledgeAt, _report);
        _levels?.Follow(events);
        Request? request = _trigger.Check(situation, events) is Request due
            ? due with
            {
                GroundBudget = _levels?.Budget ?? 0,
            }
            : null;
        (Update? made, Order? arrived) = _optimizer.Step(situation, request, events);
        if (made is not null)
        {
            _observer.Decided(made);
        }

        if (arrived is not null || !_links.Serves(flying) || time == TimeSpan.Zero)
        {
            Relink(time, flying, arrived);
        }

        _levels?.Step(time);
        _nextEvent = Moment.Earliest(_trigger.NextCheck(time), _optimizer.NextArrival, _levels?.NextEvent(time));
    }

    private void Relink(TimeSpan time, UavState[] flying, Order? arrived)
    {
        Order? associating = arrived?.Update.Cause == UpdateCause.Heights ? null : arrived;
        _beams?.CatchUp(time);
        Link?[] before = _links.ByUav;
        List<int> attached = _links.Relink(time, flying, associating?.Update, _knowledgeAt);
        if (associating is not null)
        {
            _inForce = associating.Update;
            _beams?.Take(associating, before, _links.ByUav);
        }

        Link[] links = _links.Of(flying);
        _linked = new Service(links, Beams: null);
        _levels?.Linked(time, links, arrived?.Update);
        _levels?.Step(time);
        _beams?.Serve(time, attached);
        CommandHeights(time, arrived?.Update);
        _observer.Linked(time, flying, links, arrived?.Update);
    }

    private void CommandHeights(TimeSpan time, Update? update)
    {
        if (update?.CommandedHeightsM is double?[] heightsM)
        {
            foreach ((int uav, double? heightM) in update.Uavs.Zip(heightsM))
            {
                _heights?.Command(time, uav, heightM);
            }
        }
    }

    private Beam?[] DesignBeams(TimeSpan time)
    {
        // The levels come first, because working them out asks the tracker about another instant.
        UavState[] flying = _measurements.FlyingAt(time);
        Link[] links = _links.Of(flying);
        double[]? levels = _levels?.At(time, flying, links);
        return _beamformer.DesignBySlot(_tracker.At(time), Array.ConvertAll(links, link => link.Station), levels);
    }
}
