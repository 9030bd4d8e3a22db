using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios;

/// <summary>Settings made concrete and checked: the flights read, the network laid out, the ticks counted.</summary>
internal sealed class Scenario
{
    public const string IdleSpacingNote = "--spacing has no effect without --copies.";

    private readonly int? _ownUavCount;

    private Scenario(ScenarioSettings settings, Flights flights, int? ownUavCount, Network? network = null)
    {
        (Settings, Flights, _ownUavCount) = (settings, flights, ownUavCount);
        Plan = new FlightPlan(flights.Trajectories, settings.Flight);
        Network = network ?? new Network(settings, Random, flights.Frame, flights.Sites, flights.Map);
        Roster = new Roster(settings, flights, ownUavCount);
        TickCount = CountTicks();
        MostFlying = CountMostFlying();
        Band = new Band(settings, Network.AntennaCounts, (Network.GroundStations, Network.ServingGains), FleetSize, MostFlying);
    }

    public ScenarioSettings Settings { get; private set; }

    public Flights Flights { get; private set; }

    /// <summary>Empty unless <see cref="HasPlan"/>.</summary>
    public FlightPlan Plan { get; }

    /// <summary>False if the positions come as the run goes.</summary>
    public bool HasPlan => Flights.Trajectories.Count > 0;

    public Network Network { get; }

    public Band Band { get; private set; }

    /// <summary>The seed's own stream, from which every other is forked.</summary>
    public RandomStream Random => new((ulong)Settings.Simulation.Seed);

    /// <summary>What was assumed or dropped on the way here.</summary>
    public IEnumerable<string> Notes => Flights.Notes.Concat(OwnNotes());

    public long TickCount { get; private set; }

    /// <summary>Where the run starts on the world's clock: 0, unless it goes on from an earlier part of a log.</summary>
    public long FirstTick => Flights.Carryover?.FirstTick ?? 0;

    public long EndTick => FirstTick + TickCount;

    public TimeSpan Start => TimeOf(FirstTick);

    /// <summary>Control's memory from the log's part before. Null if there is none, or the fleet or the stations have changed.</summary>
    public CarriedState? CarriedControl => Flights.Carryover?.Layout == Layout ? Flights.Carryover.Control : null;

    /// <summary>The fleet's size and the stations' capacities. A control's memory is of use only where these are the same.</summary>
    public string Layout => $"{FleetSize} UAVs, room {string.Join(' ', Band.UavCapacities())}";

    public TimeSpan Tick => Settings.Simulation.Tick.Value;

    public int GroundCount => Network.GroundUsers.Length;

    public Roster Roster { get; private set; }

    public IReadOnlyList<string> UavNames => Roster.Names;

    public int FleetSize => UavNames.Count;

    /// <summary>The most UAVs in the air on one tick.</summary>
    public int MostFlying { get; }

    /// <param name="settings">Validated settings.</param>
    /// <param name="flights">The flights that the settings name, if they are read already.</param>
    /// <param name="ownUavCount">How many UAVs a library user flies in place of any files.</param>
    public static Scenario Resolve(ScenarioSettings settings, Flights? flights = null, int? ownUavCount = null)
    {
        flights ??= Flights.Load(settings);
        settings = flights.Map is StoredMap stored ? settings.WithHeightsWithin(stored.Map.MeasuredHeights) : settings;
        return ScenarioRules.Check(new Scenario(settings, flights, ownUavCount));
    }

    public Scenario WithSeed(int seed) => Resolve(Settings.WithSeed(seed), Flights, _ownUavCount);

    /// <summary>This scenario with another's seed and network. The two must have the same world identity but for the seed.</summary>
    public Scenario InWorldOf(Scenario other) =>
        ScenarioRules.Check(
            new Scenario(Settings.WithSeed(other.Settings.Simulation.Seed), Flights, _ownUavCount, other.Network)
        );

    /// <summary>
    /// The same network and plan under another control, or for another stretch of time. Nothing is laid out again.
    /// </summary>
    public Scenario With(ScenarioSettings control, Flights flights)
    {
        var copy = (Scenario)MemberwiseClone();
        (copy.Settings, copy.Flights) = (control, flights);
        copy.Band = Band.SoundedEvery(control.Csi.Period);
        copy.Roster = new Roster(control, flights, _ownUavCount);
        copy.TickCount = copy.CountTicks();
        return copy;
    }

    /// <summary>The same under a controller of this name.</summary>
    public Scenario Under(string controller) => With(Settings.Under(controller), Flights);

    public TimeSpan TimeOf(long ticks) => TimeSpan.FromTicks(ticks * Tick.Ticks);

    /// <summary>Tick n stands for the time from n to n + 1 ticks, so a 60 s flight has 600 ticks of 100 ms.</summary>
    private long CountTicks()
    {
        TimeSpan? length = Settings.Simulation.Duration?.Value ?? (HasPlan ? Plan.End - Start : null);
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

        return HasPlan ? Plan.Busiest(Tick, EndTick).Count : Math.Clamp(Network.UavCapacity, 1, Settings.Telemetry.MostVehicles);
    }

    private string? LoweringNote() =>
        Settings.Flight.RaiseM is double raiseM and < 0
        && Flights.Trajectories.Any(flight => flight.Waypoints.Any(place => place.Z + raiseM < 0))
            ? $"Lowered by {-raiseM} m, some of the flight would be under the ground, and is flown on it instead."
            : null;

    private IEnumerable<string> OwnNotes()
    {
        if (Network.UndroppedCount > 0)
        {
            yield return $"{Wording.Count(Network.UndroppedCount, "ground user")} found no place, because their "
                + "stations are the strongest almost nowhere "
                + (
                    Network.GroundRadiusM > 0
                        ? "near them; see Network:GroundRadiusM."
                        : "in the square; see Network:GroundAreaM."
                );
        }

        string?[] notes =
        [
            .. Standards.Notes(Settings),
            .. PilotSettings.Notes(Settings),
            .. MapSettings.Notes(Settings),
            Settings.KeptNote,
            Standards.NeedNote(Settings, Band.Rate),
            Scheduling.FleetNote(Settings, FleetSize),
            CopiesNote(),
            LoweringNote(),
        ];
        foreach (string note in notes.OfType<string>())
        {
            yield return note;
        }

        if (Settings.IsFormat1())
        {
            yield return Format1Settings.Warning;
        }
    }

    /// <summary>Says where the number of copies is not the number of UAVs in the air.</summary>
    private string? CopiesNote()
    {
        FlightSettings flight = Settings.Flight;
        if (flight.Copies == 1)
        {
            return flight.Spacing == new FlightSettings().Spacing ? null : IdleSpacingNote;
        }

        string atOnce = MostFlying < FleetSize ? $", of which at most {MostFlying} fly at once in this run" : "";
        return MostFlying == flight.Copies && FleetSize == flight.Copies
            ? null
            : $"{flight.Copies} copies of {Wording.Count(FleetSize / flight.Copies, "track")} make {FleetSize} UAVs{atOnce}.";
    }
}
