using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Radio.Maps;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.DriveTests;

namespace MobilitySim.Studies.Mapping;

/// <summary>A scan in the map's frame, with its time and the modem's serving cell where those are known.</summary>
internal sealed record TimedScan(Scan Scan, double TimeS, int? ServingCell);

/// <summary>One log on the map's carrier. It has at least one scan.</summary>
internal sealed record SurveyLog(string Name, string Source, TimedScan[] Scans);

/// <summary>Logs that were read, brought onto one carrier, into one frame and under one numbering of the cells.</summary>
internal sealed class Campaign
{
    private readonly LocalFrame? _frame;
    private readonly Dictionary<string, int> _cellIds;

    /// <param name="fitted">With heights, as are the next.</param>
    /// <param name="checks">Those that only score the map.</param>
    /// <param name="carrier">Null for the commonest serving one.</param>
    public Campaign(DriveTest[] fitted, DriveTest[] checks, int? carrier)
    {
        DriveTest[] all = [.. fitted, .. checks];
        RefuseUnlike(all);
        Warnings = [.. all.SelectMany(log => log.Warnings.Select(warning => $"{log.Name}: {warning}."))];
        Carrier = CarrierChoice.Choose(fitted, checks, carrier, Warnings);
        all = SameRegion.Keep(Array.ConvertAll(all, log => log.OnCarrier(Carrier)), Warnings);
        Levels = all[0].Kind;
        _frame = all[0].IsGeographic
            ? LocalFrame.Around(all.Take(fitted.Length).SelectMany(log => log.Scans).Select(scan => scan.Fix.Geo))
            : null;

        // Numbers come in their own order, so that a cell keeps its station whatever the order of the rows.
        IEnumerable<string> names = all.SelectMany(log => log.Scans)
            .SelectMany(scan => scan.Readings)
            .Select(reading => reading.Cell);
        CellNames = [.. names.Distinct().OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal)];
        _cellIds = CellNames.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        SurveyLog[] logs = Array.ConvertAll(all, Localise);
        RefuseRepeats(logs);
        (Fitted, Checks) = (logs[..fitted.Length], logs[fitted.Length..]);
    }

    public SurveyLog[] Fitted { get; }

    public SurveyLog[] Checks { get; }

    /// <summary>By the numbers that the scans have.</summary>
    public string[] CellNames { get; }

    public GeoPoint? Origin => _frame?.Origin;

    public LevelKind Levels { get; }

    public int? Carrier { get; }

    public List<string> Warnings { get; }

    private static void RefuseUnlike(DriveTest[] logs)
    {
        static string Kind(DriveTest log) =>
            $"{(log.Kind == LevelKind.Rsrp ? "RSRP" : "gains")} at places in {(log.IsGeographic ? "degrees" : "metres")}";

        if (Array.Find(logs, log => Kind(log) != Kind(logs[0])) is DriveTest other)
        {
            throw new BadInputException(
                other.Name,
                $"has {Kind(other)}, and {logs[0].Name} has {Kind(logs[0])}; one map needs logs of one kind"
            );
        }
    }

    /// <summary>A copy of a fitted log, or of a part of it, would pass for held-out data, and make the map seem better than it is.</summary>
    private static void RefuseRepeats(SurveyLog[] logs)
    {
        Dictionary<(Position Place, CellLevel First), SurveyLog> owners = [];
        foreach (SurveyLog log in logs.Length > 1 ? logs : [])
        {
            var keys = log.Scans.Select(timed => (timed.Scan.Place, timed.Scan.Heard[0])).ToList();
            IEnumerable<KeyValuePair<SurveyLog, int>> shared = keys.Select(owners.GetValueOrDefault)
                .OfType<SurveyLog>()
                .CountBy(owner => owner);
            if (
                shared.FirstOrDefault(each => 2 * each.Value > Math.Min(log.Scans.Length, each.Key.Scans.Length)).Key
                is SurveyLog same
            )
            {
                throw new BadInputException(
                    log.Name,
                    $"has the same scans as {same.Name}; give each log once, to fit or to --check"
                );
            }

            keys.ForEach(key => owners.TryAdd(key, log));
        }
    }

    private SurveyLog Localise(DriveTest log) =>
        new(log.Name, log.Source, Array.ConvertAll(log.Scans, scan => Localise(scan, log.Scans[0].Fix.TimeS)));

    private TimedScan Localise(LoggedScan scan, double firstTimeS)
    {
        Fix fix = scan.Fix;
        (double x, double y) = _frame?.ToLocal(fix.Geo) ?? (fix.East, fix.North);
        CellLevel[] heard = Array.ConvertAll(scan.Readings, reading => new CellLevel(_cellIds[reading.Cell], reading.LevelDb));
        int serving = Array.FindIndex(scan.Readings, reading => reading.IsServing);
        return new TimedScan(
            new Scan(new Position(x, y, fix.AltitudeM), heard),
            fix.TimeS - firstTimeS,
            serving < 0 ? null : heard[serving].Cell
        );
    }
}
