using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.DriveTests;

/// <summary>Reads the cells that one row of a drive test has heard.</summary>
internal sealed class RowReadings
{
    // What Android writes for a value that it does not have.
    private const double Unavailable = int.MaxValue;

    private const double SameLevelDb = 1;
    private const double SameCarrierRssiDb = 3;

    private static readonly string[] RadiosWithRsrp = ["4g", "5g", "lte", "nr"];
    private static readonly string[] Yes = ["true", "1", "yes", "y", "t", "wahr", "vrai", "serving"];

    private readonly Role _levels;
    private readonly CellColumns[] _sets;
    private readonly Column? _serving;
    private readonly NumberReader _numbers;

    // One string for each cell, however many rows name it.
    private readonly Dictionary<string, string> _names = [];
    private int _unmeasuredCount;
    private int _otherRadioCount;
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

    public int NeighbourCount => _sets.Length - 1;

    public IEnumerable<string> Warnings
    {
        get
        {
            (int Count, string Why)[] skipped =
            [
                (_unmeasuredCount, $"with no cell, or no level from {LevelRange}"),
                (_otherRadioCount, "of radios other than 4G and 5G, whose level is no RSRP"),
                (_cutCount, "of neighbours that seem to be on other carriers, which the log does not name"),
            ];
            return skipped
                .Where(kind => kind.Count > 0)
                .Select(kind => $"left out {Wording.Count(kind.Count, "reading")} {kind.Why}");
        }
    }

    private (double LeastDb, double MostDb) Limits => Kind == LevelKind.Rsrp ? (-156, -30) : (-250, -10);

    private string LevelRange =>
        _levels == SignalRoles.Loss
            ? $"{-Limits.MostDb} to {-Limits.LeastDb} dB"
            : $"{Limits.LeastDb} to {Limits.MostDb} {(Kind == LevelKind.Rsrp ? "dBm" : "dB")}";

    /// <summary>Nemo lists the neighbours of all carriers together, and names no carrier.</summary>
    private bool MixesCarriers =>
        _sets is [_, { Carrier: null } first, ..] && first.Level.Title.Contains("detected", StringComparison.OrdinalIgnoreCase);

    /// <summary>Loggers write all sorts of words for a value that they lack, and none has a digit.</summary>
    public static bool IsPlaceholder(string cell) => !cell.Any(char.IsDigit);

    /// <summary>The first is marked as serving, unless a column says otherwise.</summary>
    public List<CellReading> Read(Row row)
    {
        List<CellReading> readings = [];
        int? servingCarrier = CarrierIn(row, _sets[0]);
        if (Read(row, _sets[0], servingCarrier) is CellReading first)
        {
            readings.Add(
                first with
                {
                    IsServing = _serving is null || Yes.Contains(row[_serving], StringComparer.OrdinalIgnoreCase),
                }
            );
        }

        if (_sets.Length > 1)
        {
            IEnumerable<(CellReading Reading, CellColumns Set)> neighbours = Neighbours(row, servingCarrier);
            readings.AddRange(MixesCarriers ? OnServingCarrier(row, readings, [.. neighbours]) : Unlike(readings, neighbours));
        }

        return readings;
    }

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
        if (Cell.IsMissing(row[set.Level]))
        {
            return null;
        }

        if (!HasRsrp(row, set))
        {
            _otherRadioCount++;
            return null;
        }

        double? levelDb = (_levels == SignalRoles.Loss ? -1 : 1) * NumberIn(row, set.Level);
        if (levelDb >= Limits.LeastDb && levelDb <= Limits.MostDb && NameOf(row[set.Cell]) is string cell)
        {
            return new CellReading(cell, carrier, levelDb.Value, IsServing: false);
        }

        _unmeasuredCount++;
        return null;
    }

    /// <summary>A neighbour with no radio of its own has the serving cell's.</summary>
    private bool HasRsrp(Row row, CellColumns set)
    {
        string RadioIn(Column? column) => column is null || Cell.IsMissing(row[column]) ? "" : Title.Squeeze(row[column]);

        string radio = RadioIn(set.Technology) is [_, ..] own ? own : RadioIn(_sets[0].Technology);
        return radio.Length == 0 || RadiosWithRsrp.Any(start => radio.StartsWith(start, StringComparison.Ordinal));
    }

    private double? NumberIn(Row row, Column? column) =>
        column is null || IsPlaceholder(row[column]) ? null : _numbers.Read(row, column, largest: double.MaxValue);

    private int? CarrierIn(Row row, CellColumns set) =>
        NumberIn(row, set.Carrier) is double number and >= 0 and < Unavailable ? (int)number : null;

    /// <summary>A table with gaps often has its whole numbers saved as 409.0, which is the same cell as 409.</summary>
    private string? NameOf(string text)
    {
        if (_names.TryGetValue(text, out string? known))
        {
            return known;
        }

        double number = PlainText.NumberOrNaN(text);
        if (
            Cell.IsMissing(text)
            || number is < 0 or Unavailable
            || text.Equals("unavailable", StringComparison.OrdinalIgnoreCase)
        )
        {
            return null;
        }

        string[] parts = text.Split('.', ',');
        bool hasEmptyFraction = double.IsFinite(number) && parts is [_, string fraction] && fraction.All(digit => digit == '0');
        return _names[text] = Wording.Printable(hasEmptyFraction ? parts[0] : text);
    }
}
