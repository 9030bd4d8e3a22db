using MobilitySim.Optimization;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Control.Power;
using MobilitySim.Simulation.Control.Triggers;
using MobilitySim.Simulation.Control.Updates;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control;

/// <summary>The network's side of a run. It steps from one of its own events to the next, in the order of their times.</summary>
internal sealed class NetworkControl : ICarried, IDisposable
{
    private readonly IMeasurements _measurements;
    private readonly IHeightCommands? _heights;
    private readonly IControlObserver _observer;
    private readonly Sensors _sensors;
    private readonly TriggerSchedule _triggers;
    private readonly IController _controller;
    private readonly Updater _updater;
    private readonly IUpdateQueue _updates;
    private readonly HeldDecision _links;
    private readonly HeldBeams? _beams;
    private readonly Beamformer _beamformer;
    private readonly HeldLevels? _levels;

    private readonly FeedbackLoop? _feedback;
    private readonly RadioLinkWatch? _watch;
    private readonly ILinkMonitor _monitor;
    private readonly bool _looksAtEveryTick;
    private readonly TimeSpan _start;
    private TimeSpan _nextEvent;
    private Service _linked = new([], Beams: null);
    private Update? _inForce;

    /// <param name="setup">The policy and the network.</param>
    /// <param name="measurements">All that it learns of the channel.</param>
    /// <param name="monitor">What the links achieve, for the rate trigger and the feedback rules.</param>
    /// <param name="heights">Takes height commands.</param>
    /// <param name="observer">Is told what it does.</param>
    public NetworkControl(
        ControlSetup setup,
        IMeasurements measurements,
        ILinkMonitor monitor,
        IHeightCommands? heights,
        IControlObserver observer
    )
    {
        (_measurements, _heights, _observer) = (measurements, heights, observer);
        IEstimateSource tracker = setup.NewTracker(measurements);
        _sensors = new Sensors(setup.Band, setup.Stations, tracker.At, measurements.GainsAt, monitor.ReportAt)
        {
            FreshAirAt = measurements.FreshAirAt,
            ReadingsBefore = setup.OwnController is null ? null : ReadingsBefore,
        };
        (_monitor, _feedback) = (monitor, setup.NewFeedbackLoop());
        _looksAtEveryTick = setup.OwnRule is not null;
        _start = setup.Time.Start;
        _triggers = setup.NewTriggers();
        _controller = setup.NewController();
        _updater = setup.NewUpdater(_controller);
        _updates = setup.NewUpdateQueue(_updater);
        _links = new HeldDecision(setup.Band);
        _watch = setup.Band.Downlink is { } downlink ? new RadioLinkWatch(setup, downlink, measurements, observer) : null;
        _levels = setup.Settings.Power.IsPlanned() ? new HeldLevels(setup, tracker) : null;
        _beamformer = new Beamformer(setup.Settings.Beams.Design, setup.Band);
        _beams = setup.Settings.HasIdealBeams()
            ? null
            : new HeldBeams(setup.Band, setup.Time.Tracking(setup.Settings.Beams.Period), DesignBeams);
    }

    private IEnumerable<ICarried> Memories =>
        new object?[] { _triggers, _controller, _updates, _links, _levels, _feedback, _watch }.OfType<ICarried>();

    /// <summary>Whether a user's controller gave the levels and nothing plans any. No feedback rule then moves them.</summary>
    private bool ObeysGivenLevels => _levels is null && _linked.Levels is not null;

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
        if (_beams is null && _levels is null && _feedback is null)
        {
            return _linked;
        }

        Beam[]? beams = _beams?.At(time, flying);
        return _linked with { Beams = beams, Levels = LevelsAt(time, flying, _linked.Links), Power = _levels?.StateAt(time) };
    }

    public void HandOn(CarriedState state)
    {
        state.Put("inForce", _inForce is null ? null : CarriedUpdate.Of(_inForce));
        Memories.ToList().ForEach(memory => memory.HandOn(state));
    }

    public void TakeOver(CarriedState state)
    {
        _inForce = state.Get<CarriedUpdate>("inForce")?.ToUpdate();
        Memories.ToList().ForEach(memory => memory.TakeOver(state));
    }

    public void Dispose() => (_controller as IDisposable)?.Dispose();

    /// <summary>Each link's level; null if no decision gave any.</summary>
    private static double[]? DecidedLevels(Link[] links) =>
        Array.Exists(links, link => link.Level is not null) ? Array.ConvertAll(links, link => link.Level ?? 1) : null;

    /// <summary>One instant: a trigger may call for an update, and an update may arrive and change the links.</summary>
    private void Step(TimeSpan time, Tick? tick, LiveEvent[] events)
    {
        UavState[] flying = _measurements.FlyingAt(time);
        var now = new Situation(time, tick is not null, flying, _links.ByUav, _inForce, _updater.HeldAt, _sensors);
        _levels?.Follow(events);
        Trigger? trigger = _triggers.Check(now, events, _levels?.Budget ?? 0);
        (Update? made, Update? arrived) = _updates.Step(now, trigger, events);
        if (made is not null)
        {
            _observer.Decided(time, made);
        }
        if (arrived is not null || !_links.Serves(flying) || time == _start)
        {
            Relink(time, flying, arrived);
        }

        WatchLinks(time, flying);
        _levels?.Step(time);
        if (_feedback?.IsDue(time) == true && !ObeysGivenLevels)
        {
            LinkMeasures measures = _monitor.MeasureAt(time, ServiceAt(time, flying));
            var gains = new Problem(_sensors.Band.Over(_sensors.GainsAt(time)), _sensors.Band.GroundSinrTarget);
            _feedback.Turn(time, flying, gains, _linked, measures);
        }

        // Powers have at most one loop.
        TimeSpan? powerTurn = _feedback?.NextTurn(time) ?? _levels?.NextEvent(time);
        TimeSpan? linkCheck = _watch?.NextEvent(time, flying, _links.ByUav);
        _nextEvent = Moment.Earliest(_triggers.NextCheck(time), _updates.NextArrival, powerTurn, linkCheck);
    }

    /// <summary>What the receivers measured just before an instant. The loops' turns at it must wait for its decision.</summary>
    private LinkReadings ReadingsBefore(TimeSpan time)
    {
        int groundCount = _sensors.Band.GroundCount;
        if (time == _start)
        {
            Link[] silent = Array.ConvertAll(_measurements.FlyingAt(time), _ => new Link(0, time) { DownSince = time });
            return new LinkReadings(_monitor.MeasureAt(time, new Service(silent, Beams: null)).Sinrs[..groundCount], []);
        }

        TimeSpan before = time - TimeSpan.FromTicks(1);
        UavState[] flying = _measurements.FlyingAt(before);
        Service service = ServiceAt(before, flying);
        double[] sinrs = _monitor.MeasureAt(before, service).Sinrs;
        UavReading Reading(int index) =>
            new(service.Links[index].IsDown ? null : sinrs[groundCount + index], service.Levels?[index] ?? 1);

        return new LinkReadings(
            sinrs[..groundCount],
            flying.Index().ToDictionary(uav => uav.Item.Uav, uav => Reading(uav.Index))
        );
    }

    private void WatchLinks(TimeSpan time, UavState[] flying)
    {
        if (_watch is null)
        {
            return;
        }

        // The beams' last refresh belongs to the links as they were, so the watch works on a copy.
        Link?[] links = [.. _links.ByUav];
        if (_watch.Step(time, flying, links) is List<int> changed)
        {
            _beams?.CatchUp(time);
            links.CopyTo(_links.ByUav, 0);
            PutInForce(time, flying, changed, arrived: null);
        }
    }

    private void Relink(TimeSpan time, UavState[] flying, Update? arrived)
    {
        Update? associating = arrived?.Cause == UpdateCause.Heights ? null : arrived;
        _beams?.CatchUp(time);
        Link?[] before = _links.ByUav;
        List<int> attached = _links.Relink(time, flying, associating, _sensors.KnowledgeAt);
        _watch?.JudgeHandovers(time, flying, before, _links.ByUav);
        if (associating is not null)
        {
            _inForce = associating;
            attached.AddRange(_beams?.Take(associating, before, _links.ByUav) ?? []);
        }

        PutInForce(time, flying, attached, arrived);
    }

    /// <summary>Tells all that depends on the links that they have changed. The attached UAVs need a beam at once.</summary>
    private void PutInForce(TimeSpan time, UavState[] flying, List<int> attached, Update? arrived)
    {
        Link[] links = _links.Of(flying);
        _linked = new Service(links, Beams: null) { Levels = DecidedLevels(links) };
        _levels?.Linked(time, links, arrived);
        _levels?.Step(time);
        _beams?.Serve(time, attached);
        foreach ((int uav, double? heightM) in arrived?.HeightCommands ?? [])
        {
            _heights?.Command(time, uav, heightM);
        }

        _observer.Linked(time, flying, links, arrived);
    }

    private double[]? LevelsAt(TimeSpan time, UavState[] flying, Link[] links)
    {
        double[]? planned = _levels?.At(time, flying, links) ?? DecidedLevels(links);
        return ObeysGivenLevels ? planned : _feedback?.At(time, flying, planned) ?? planned;
    }

    private Beam?[] DesignBeams(TimeSpan time)
    {
        // The levels are worked out before the estimates, because that asks the tracker about another instant.
        UavState[] flying = _measurements.FlyingAt(time);
        Link[] links = _links.Of(flying);
        double[]? levels = LevelsAt(time, flying, links);
        return _beamformer.DesignBySlot(_sensors.KnowledgeAt(time), Array.ConvertAll(links, link => link.Station), levels);
    }
}
