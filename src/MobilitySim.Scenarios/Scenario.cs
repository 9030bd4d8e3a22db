using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios;

/// <summary>Settings made concrete and checked: the flights read, the network laid out, the ticks counted.</summary>
internal sealed class Scenario
{
    private readonly int? _ownUavCount;

    private Scenario(ScenarioSettings settings, Flights flights, int? ownUavCount)
    {
        (Settings, Flights, _ownUavCount) = (settings, flights, ownUavCount);
        Plan = new FlightPlan(flights.Trajectories, settings.Flight);
        Network = new Network(settings, Random, flights.Frame, flights.Sites);
        UavNames = NameUavs();
        TickCount = CountTicks();
        MostFlying = CountMostFlying();
        Band = new Band(settings, Network.AntennaCounts, Network.GroundStations, FleetSize, MostFlying);
    }

    public ScenarioSettings Settings { get; }

    public Flights Flights { get; }

    /// <summary>Empty unless <see cref="HasPlan"/>.</summary>
    public FlightPlan Plan { get; }

    /// <summary>False if the positions come as the run goes.</summary>
    public bool HasPlan => Flights.Trajectories.Count > 0;

    public Network Network { get; }

    public Band Band { get; }

    /// <summary>The seed's own stream, from which every other is forked.</summary>
    public RandomStream Random => new((ulong)Settings.Simulation.Seed);

    /// <summary>What was assumed or dropped on the way here.</summary>
    public IEnumerable<string> Notes => Flights.Notes.Concat(OwnNotes());

    public long TickCount { get; }

    public TimeSpan Tick => Settings.Simulation.Tick.Value;

    public int GroundCount => Network.GroundUsers.Length;

    public IReadOnlyList<string> UavNames { get; }

    public int FleetSize => UavNames.Count;

    /// <summary>The most UAVs in the air on one tick.</summary>
    public int MostFlying { get; }

    /// <param name="settings">Validated settings.</param>
    /// <param name="flights">The flights that the settings name, if they are read already.</param>
    /// <param name="ownUavCount">How many UAVs a library user flies in place of any files.</param>
    public static Scenario Resolve(ScenarioSettings settings, Flights? flights = null, int? ownUavCount = null)
    {
        flights ??= Flights.Load(settings);
        return ScenarioRules.Check(new Scenario(settings, flights, ownUavCount));
    }

    public Scenario WithSeed(int seed) => Resolve(Settings.WithSeed(seed), Flights, _ownUavCount);

    private string[] NameUavs() =>
        HasPlan
            ? [.. Flights.Trajectories.Select(trajectory => trajectory.Name)]
            : [.. Enumerable.Range(0, _ownUavCount ?? Limits.MostTelemetrySystems).Select(uav => $"{uav}")];

    /// <summary>Tick n stands for the time from n to n + 1 ticks, so a 60 s flight has 600 ticks of 100 ms.</summary>
    private long CountTicks()
    {
        TimeSpan? length = Settings.Simulation.Duration?.Value ?? (HasPlan ? Plan.End : null);
        long wanted = length is TimeSpan known ? (known.Ticks + Tick.Ticks - 1) / Tick.Ticks : Limits.MostTicks;
        long recorded = Flights.Journal?.TickCount ?? long.MaxValue;
        return Math.Max(1, Math.Min(wanted, recorded));
    }

    private int CountMostFlying()
    {
        if (_ownUavCount is int count)
        {
            return count;
        }

        return HasPlan
            ? Plan.Busiest(Tick, TickCount).Count
            : Math.Clamp(Network.UavCapacity, 1, Settings.Telemetry.MostVehicles);
    }

    private IEnumerable<string> OwnNotes()
    {
        if (Network.UndroppedCount > 0)
        {
            yield return $"{Wording.Count(Network.UndroppedCount, "ground user")} found no place, because their "
                + "stations are the strongest "
                + "almost nowhere in the square; see Network:GroundAreaM.";
        }

        if (Settings.IsFormat1())
        {
            yield return Format1Settings.Warning;
        }
    }
}
