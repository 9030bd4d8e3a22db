using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.DriveTests;

/// <summary>Reads the cells that one row of a drive test has heard.</summary>
internal sealed class RowReadings
{
    /// <summary>A grid's gain at or under this, or of −∞, is no signal at all.</summary>
    public const double NoSignalDb = -170;

    private const double SameLevelDb = 1;
    private const double SameCarrierRssiDb = 3;

    private readonly Role _levels;
    private readonly CellColumns[] _sets;
    private readonly Column? _serving;
    private readonly NumberReader _numbers;

    // One string for each cell, however many rows name it.
    private readonly Dictionary<string, string?> _names = [];
    private int _unmeasuredCount;
    private int _otherRadioCount;
    private string _otherRadio = "";
    private int _cutCount;

    public RowReadings(Table table, IEnumerable<Column> otherNumbers)
    {
        (_levels, _sets) = CellColumns.Of(table);
        _serving = table.Find(SignalRoles.Serving);
        _numbers = new NumberReader(table, [.. otherNumbers, .. _sets.Select(set => set.Level)]);
    }

    public LevelKind Kind => _levels == SignalRoles.Level ? LevelKind.Rsrp : LevelKind.Gain;

    public NumberReader Numbers => _numbers;

    public IEnumerable<Column> Columns => _sets[0].All;

    public IReadOnlyList<CellColumns> Sets => _sets;

    public int NeighbourCount => _sets.Length - 1;

    public IEnumerable<string> Warnings
    {
        get
        {
            (int Count, string Why)[] skipped =
            [
                (_unmeasuredCount, $"with no cell, or no level from {LevelRange}"),
                (
                    _otherRadioCount,
                    $"of radios other than 4G and 5G, such as {Wording.Quote(_otherRadio)} (keep them with --column radio=none)"
                ),
                (_cutCount, "of neighbours that seem to be on other carriers, which the log does not name"),
            ];
            return skipped
                .Where(kind => kind.Count > 0)
                .Select(kind => $"left out {Wording.Count(kind.Count, "reading")} {kind.Why}");
        }
    }

    private (double LeastDb, double MostDb) Limits => Kind == LevelKind.Rsrp ? (-156, -30) : (NoSignalDb, -10);

    private string LevelRange =>
        _levels == SignalRoles.Loss
            ? $"{-Limits.MostDb} to {-Limits.LeastDb} dB"
            : $"{Limits.LeastDb} to {Limits.MostDb} {(Kind == LevelKind.Rsrp ? "dBm" : "dB")}";

    /// <summary>Nemo lists the neighbours of all carriers together, and names no carrier.</summary>
    private bool MixesCarriers =>
        _sets is [_, { Carrier: null } first, ..] && first.Level.Title.Contains("detected", StringComparison.OrdinalIgnoreCase);

    /// <summary>The first is marked as serving, unless a column says otherwise.</summary>
    public List<CellReading> Read(Row row)
    {
        List<CellReading> readings = [];
        int? servingCarrier = CarrierIn(row, _sets[0]);
        if (Read(row, _sets[0], servingCarrier) is CellReading first)
        {
            readings.Add(first with { IsServing = _serving is null || CellValues.IsYes(row[_serving]) });
        }

        if (_sets.Length > 1)
        {
            IEnumerable<(CellReading Reading, CellColumns Set)> neighbours = Neighbours(row, servingCarrier);
            readings.AddRange(MixesCarriers ? OnServingCarrier(row, readings, [.. neighbours]) : Unlike(readings, neighbours));
        }

        return readings;
    }

    private static int? CarrierIn(Row row, CellColumns set) => set.Carrier is null ? null : CellValues.Carrier(row[set.Carrier]);

    /// <summary>A modem often lists its serving cell among the neighbours too.</summary>
    private static CellReading[] Unlike(
        List<CellReading> serving,
        IEnumerable<(CellReading Reading, CellColumns Set)> neighbours
    ) => [.. neighbours.Select(neighbour => neighbour.Reading).ExceptBy(serving.Select(IdOf), IdOf)];

    private static (string, int?) IdOf(CellReading reading) => (reading.Cell, reading.Carrier);

    private IEnumerable<(CellReading, CellColumns)> Neighbours(Row row, int? servingCarrier)
    {
        foreach (CellColumns set in _sets.Skip(1))
        {
            if (Read(row, set, CarrierIn(row, set) ?? servingCarrier) is CellReading reading)
            {
                yield return (reading, set);
            }
        }
    }

    /// <summary>
    /// The list seems to run carrier by carrier, strongest first. So it is cut where a cell comes again, the level rises, or the
    /// carrier's total power is not the serving one's.
    /// </summary>
    private List<CellReading> OnServingCarrier(
        Row row,
        List<CellReading> known,
        List<(CellReading Reading, CellColumns Set)> listed
    )
    {
        List<CellReading> kept = [];
        if (known is not [CellReading serving])
        {
            _cutCount += listed.Count;
            return kept;
        }

        listed.RemoveAll(entry =>
            entry.Reading.Cell == serving.Cell && Math.Abs(entry.Reading.LevelDb - serving.LevelDb) <= SameLevelDb
        );
        double? servingRssiDb = NumberIn(row, _sets[0].Rssi);
        foreach ((CellReading reading, CellColumns set) in listed)
        {
            bool repeats = reading.Cell == serving.Cell || kept.Exists(earlier => earlier.Cell == reading.Cell);
            bool rises = kept is [.., CellReading before] && reading.LevelDb > before.LevelDb + SameLevelDb;
            bool hasOtherRssi = Math.Abs(NumberIn(row, set.Rssi) - servingRssiDb ?? 0) > SameCarrierRssiDb;
            if (repeats || rises || hasOtherRssi)
            {
                break;
            }

            kept.Add(reading);
        }

        _cutCount += listed.Count - kept.Count;
        return kept;
    }

    private CellReading? Read(Row row, CellColumns set, int? carrier)
    {
        // A ray tracer's zero gain is an infinite number of dB.
        bool isDead = Kind == LevelKind.Gain && CellValues.IsInfinite(row[set.Level]);
        if (Cell.IsMissing(row[set.Level]) && !isDead)
        {
            return null;
        }

        if (RadioIn(row, set) is string radio && !CellValues.HasRsrp(radio))
        {
            (_otherRadioCount, _otherRadio) = (_otherRadioCount + 1, radio);
            return null;
        }

        double? levelDb = isDead ? NoSignalDb : (_levels == SignalRoles.Loss ? -1 : 1) * NumberIn(row, set.Level);
        levelDb = Kind == LevelKind.Gain && levelDb < NoSignalDb ? NoSignalDb : levelDb;
        if (levelDb >= Limits.LeastDb && levelDb <= Limits.MostDb && NameOf(row[set.Cell]) is string cell)
        {
            return new CellReading(cell, carrier, levelDb.Value, IsServing: false);
        }

        _unmeasuredCount++;
        return null;
    }

    /// <summary>A neighbour with no radio of its own has the serving cell's.</summary>
    private string? RadioIn(Row row, CellColumns set)
    {
        string? In(Column? column) => column is null || Cell.IsMissing(row[column]) ? null : row[column];

        return In(set.Technology) ?? In(_sets[0].Technology);
    }

    private double? NumberIn(Row row, Column? column) =>
        column is null || CellValues.IsPlaceholder(row[column]) ? null : _numbers.Read(row, column, largest: double.MaxValue);

    private string? NameOf(string text) =>
        _names.TryGetValue(text, out string? known) ? known : _names[text] = CellValues.Name(text);
}
