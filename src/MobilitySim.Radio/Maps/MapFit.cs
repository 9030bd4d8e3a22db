namespace MobilitySim.Radio.Maps;

/// <summary>A cell that a map models.</summary>
/// <param name="Id">What the scans call it.</param>
/// <param name="ScanCount">How many heard it.</param>
/// <param name="MeanDb">Its mean level in those.</param>
/// <param name="Centre">Their mean place, weighted by its power. That is where it is heard, and not where its mast stands.</param>
internal sealed record FittedCell(int Id, int ScanCount, double MeanDb, Position Centre);

/// <summary>A map fitted to some scans. Its cells are numbered as in <see cref="Cells"/>.</summary>
internal sealed class MapFit
{
    public const int FewestScans = 20;
    private const double LeastShareOfScans = 0.01;
    private const double UnheardUnderStrongestDb = 6;
    private const double BoxSideM = 20;
    private const double BoxHeightM = 5;

    // A stored map has centimetres and hundredths of a dB, and must be the very map that was checked.
    private const int Digits = 2;

    private readonly Dictionary<int, int> _cellsById;

    private MapFit(IReadOnlyList<Scan[]> logs, FittedCell[] cells)
    {
        Cells = cells;
        _cellsById = cells.Index().ToDictionary(cell => cell.Item.Id, cell => cell.Index);
        Map = new RadioMap([.. logs.SelectMany(log => log.GroupBy(BoxOf).Select(box => Average([.. box])))], cells.Length);
    }

    public FittedCell[] Cells { get; }

    public RadioMap Map { get; }

    /// <summary>Null if no cell is heard often enough.</summary>
    /// <param name="logs">Each is averaged apart, so that a long hover in one does not outweigh another.</param>
    /// <param name="mostCells">Beyond this, the rarest are left out.</param>
    public static MapFit? Of(IReadOnlyList<Scan[]> logs, int mostCells)
    {
        double fewest = Math.Max(FewestScans, LeastShareOfScans * logs.Sum(log => log.Length));
        FittedCell[] cells =
        [
            .. HeardCells(logs.SelectMany(log => log))
                .Where(cell => cell.ScanCount >= fewest)
                .OrderByDescending(cell => cell.ScanCount)
                .Take(mostCells)
                .OrderBy(cell => cell.Id),
        ];
        return cells.Length == 0 ? null : new MapFit(logs, cells);
    }

    /// <summary>A scan's readings of the cells that are modelled, by the map's numbers.</summary>
    public CellLevel[] Modelled(Scan scan) =>
        [
            .. scan
                .Heard.Where(heard => _cellsById.ContainsKey(heard.Cell))
                .Select(heard => heard with { Cell = _cellsById[heard.Cell] }),
        ];

    private static IEnumerable<FittedCell> HeardCells(IEnumerable<Scan> scans)
    {
        Dictionary<int, (int Count, double SumDb, double Power, double East, double North)> sums = [];
        foreach (Scan scan in scans)
        {
            foreach (CellLevel heard in scan.Heard)
            {
                (int count, double sumDb, double total, double east, double north) = sums.GetValueOrDefault(heard.Cell);
                double power = Decibels.ToLinear(heard.LevelDb);
                sums[heard.Cell] = (
                    count + 1,
                    sumDb + heard.LevelDb,
                    total + power,
                    east + (power * scan.Place.X),
                    north + (power * scan.Place.Y)
                );
            }
        }

        return sums.Select(cell => new FittedCell(
            cell.Key,
            cell.Value.Count,
            cell.Value.SumDb / cell.Value.Count,
            new Position(Rounded(cell.Value.East / cell.Value.Power), Rounded(cell.Value.North / cell.Value.Power), 0)
        ));
    }

    private static (double, double, double) BoxOf(Scan scan) =>
        (Math.Floor(scan.Place.X / BoxSideM), Math.Floor(scan.Place.Y / BoxSideM), Math.Round(scan.Place.Z / BoxHeightM));

    /// <summary>A modem lists only the strongest cells, so one that a scan lacks is weak. Left out instead, rare cells would win the map.</summary>
    private static double UnheardDb(Scan scan) =>
        Math.Min(scan.Heard.Min(heard => heard.LevelDb), scan.Heard.Max(heard => heard.LevelDb) - UnheardUnderStrongestDb);

    private static double Rounded(double value) => Math.Round(value, Digits) + 0.0;

    private MapPoint Average(Scan[] box)
    {
        double meanUnheardDb = 0;
        Dictionary<int, double> meanExcessesDb = [];
        foreach (Scan scan in box)
        {
            double unheardDb = UnheardDb(scan);
            meanUnheardDb += unheardDb / box.Length;
            foreach (CellLevel heard in Modelled(scan))
            {
                meanExcessesDb[heard.Cell] =
                    meanExcessesDb.GetValueOrDefault(heard.Cell) + ((heard.LevelDb - unheardDb) / box.Length);
            }
        }

        double Mean(Func<Position, double> axis) => Rounded(box.Average(scan => axis(scan.Place)));
        return new MapPoint(
            new Position(Mean(place => place.X), Mean(place => place.Y), Mean(place => place.Z)),
            Rounded(meanUnheardDb),
            [.. meanExcessesDb.Select(cell => new CellLevel(cell.Key, Rounded(meanUnheardDb + cell.Value)))]
        );
    }
}
