using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>One control in one world, and its scoring. This is the only place where the three meet.</summary>
internal sealed class ControlledRun : ILinkMonitor, IDisposable
{
    private readonly SharedWorld _world;
    private readonly Timekeeping _time;
    private readonly NetworkControl _control;
    private readonly AchievedRates _rates;
    private readonly TickLog _log;
    private readonly SpreadInstants _scoredInstants;
    private readonly Downlink? _downlink;
    private readonly AccessRule _access;

    // Whether a trigger or a controller reads the scored rates. They must then be exact, since rounding could change a decision.
    private readonly bool _rowsSteer;
    private IRunFollower? _follower;
    private Tick _tick;
    private TickResult? _previous;
    private volatile bool _isOver;

    public ControlledRun(Scenario scenario, SharedWorld world, RunOptions options)
    {
        ScenarioSettings settings = scenario.Settings;
        (_world, _time) = (world, world.Format.Rules.Time);
        _scoredInstants = _time.ScoredInstants(scenario.Random.For(RandomPurpose.ScoredInstants));
        Band band = scenario.Band.On(world.Cores);
        IMeasurements measurements = world.MeasuredAs(SetupOf(scenario));
        var handovers = new HandoverLedger(settings.Handover, scenario.FleetSize, _time);
        _rowsSteer = settings.Trigger.Kind == TriggerKind.Rate || options.Rule is not null || options.Controller is not null;
        _rates = new AchievedRates(
            band,
            _rowsSteer ? world.Receiver : world.QuickReceiver,
            handovers,
            measurements,
            world.Scored,
            options.Explain
        )
        {
            NeedKbps = settings.NeedKbps(),
            ReusesRows = options.KeepsOnlyTotals && !_rowsSteer,
        };
        _access = band.Access;
        _downlink = options.KeepsOnlyTotals ? null : band.Downlink;
        _log = new TickLog(scenario, handovers, keepsEvents: !options.KeepsOnlyTotals);
        ControlSetup setup = SetupOf(scenario) with
        {
            Band = band,
            Timer = options.Timer ?? new(),
            Benches = options.Benches,
            KeepsOnlyTotals = options.KeepsOnlyTotals,
            OwnController = options.Controller is { } factory ? () => Followed(factory(), scenario) : null,
            Answered = options.Answered,
            OwnSolver = options.Solver,
            OwnRule = options.Rule?.Invoke(() => _previous),
            SignalReady = world.Inbox is null ? null : SignalReady,
        };
        _control = new NetworkControl(setup, measurements, monitor: this, world.Motion, _log);
        if (scenario.CarriedControl is CarriedState carried)
        {
            _control.TakeOver(carried);
            _log.TakeOver(carried);
        }
    }

    /// <summary>The part of a scenario that the network is given.</summary>
    public static ControlSetup SetupOf(Scenario scenario) =>
        new(
            scenario.Settings,
            scenario.Band,
            ScenarioFormat.Of(scenario).Rules,
            scenario.Network.StationPlaces,
            scenario.HasPlan ? scenario.Plan : null,
            scenario.Random.For(RandomPurpose.Forecast)
        );

    /// <summary>Control runs up to the tick's scored instant, what is then in force is scored, and control runs on.</summary>
    public TickResult Step(WorldFrame frame)
    {
        Tick tick = _tick = frame.Tick;
        _control.Begin(tick, frame.Events);
        TimeSpan scoredAt = _scoredInstants.In(tick.Index);
        _control.RunThrough(scoredAt);
        TickResult scored = Score(scoredAt);
        AddDownlink(scored.Uavs);
        _follower?.Scored(scored);
        _control.RunThrough(tick.Time + _time.Tick - TimeSpan.FromTicks(1));
        _previous = _log.Close(scored, _world.Motion.At(tick.Time), _world.Positions, frame.Events);
        _follower?.Closed(_previous);
        return _previous;
    }

    /// <summary>What the links achieve. At a tick's start this is the last row, since new UAVs have no links yet.</summary>
    public LinkReport? ReportAt(TimeSpan time) => (time == _tick.Time ? _previous : Score(time))?.Report(_access);

    public LinkMeasures MeasureAt(TimeSpan time, Service service)
    {
        Reception reception = _rates.Measure(_world.Receiver, _world.Scored.At(time), service);
        return new LinkMeasures(reception.Sinrs, reception.Shares);
    }

    /// <summary>The state that the next part of a log starts from. Ask for it after this part's last tick.</summary>
    public Carryover HandOn()
    {
        CarriedState state = [];
        _control.HandOn(state);
        _log.HandOn(state);
        return _world.HandOn(_tick, state);
    }

    public void Dispose()
    {
        _isOver = true;
        _control.Dispose();
    }

    private IController Followed(IController controller, Scenario scenario)
    {
        _follower = controller as IRunFollower;
        _follower?.Begin(scenario.UavNames);
        return controller;
    }

    /// <summary>Posts that a background solve has finished, unless this run is over and the next part has the inbox.</summary>
    private void SignalReady()
    {
        if (!_isOver)
        {
            _world.Inbox?.Post(new DecisionReady());
        }
    }

    private void AddDownlink(UavResult[] uavs)
    {
        for (int index = 0; _downlink is not null && index < uavs.Length; index++)
        {
            ChannelState channel = _world.Channels.GainsAt(_tick.Time);
            ReadOnlySpan<double> gains = channel.Gains(channel.UserCount - uavs.Length + index);
            uavs[index].Downlink = _downlink.Levels(gains, uavs[index].Station);
        }
    }

    private TickResult Score(TimeSpan time)
    {
        // The service is worked out before the channel is sampled, because it may write over a sample's buffers.
        Service service = _control.ServiceAt(time, _world.Motion.At(_tick.Time));
        bool needsWholeChannel = _rowsSteer || service.Beams is not null;
        return _rates.Score(_tick, needsWholeChannel ? _world.Scored.At(time) : _world.Scored.QuicklyAt(time), service);
    }
}
