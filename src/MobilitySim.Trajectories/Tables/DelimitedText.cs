using System.Text.RegularExpressions;
using MobilitySim.Input;
using nietras.SeparatedValues;

namespace MobilitySim.Trajectories.Tables;

/// <summary>The rows of CSV and its kin.</summary>
internal static partial class DelimitedText
{
    /// <summary>Stands for any run of spaces and tabs.</summary>
    public const char Spaces = ' ';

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

            if (separator != Spaces || !reader.Current.Span.TrimStart().StartsWith('#'))
            {
                yield return new Row(line, Cells(reader.Current, separator));
            }
        }
    }

    public static string[] Split(string line, char separator)
    {
        if (separator == Spaces)
        {
            // A comment's mark stays with the first title.
            return line.TrimStart() is ['#' or '%', .. string rest] ? Words("#" + rest.TrimStart()) : Words(line);
        }

        if (!line.Contains(separator, StringComparison.Ordinal))
        {
            return [Unquoted(line)];
        }

        using SepReader reader = Options(separator).FromText(line);
        return reader.MoveNext() ? Cells(reader.Current, separator) : [];
    }

    /// <summary>Two stray quotes on different lines make one long cell of all the rows between them.</summary>
    private static bool HidesRows(SepReader.Row row, char separator) =>
        row.LineNumberToExcl - row.LineNumberFrom > 1 && row.Span.Count(separator) >= 2 * (row.ColCount - 1);

    private static SepReaderOptions Options(char separator) =>
        new Sep(separator == Spaces ? '|' : separator).Reader(options =>
            options with
            {
                HasHeader = false,
                DisableColCountCheck = true,
            }
        );

    private static string[] Cells(SepReader.Row row, char separator)
    {
        if (separator == Spaces)
        {
            return Words(row.Span.ToString());
        }

        var cells = new string[row.ColCount];
        for (int index = 0; index < cells.Length; index++)
        {
            cells[index] = Unquoted(row[index].Span);
        }

        return cells;
    }

    private static string[] Words(string line) =>
        line.AsSpan().ContainsAny("\"([:\u001A")
            ? [.. Word().Matches(line).Select(word => Unquoted(word.ValueSpan))]
            : PlainText.Words(line);

    private static string Unquoted(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> cell = text.Trim().Trim("\uFEFF\u200B\u001A");
        return cell is ['"', .. var quoted, '"']
            ? quoted.Trim().ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
            : cell.ToString();
    }

    // A date keeps its time of day, and a title its unit in brackets.
    [GeneratedRegex(@"""[^""]*""|\d{4}[-/]\d\d[-/]\d\d \d\d:\S+|\S+(\s[(\[][^\s)\]]{1,12}[)\]])?")]
    private static partial Regex Word();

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
