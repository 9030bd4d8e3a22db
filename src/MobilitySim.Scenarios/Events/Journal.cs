using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Mavlink;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Scenarios.Events;

/// <summary>A live run's events by tick, and how many ticks it got through.</summary>
internal sealed record Journal(ILookup<long, LiveEvent> Events, long TickCount)
{
    public const int NewestFormat = 4;
    public const string VersionEvent = "format-version",
        StartEvent = "start-utc",
        CarriedEvent = "carried",
        ClockStepEvent = "clock-step",
        ReachedEvent = "reached";

    public static string[] Headers { get; } =
    ["tick", "event", "value", "system", "boot_ms", "lat", "lon", "height_m", "east_mps", "north_mps", "up_mps", "x_m", "y_m"];

    public int FormatVersion { get; init; } = NewestFormat;

    /// <summary>Before format 3, a vehicle that fell silent had simply left.</summary>
    public bool KnowsDropouts => FormatVersion >= 3;

    public bool KnowsStalls => FormatVersion >= 4;

    /// <summary>What was set after the last tick, as in a pause that a stop ended. It took no effect.</summary>
    public LiveEvent[] LastControls => [.. Events[TickCount].Where(IsControl)];

    /// <summary>Of the first tick; null if the run took no stamps from the system clock.</summary>
    public DateTime? StartUtc { get; init; }

    /// <summary>Null unless the run goes on from an earlier part of a log.</summary>
    public Carryover? Carryover { get; init; }

    public IEnumerable<PositionReceived> Positions => Events.SelectMany(tick => tick).OfType<PositionReceived>();

    public GeoPoint? FirstPlace => Carryover?.Origin ?? Positions.FirstOrDefault(position => position.Place is not null)?.Place;

    /// <summary>Whether a user has set it.</summary>
    public static bool IsControl(LiveEvent happened) => happened is SettingChanged or PaceChanged;

    /// <summary>A control and its new value, such as "period 1s".</summary>
    public static string InWords(LiveEvent control)
    {
        (string name, string value, _) = Describe(control);
        return $"{name} {value}";
    }

    public static Journal Read(string path, TimeSpan tick)
    {
        List<(long Tick, LiveEvent Event)> events = [];
        var journal = new Journal(ByTick(events), TickCount: 0);
        foreach (StoredRow row in StoredRow.ReadAll(path))
        {
            long index = (long)row.Number("tick", 0, Limits.MostTicks);
            switch (row["event"])
            {
                case ReachedEvent:
                    journal = journal with { TickCount = index + 1 };
                    break;
                case VersionEvent when row.Number("value") > NewestFormat:
                    throw row.Refuse(Wording.TooNew(row.Number("value"), NewestFormat));
                case VersionEvent:
                    journal = journal with { FormatVersion = (int)row.Number("value") };
                    break;
                case StartEvent:
                    journal = journal with { StartUtc = row.Utc("value") };
                    break;
                case CarriedEvent:
                    Carryover carried = Carryover.Parse(row["value"])
                        ?? throw row.Refuse("what the part before left to this one is damaged");
                    journal = journal with { Carryover = carried };
                    break;
                default:
                    events.Add((index, Parse(row, tick) ?? throw NoEvent(row)));
                    break;
            }
        }

        return journal with
        {
            Events = ByTick(events),
        };
    }

    /// <summary>How far the system clock was set just before the first tick. Only that tick's rows are read.</summary>
    public static double ClockStepAtStartS(string path) =>
        StoredRow
            .ReadAll(path)
            .TakeWhile(row => row["tick"] == "0")
            .Where(row => row["event"] == ClockStepEvent)
            .Sum(row => row.Number("value"));

    /// <summary>An event's name and value, and for a position the numbers of the remaining columns.</summary>
    public static (string Name, string Value, double?[] Numbers) Describe(LiveEvent happened) =>
        happened switch
        {
            PositionReceived position => ("position", position.Name ?? "", NumbersOf(position)),
            PeriodChanged change => ("period", $"{change.Period}", []),
            CsiPeriodChanged change => ("csi-period", $"{change.Period}", []),
            SolverChanged change => ("solver", SettingNode.Spell(change.Solver), []),
            PaceChanged change => ("speed", SettingNode.Spell(change.Speed), []),
            BudgetChanged change => ("budget", $"{change.Budget}", []),
            OptimiseNow => ("optimise", "", []),
            ClockStepped step => (ClockStepEvent, SettingNode.Spell(step.StepS), []),
            ClockParted parted => ("clock", SettingNode.Spell(parted.AheadS), []),
            StallBegan stall => (stall.IsClockLeap ? "stall-leap" : "stall", SettingNode.Spell(stall.LengthS), []),
            HeardInStall heard => (heard.HasLanded ? "stale-landed" : "stale-airborne", $"{heard.Uav}", []),
            StallEnded => ("stall-end", "", []),
            UavReplaced replaced => ("replaced", $"{replaced.Uav}", []),
            _ => ("ready", "", []),
        };

    /// <summary>Whether a measured solve finished on a later tick.</summary>
    public bool HasReadyAfter(double timeS, TimeSpan tick) =>
        Events.Any(events => (events.Key * tick).TotalSeconds > timeS && events.OfType<DecisionReady>().Any());

    /// <summary>For a study of the recorded flight under other policies.</summary>
    public Journal PositionsOnly() =>
        this with
        {
            Events = ByTick(Events.SelectMany(tick => tick.OfType<FeedEvent>(), (tick, fed) => (tick.Key, (LiveEvent)fed))),
        };

    private static ILookup<long, LiveEvent> ByTick(IEnumerable<(long Tick, LiveEvent Event)> events) =>
        events.ToLookup(entry => entry.Tick, entry => entry.Event);

    private static BadInputException NoEvent(StoredRow row) =>
        row.Refuse($"{Wording.Quote(row["event"])} with the value {Wording.Quote(row["value"])} is no event");

    private static double?[] NumbersOf(PositionReceived position)
    {
        (PositionReport at, GeoPoint? place) = (position.Report, position.Place);
        double?[] motion = [at.HeightM, at.EastMps, at.NorthMps, at.UpMps];
        return [at.System, at.BootMs, place?.Latitude, place?.Longitude, .. motion, position.LocalM?.X, position.LocalM?.Y];
    }

    private static PositionReceived ParsePosition(StoredRow row)
    {
        const double ReachM = LocalFrame.ReachM;
        bool isLocal = row.Has("x_m");
        var report = new PositionReport(
            (int)row.Number("system", 0, 255),
            (uint)row.Number("boot_ms", 0, uint.MaxValue),
            isLocal ? default : new GeoPoint(row.Number("lat", -90, 90), row.Number("lon", -180, 180)),
            row.Number("height_m", -1e7, 1e7),
            row.Number("east_mps", -1e3, 1e3),
            row.Number("north_mps", -1e3, 1e3),
            row.Number("up_mps", -1e3, 1e3)
        );
        return new PositionReceived(report)
        {
            Name = row.Has("value") ? row["value"] : null,
            LocalM = isLocal ? (row.Number("x_m", -ReachM, ReachM), row.Number("y_m", -ReachM, ReachM)) : null,
        };
    }

    private static LiveEvent? Parse(StoredRow row, TimeSpan tick) =>
        row["event"] switch
        {
            "position" => ParsePosition(row),
            ClockStepEvent => new ClockStepped(row.Number("value", -1e10, 1e10)),
            "clock" => new ClockParted(row.Number("value", -1e12, 1e12)),
            "stall" => new StallBegan(row.Number("value", 0, 1e12)),
            "stall-leap" => new StallBegan(row.Number("value", 0, 1e12)) { IsClockLeap = true },
            "stale-landed" => new HeardInStall((int)row.Number("value", 0, 255), HasLanded: true),
            "stale-airborne" => new HeardInStall((int)row.Number("value", 0, 255), HasLanded: false),
            "stall-end" => new StallEnded(),
            "replaced" => new UavReplaced((int)row.Number("value", 0, 255)),
            "period" when Period.Parse(row["value"]) is Period period && !(period.Length < tick) => new PeriodChanged(period),
            "csi-period" when Period.Parse(row["value"]) is Period period => new CsiPeriodChanged(period),
            "solver" when Enum.TryParse(row["value"], ignoreCase: true, out SolverKind solver) && Enum.IsDefined(solver) =>
                new SolverChanged(solver),
            "speed" => new PaceChanged(row.Number("value", 0, 1e9)),
            "budget" when Share.Parse(row["value"]) is Share budget => new BudgetChanged(budget),
            "optimise" => new OptimiseNow(),
            "ready" => new DecisionReady(),
            _ => null,
        };
}
