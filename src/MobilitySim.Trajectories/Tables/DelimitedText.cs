using MobilitySim.Input;
using nietras.SeparatedValues;

namespace MobilitySim.Trajectories.Tables;

/// <summary>The rows of CSV and its kin.</summary>
internal static class DelimitedText
{
    public static readonly char[] Separators = [',', ';', '\t', '|'];

    public static IEnumerable<Row> Rows(InputFile file, TextReader text, char separator, int firstLine)
    {
        // A title may hold a stray quote, so the lines above the header are not parsed at all.
        for (int line = 1; line < firstLine; line++)
        {
            text.ReadLine();
        }

        using SepReader reader = Guarded(file, firstLine, () => Options(separator).From(text));
        for (int line = firstLine; Guarded(file, line, reader.MoveNext); line = reader.Current.LineNumberToExcl + firstLine - 1)
        {
            if (reader.Current.Span.Count('"') % 2 == 1 || HidesRows(reader.Current, separator))
            {
                throw file.Refuse(line, "a quotation mark is never closed");
            }

            yield return new Row(line, Cells(reader.Current));
        }
    }

    public static string[] Split(string line, char separator)
    {
        using SepReader reader = Options(separator).FromText(line);
        return reader.MoveNext() ? Cells(reader.Current) : [];
    }

    /// <summary>Two stray quotes on different lines make one long cell of all the rows between them.</summary>
    private static bool HidesRows(SepReader.Row row, char separator) =>
        row.LineNumberToExcl - row.LineNumberFrom > 1 && row.Span.Count(separator) >= 2 * (row.ColCount - 1);

    private static SepReaderOptions Options(char separator) =>
        new Sep(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true });

    private static string[] Cells(SepReader.Row row)
    {
        var cells = new string[row.ColCount];
        for (int index = 0; index < cells.Length; index++)
        {
            ReadOnlySpan<char> cell = row[index].Span.Trim().Trim("\uFEFF\u200B\u001A");
            cells[index] = cell is ['"', .. var quoted, '"']
                ? quoted.Trim().ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
                : cell.ToString();
        }

        return cells;
    }

    private static T Guarded<T>(InputFile file, int line, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (NotSupportedException)
        {
            throw file.Refuse(line, "the row is too long; a quotation mark may never be closed");
        }
    }
}
