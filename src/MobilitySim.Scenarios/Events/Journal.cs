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
    public const int FormatVersion = 2;
    public const string VersionEvent = "format-version",
        ReachedEvent = "reached";

    public static string[] Headers { get; } =
    ["tick", "event", "value", "system", "boot_ms", "lat", "lon", "height_m", "east_mps", "north_mps", "up_mps"];

    public GeoPoint? FirstPlace => Events.SelectMany(tick => tick).OfType<PositionReceived>().FirstOrDefault()?.Report.Place;

    public static Journal Read(string path, TimeSpan tick)
    {
        List<(long Tick, LiveEvent Event)> events = [];
        long tickCount = 0;
        foreach (StoredRow row in StoredRow.ReadAll(path))
        {
            long index = (long)row.Number("tick", 0, Limits.MostTicks);
            if (row["event"] == ReachedEvent)
            {
                tickCount = index + 1;
            }
            else if (row["event"] != VersionEvent)
            {
                events.Add(
                    (
                        index,
                        Parse(row, tick)
                            ?? throw row.Refuse(
                                $"{Wording.Quote(row["event"])} with the value {Wording.Quote(row["value"])} is no event"
                            )
                    )
                );
            }
            else if (row.Number("value") > FormatVersion)
            {
                throw row.Refuse(Wording.TooNew(row.Number("value"), FormatVersion));
            }
        }

        return new Journal(events.ToLookup(entry => entry.Tick, entry => entry.Event), tickCount);
    }

    /// <summary>An event's name and value, and for a position the numbers of the remaining columns.</summary>
    public static (string Name, string Value, double[] Numbers) Describe(LiveEvent happened) =>
        happened switch
        {
            PositionReceived { Report: var at } => (
                "position",
                "",
                [at.System, at.BootMs, at.Place.Latitude, at.Place.Longitude, at.HeightM, at.EastMps, at.NorthMps, at.UpMps]
            ),
            PeriodChanged change => ("period", $"{change.Period}", []),
            SolverChanged change => ("solver", SettingNode.Spell(change.Solver), []),
            PaceChanged change => ("speed", SettingNode.Spell(change.Speed), []),
            BudgetChanged change => ("budget", $"{change.Budget}", []),
            OptimiseNow => ("optimise", "", []),
            _ => ("ready", "", []),
        };

    /// <summary>For a study of the recorded flight under other policies.</summary>
    public Journal PositionsOnly() =>
        this with
        {
            Events = Events
                .SelectMany(tick => tick.OfType<PositionReceived>(), (tick, position) => (tick.Key, position))
                .ToLookup(entry => entry.Key, entry => (LiveEvent)entry.position),
        };

    private static LiveEvent? Parse(StoredRow row, TimeSpan tick) =>
        row["event"] switch
        {
            "position" => new PositionReceived(
                new PositionReport(
                    (int)row.Number("system", 0, 255),
                    (uint)row.Number("boot_ms", 0, uint.MaxValue),
                    new GeoPoint(row.Number("lat", -90, 90), row.Number("lon", -180, 180)),
                    row.Number("height_m", -1e7, 1e7),
                    row.Number("east_mps", -1e3, 1e3),
                    row.Number("north_mps", -1e3, 1e3),
                    row.Number("up_mps", -1e3, 1e3)
                )
            ),
            "period" when Period.Parse(row["value"]) is Period period && !(period.Length < tick) => new PeriodChanged(period),
            "solver" when Enum.TryParse(row["value"], ignoreCase: true, out SolverKind solver) && Enum.IsDefined(solver) =>
                new SolverChanged(solver),
            "speed" => new PaceChanged(row.Number("value", 0, 1e9)),
            "budget" when Share.Parse(row["value"]) is Share budget => new BudgetChanged(budget),
            "optimise" => new OptimiseNow(),
            "ready" => new DecisionReady(),
            _ => null,
        };
}
