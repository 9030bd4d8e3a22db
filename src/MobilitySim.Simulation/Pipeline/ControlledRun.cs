using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>One control in one world, and its scoring. This is the only place where the three meet.</summary>
internal sealed class ControlledRun
{
    private readonly SharedWorld _world;
    private readonly Timekeeping _time;
    private readonly Controller _controller;
    private readonly AchievedRates _rates;
    private readonly TickLog _log;
    private readonly SpreadInstants _scoredInstants;
    private Tick _tick;
    private TickResult? _previous;

    public ControlledRun(Scenario scenario, SharedWorld world, RunOptions options)
    {
        ScenarioSettings settings = scenario.Settings;
        (_world, _time) = (world, world.Format.Rules.Time);
        _scoredInstants = _time.ScoredInstants(scenario.Random.For(RandomPurpose.ScoredInstants));
        Band band = scenario.Band.On(world.Cores);
        IMeasurements measurements = world.MeasuredAs(SetupOf(scenario));
        var handovers = new HandoverLedger(settings.Handover, scenario.FleetSize, _time);
        _rates = new AchievedRates(band, world.Receiver, handovers, measurements, options.Explain);
        _log = new TickLog(handovers, scenario.FleetSize);
        ControlSetup setup = SetupOf(scenario) with
        {
            Band = band,
            Timer = options.Timer ?? new(),
            LogsUpdates = options.LogsUpdates,
            OwnSolver = options.Solver,
            OwnRule = options.Rule?.Invoke(() => _previous),
            SignalReady = world.Inbox is Inbox inbox ? () => inbox.Post(new DecisionReady()) : null,
        };
        _controller = new Controller(setup, measurements, Report, world.Motion, _log);
    }

    /// <summary>The part of a scenario that the network is given.</summary>
    public static ControlSetup SetupOf(Scenario scenario) =>
        new(
            scenario.Settings,
            scenario.Band,
            ScenarioFormat.Of(scenario.Settings).Rules,
            scenario.Network.StationPlaces,
            scenario.HasPlan ? scenario.Plan : null,
            scenario.Random.For(RandomPurpose.Forecast)
        );

    public TickResult Step(WorldFrame frame)
    {
        Tick tick = _tick = frame.Tick;
        _controller.Begin(tick, frame.Events);
        TimeSpan scoredAt = _scoredInstants.In(tick.Index);
        _controller.RunThrough(scoredAt);
        TickResult scored = Score(scoredAt);
        _controller.RunThrough(tick.Time + _time.Tick - TimeSpan.FromTicks(1));
        return _previous = _log.Close(scored, _world.Motion.At(tick.Time), frame.Events);
    }

    private TickResult Score(TimeSpan time)
    {
        // The service comes first, because working it out may reuse the buffers of a sample.
        Service service = _controller.ServiceAt(time, _world.Motion.At(_tick.Time));
        return _rates.Score(_tick, _world.Channels.At(time), service);
    }

    /// <summary>At a tick's own time, UAVs that have just started have no links yet, so the last row has to do.</summary>
    private LinkReport? Report(TimeSpan time) => (time == _tick.Time ? _previous : Score(time))?.Report();
}
