using MobilitySim.Radio;
using MobilitySim.Radio.Vectors;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;
using MobilitySim.Simulation.World;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>One tick of a world, which any number of controls may then live through.</summary>
/// <param name="Tick">Which.</param>
/// <param name="Events">What came from outside since the tick before.</param>
/// <param name="World">It can be asked about any instant up to the tick's end.</param>
internal sealed record WorldFrame(Tick Tick, LiveEvent[] Events, SharedWorld World);

/// <summary>The truth of one seed, which no decision affects unless it commands heights.</summary>
internal sealed class SharedWorld : IDisposable
{
    private readonly Scenario _scenario;
    private readonly Autopilot _autopilot;
    private readonly IPositionSource _positions;
    private readonly Surveyor _surveyor;

    public SharedWorld(Scenario scenario, RunOptions options)
    {
        (_scenario, Inbox, Cores) = (scenario, options.Inbox, options.Cores);
        _positions = options.Positions?.Invoke() ?? PositionsOf(scenario, Inbox);
        _autopilot = new Autopilot(scenario.Settings.Heights.ClimbRateMps);
        _autopilot.TakeOver(scenario.CarriedControl ?? []);
        Motion = new Motion(_positions, _autopilot, scenario.FleetSize, scenario.Tick)
        {
            RaiseM = _positions is PlannedPositions ? 0 : scenario.Settings.Flight.RaiseM,
        };
        Motion.TakeOver(scenario.Flights.Carryover?.World ?? []);
        Format = ScenarioFormat.Of(scenario);
        _surveyor = new Surveyor(scenario.Network, Format.Survey);
        var fading = new FadingModels(scenario.Settings.Radio, scenario.Network, scenario.Random, Format.Rules.FadingPrecision);
        Channels = new ChannelSampler(Motion, scenario.Network, scenario.Band.On(Cores), scenario.Settings.Radio, fading);
    }

    public Inbox? Inbox { get; }

    public ScenarioFormat Format { get; }

    public Cores Cores { get; }

    public Motion Motion { get; }

    public ChannelSampler Channels { get; }

    /// <summary>For what control gets to see, where a tie could change a decision.</summary>
    public IdealReceiver Receiver { get; } = new(Precision.Double);

    /// <summary>For rows that steer nothing.</summary>
    public IdealReceiver QuickReceiver { get; } = new(Precision.Single);

    /// <summary>The UAVs that are thought to fly on the present tick, but whose positions do not come.</summary>
    public int[] Lost => _positions.Lost;

    /// <summary>Where a scenario's UAVs are: on their plan, or where its telemetry puts them.</summary>
    public static IPositionSource PositionsOf(Scenario scenario, Inbox? inbox)
    {
        if (scenario.HasPlan)
        {
            return new PlannedPositions(scenario.Plan);
        }

        TelemetrySettings telemetry = scenario.Settings.Telemetry;
        var fleet = new TelemetryFleet(
            scenario.Flights.Frame,
            telemetry.Silence.Value,
            goneAfter: scenario.Flights.Journal?.KnowsDropouts == false ? TimeSpan.Zero : telemetry.GoneAfter.Value,
            scenario.MostFlying,
            () => inbox?.Metrics.Count(PacketFault.Ignored, 1)
        );
        fleet.TakeOver(scenario.Flights.Carryover?.World ?? []);
        return fleet;
    }

    /// <summary>False once a feed of positions has ended.</summary>
    public bool Lasts(Tick tick) => !_positions.HasEnded(tick) && Inbox?.HasEnded != true;

    /// <summary>Takes in the tick's events, from the inbox when live and from the journal in a replay, and moves on.</summary>
    public WorldFrame Advance(Tick tick)
    {
        LiveEvent[] events = Inbox?.Drain(tick.Time, _scenario.Roster)
            ?? _scenario.Flights.Journal?.Events[tick.Index - _scenario.FirstTick].ToArray()
            ?? [];
        Motion.Advance(tick, events);
        Channels.BeginTick(tick.Time);
        return new WorldFrame(tick, events, this);
    }

    /// <summary>The view of this world that a network with these settings gets.</summary>
    public IMeasurements MeasuredAs(ControlSetup setup)
    {
        Motion.Remember(setup.LookBack);
        if (setup.Settings.Power.FeedbackPeriod() is Period period)
        {
            Channels.KeepAlso(setup.Time.Tick / setup.Time.Every(period).Length);
        }
        return new Sounder(Motion, Channels, _scenario.Network, setup.Time.Tracking(setup.Settings.Csi.Period), _surveyor);
    }

    /// <summary>What the next part of a log starts from, if this tick is the last.</summary>
    public Carryover HandOn(Tick last, CarriedState control)
    {
        CarriedState world = [];
        int[] present = [.. Motion.At(last.Time).Select(uav => uav.Uav), .. Lost];
        Motion.HandOn(world, present);
        (_positions as ICarried)?.HandOn(world);
        _autopilot.HandOn(control);

        Dictionary<int, string> names = present.ToDictionary(uav => uav, uav => _scenario.UavNames[uav]);
        return new Carryover(
            last.Index + 1,
            (_positions as TelemetryFleet)?.Frame?.Origin,
            names,
            world,
            _scenario.Layout,
            control
        );
    }

    public void Dispose() => (_positions as IDisposable)?.Dispose();
}
