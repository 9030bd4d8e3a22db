using MobilitySim.Radio;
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
    private readonly Network _network;
    private readonly Journal? _journal;
    private readonly IPositionSource _positions;

    public SharedWorld(Scenario scenario, RunOptions options)
    {
        (_network, _journal, Inbox) = (scenario.Network, scenario.Flights.Journal, options.Inbox);
        Cores = options.Cores;
        _positions = options.Positions?.Invoke() ?? PositionsOf(scenario, Inbox);
        var autopilot = new Autopilot(scenario.Settings.Heights.ClimbRateMps);
        Motion = new Motion(_positions, autopilot, scenario.FleetSize, scenario.Tick);
        Format = ScenarioFormat.Of(scenario.Settings);
        var fading = new FadingModels(scenario.Settings.Radio, scenario.Network, scenario.Random, Format.Rules.FadingPrecision);
        Channels = new ChannelSampler(Motion, scenario.Network, scenario.Band.On(Cores), scenario.Settings.Radio, fading);
    }

    public Inbox? Inbox { get; }

    public ScenarioFormat Format { get; }

    public Cores Cores { get; }

    public Motion Motion { get; }

    public ChannelSampler Channels { get; }

    public IdealReceiver Receiver { get; } = new();

    /// <summary>False once a feed of positions has ended.</summary>
    public bool Lasts(Tick tick) => !_positions.HasEnded(tick);

    /// <summary>Takes in the tick's events, from the inbox when live and from the journal in a replay, and moves on.</summary>
    public WorldFrame Advance(Tick tick)
    {
        LiveEvent[] events = Inbox?.Drain() ?? _journal?.Events[tick.Index]?.ToArray() ?? [];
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
        return new Sounder(Motion, Channels, _network, setup.Time.Tracking(setup.Settings.Csi.Period), Format.Survey);
    }

    public void Dispose() => (_positions as IDisposable)?.Dispose();

    private static IPositionSource PositionsOf(Scenario scenario, Inbox? inbox) =>
        scenario.HasPlan
            ? new PlannedPositions(scenario.Plan)
            : new TelemetryFleet(scenario.Flights.Frame, scenario.Settings.Telemetry.Silence.Value, scenario.MostFlying, () =>
                inbox?.Metrics.Count(PacketFault.Ignored, 1)
            );
}
