using MobilitySim.Input;
using MobilitySim.Optimization.Heights;
using MobilitySim.Radio;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Settings;

namespace MobilitySim.Simulation.Scenarios;

/// <summary>Settings made concrete and checked: the flights read, the network laid out, the ticks counted.</summary>
internal sealed class Scenario
{
    private readonly Uplink _emptyUplink;

    private Scenario(ScenarioSettings settings, Flights flights, Plugins plugins)
    {
        (Settings, Flights, Plugins) = (settings, flights, plugins);
        Plan = new FlightPlan(flights.Trajectories, settings.Flight);
        Network = new Network(settings, Random, flights.Frame, flights.Sites);
        UavNames = HasPlan
            ? [.. flights.Trajectories.Select(trajectory => trajectory.Name)]
            : [.. Enumerable.Range(0, plugins.Positions?.UavCount ?? TelemetryFleet.SystemCount).Select(uav => $"{uav}")];

        // Tick n stands for the time from n to n + 1 ticks, so a 60 s flight has 600 ticks of 100 ms.
        TimeSpan? length = settings.Simulation.Duration?.Value ?? (HasPlan ? Plan.End : null);
        TickCount = Math.Max(
            1,
            Math.Min(
                (length?.Ticks + Tick.Ticks - 1) / Tick.Ticks ?? Limits.MostTicks,
                flights.Journal?.TickCount ?? long.MaxValue
            )
        );
        MostFlying = plugins.Positions?.UavCount
            ?? (
                HasPlan
                    ? Plan.Busiest(Tick, TickCount).Count
                    : Math.Clamp(Network.UavCapacity, 1, settings.Telemetry.MostVehicles)
            );
        _emptyUplink = new Uplink(
            new ChannelState(0, 0, 0),
            new EstimationError(settings.Csi.ErrorVariance, settings.Csi.Correlation),
            Decibels.ToLinear(settings.Radio.NoiseDbm()),
            Network.GroundStations,
            settings.Radio.Ground.PowerControl(),
            settings.Radio.Air.PowerControl()
        );
    }

    public ScenarioSettings Settings { get; }

    public Flights Flights { get; }

    public Plugins Plugins { get; }

    /// <summary>Empty unless <see cref="HasPlan"/>.</summary>
    public FlightPlan Plan { get; }

    /// <summary>False if the positions come as the run goes.</summary>
    public bool HasPlan => Flights.Trajectories.Count > 0;

    public Network Network { get; }

    /// <summary>The seed's own stream, from which every other is forked.</summary>
    public RandomStream Random => new((ulong)Settings.Simulation.Seed);

    /// <summary>What was assumed or dropped on the way here.</summary>
    public IEnumerable<string> Notes =>
        Network.UndroppedCount == 0
            ? Flights.Notes
            : Flights.Notes.Append(
                $"{Wording.Count(Network.UndroppedCount, "ground user")} found no place, because their stations are the strongest almost nowhere in the square; see Network:GroundAreaM."
            );

    public long TickCount { get; }

    public TimeSpan Tick => Settings.Simulation.Tick.Value;

    public int GroundCount => Network.GroundUsers.Length;

    public IReadOnlyList<string> UavNames { get; }

    public int FleetSize => UavNames.Count;

    /// <summary>The most UAVs in the air on one tick.</summary>
    public int MostFlying { get; }

    /// <param name="settings">Validated settings.</param>
    /// <param name="flights">The flights that the settings name, if they are read already.</param>
    /// <param name="plugins">A library user's own parts.</param>
    public static Scenario Resolve(ScenarioSettings settings, Flights? flights = null, Plugins? plugins = null) =>
        ScenarioRules.Check(
            new Scenario(
                settings,
                flights ?? Flights.Load(settings, readsFiles: plugins?.Positions is null),
                plugins ?? new Plugins()
            )
        );

    public Scenario WithSeed(int seed) => ScenarioRules.Check(new Scenario(Settings.WithSeed(seed), Flights, Plugins));

    /// <summary>The band that this scenario makes of a channel, true or estimated.</summary>
    public Uplink UplinkOver(ChannelState channel) => _emptyUplink with { Channel = channel };

    public HeightFreedom HeightFreedomOf(UavState[] flying) =>
        new(
            Settings.Heights.LowestM,
            Settings.Heights.HighestM,
            Array.ConvertAll(flying, uav => uav.Position),
            Network.StationPlaces,
            Settings.Radio.Air.Exponent,
            Network.Air
        );

    /// <summary>A buffer for the links of the busiest tick.</summary>
    public ChannelState NewChannel() => new(Network.AntennaCounts, GroundCount + MostFlying);
}
