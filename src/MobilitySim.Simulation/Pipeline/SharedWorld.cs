using MobilitySim.Radio;
using MobilitySim.Radio.Pilots;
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
using MobilitySim.Simulation.World.Pilots;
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
    private readonly Surveyor _surveyor;
    private readonly PilotEstimates? _pilots;

    // How far into the past any control may ask.
    private TimeSpan _lookBack;

    public SharedWorld(Scenario scenario, RunOptions options)
    {
        (_scenario, Inbox, Cores) = (scenario, options.Inbox, options.Cores);
        Positions = options.Positions?.Invoke() ?? PositionsOf(scenario, Inbox);
        _autopilot = new Autopilot(scenario.Settings.Heights.ClimbRateMps);
        _autopilot.TakeOver(scenario.CarriedControl ?? []);
        Motion = new Motion(Positions, _autopilot, scenario.FleetSize, scenario.Tick)
        {
            RaiseM = Positions is PlannedPositions ? 0 : scenario.Settings.Flight.RaiseM,
        };
        Motion.TakeOver(scenario.Flights.Carryover?.World ?? []);
        Format = ScenarioFormat.Of(scenario);
        _surveyor = new Surveyor(scenario.Network, Format.Survey);
        var fading = new FadingModels(scenario.Settings.Radio, scenario.Network, scenario.Random, Format.Rules.FadingPrecision)
        {
            Modes = scenario.Band.Modes,
        };
        Band band = scenario.Band.On(Cores);
        Channels = new ChannelSampler(Motion, scenario.Network, band, scenario.Settings.Radio, fading);
        _pilots = band.Pilots is PilotPlan plan ? new PilotEstimates(scenario, band, plan, Motion, Channels) : null;
        _pilots?.TakeOver(scenario.Flights.Carryover?.World ?? []);
    }

    public Inbox? Inbox { get; }

    public ScenarioFormat Format { get; }

    public Cores Cores { get; }

    public Motion Motion { get; }

    /// <summary>The true channel.</summary>
    public ChannelSampler Channels { get; }

    public IScoredChannel Scored => (IScoredChannel?)_pilots ?? Channels;

    /// <summary>For what control gets to see, where a tie could change a decision.</summary>
    public IdealReceiver Receiver { get; } = new(Precision.Double);

    /// <summary>For rows that steer nothing.</summary>
    public IdealReceiver QuickReceiver { get; } = new(Precision.Single);

    /// <summary>It tells who is lost on the present tick.</summary>
    public IPositionSource Positions { get; }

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
    public bool Lasts(Tick tick) => !Positions.HasEnded(tick) && Inbox?.HasEnded != true;

    /// <summary>Takes in the tick's events, from the inbox when live and from the journal in a replay, and moves on.</summary>
    public WorldFrame Advance(Tick tick)
    {
        LiveEvent[] events = Inbox?.Drain(tick.Time, _scenario.Roster)
            ?? _scenario.Flights.Journal?.Events[tick.Index - _scenario.FirstTick].ToArray()
            ?? [];
        TimeSpan memory = _lookBack + Scored.LookBack;
        Motion.Remember(memory);
        Motion.Advance(tick, events);
        Scored.Advance(tick, events, forgetBefore: tick.Time - memory);
        return new WorldFrame(tick, events, this);
    }

    /// <summary>The view of this world that a network with these settings gets.</summary>
    public IMeasurements MeasuredAs(ControlSetup setup)
    {
        _lookBack = setup.LookBack > _lookBack ? setup.LookBack : _lookBack;
        if (setup.Settings.Power.FeedbackPeriod() is Period period)
        {
            Scored.KeepAlso(setup.Time.Tick / setup.Time.Every(period).Length);
        }

        var sounder = new Sounder(Motion, Channels, _scenario.Network, setup.Time.Tracking(setup.Settings.Csi.Period), _surveyor);
        return _pilots is null ? sounder : new PilotMeasurements(sounder, _pilots);
    }

    /// <summary>What the next part of a log starts from, if this tick is the last.</summary>
    public Carryover HandOn(Tick last, CarriedState control)
    {
        CarriedState world = [];
        int[] present = [.. Motion.At(last.Time).Select(uav => uav.Uav), .. Positions.Lost];
        Motion.HandOn(world, present);
        (Positions as ICarried)?.HandOn(world);
        _pilots?.HandOn(world);
        _autopilot.HandOn(control);

        Dictionary<int, string> names = present.ToDictionary(uav => uav, uav => _scenario.UavNames[uav]);
        return new Carryover(
            last.Index + 1,
            (Positions as TelemetryFleet)?.Frame?.Origin,
            names,
            world,
            _scenario.Layout,
            control
        );
    }

    public void Dispose() => (Positions as IDisposable)?.Dispose();
}
