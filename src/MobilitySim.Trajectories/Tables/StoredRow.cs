using System.Globalization;
using System.Text;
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
        (long tailStart, byte[] tail) = TailOf(stream);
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

    /// <summary>The first cell of the last whole row; null if there is none.</summary>
    public static double? LastLeadingNumber(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        string[] lines = Encoding.UTF8.GetString(TailOf(stream).Bytes).Split('\n');
        return lines[..^1]
            .Select(line =>
                double.TryParse(line.Split(',')[0], CultureInfo.InvariantCulture, out double number) ? number : (double?)null
            )
            .LastOrDefault(number => number is not null);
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

    private static (long Start, byte[] Bytes) TailOf(FileStream stream)
    {
        var tail = new byte[(int)Math.Min(stream.Length, 1 << 16)];
        long start = stream.Length - tail.Length;
        RandomAccess.Read(stream.SafeFileHandle, tail, start);
        return (start, tail);
    }
}
