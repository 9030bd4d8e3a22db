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
    private TimeSpan _now;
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
    public void Begin(Tick tick, LiveEvent[] events) => Step(tick.Time, tick, events);

    /// <summary>Does all that is due up to and at a time within the present tick.</summary>
    public void RunThrough(TimeSpan time)
    {
        for (TimeSpan next = NextEvent(); next <= time; next = NextEvent())
        {
            Step(next, tick: null, events: []);
        }
    }

    /// <summary>What the network is doing at a time that it has been run through.</summary>
    public Service ServiceAt(TimeSpan time, UavState[] flying)
    {
        Link[] links = _links.Of(flying);
        Beam[]? beams = _beams?.At(time, flying);
        return new Service(links, beams) { Levels = _levels?.At(time, flying, links), Power = _levels?.StateAt(time) };
    }

    private TimeSpan NextEvent() => Moment.Earliest(_trigger.NextCheck(_now), _optimizer.NextArrival, _levels?.NextEvent(_now));

    private void Step(TimeSpan time, Tick? tick, LiveEvent[] events)
    {
        _now = time;
        UavState[] flying = _measurements.FlyingAt(time);
        var situation = new Situation(time, tick is not null, flying, _inForce, _tracker.At, _report);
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
    }

    private void Relink(TimeSpan time, UavState[] flying, Order? arrived)
    {
        Order? associating = arrived?.Update.Cause == UpdateCause.Heights ? null : arrived;
        _beams?.CatchUp(time);
        Dictionary<int, int?> stationsBefore = flying.ToDictionary(uav => uav.Uav, uav => _links.Of(uav.Uav)?.Station);
        List<int> attached = _links.Relink(time, flying, associating?.Update, _tracker.At);
        if (associating is not null)
        {
            _inForce = associating.Update;
            _beams?.Take(associating, uav => stationsBefore.GetValueOrDefault(uav) == _links.Of(uav)?.Station);
        }

        Link[] links = _links.Of(flying);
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
