using System.Globalization;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>A row of a CSV file that this program wrote, by header.</summary>
internal readonly record struct StoredRow(InputFile File, Dictionary<string, int> Columns, Row Row)
{
    public string this[string header] =>
        Columns.TryGetValue(header, out int index) && index < Row.Cells.Length
            ? Row.Cells[index]
            : throw Refuse($"has no {header}");

    /// <summary>Leaves out a last row that has no line end, which a killed or running program has not finished.</summary>
    public static IEnumerable<StoredRow> ReadAll(string path)
    {
        InputFile file = InputFile.At(path);
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var tail = new byte[(int)Math.Min(stream.Length, 1 << 16)];
        long tailStart = stream.Length - tail.Length;
        RandomAccess.Read(stream.SafeFileHandle, tail, tailStart);
        using var text = new StreamReader(
            new BoundedStream(stream, tailStart + Array.LastIndexOf(tail, (byte)'\n') + 1, name: null)
        );
        Dictionary<string, int>? columns = null;
        foreach (Row row in DelimitedText.Rows(file, text, ',', firstLine: 1))
        {
            if (columns is not null)
            {
                yield return new StoredRow(file, columns, row);
            }

            columns ??= row.Cells.Index().DistinctBy(cell => cell.Item).ToDictionary(cell => cell.Item, cell => cell.Index);
        }
    }

    /// <summary>Whether the table has the column, and this row a value in it.</summary>
    public bool Has(string header) => Columns.ContainsKey(header) && this[header].Length > 0;

    public DateTime Utc(string header) =>
        UtcStamp.Parse(this[header]) ?? throw Refuse($"{header} {Wording.Quote(this[header])} is not like {UtcStamp.Example}");

    public double Number(string header, double least = double.NegativeInfinity, double most = double.PositiveInfinity) =>
        double.TryParse(
            this[header].Replace("inf", "Infinity", StringComparison.Ordinal),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double value
        )
        && value >= least
        && value <= most
            ? value
            : throw Refuse($"{header} {Wording.Quote(this[header])} is not a number in range");

    public TimeSpan Time(string header) =>
        TimeSpan.FromTicks((long)Math.Round(Number(header, 0, 1e11) * TimeSpan.TicksPerSecond));

    public BadInputException Refuse(string cause) => File.Refuse(Row.Line, cause);
}
