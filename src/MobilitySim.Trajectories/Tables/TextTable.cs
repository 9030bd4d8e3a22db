using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Finds the separator and the header of a table in a text file.</summary>
internal sealed class TextTable(InputFile file, TableOptions options, Subject subject, string[] lines)
{
    private readonly Dictionary<char, Row[]> _rows = [];

    public static Table Open(InputFile file, TableOptions options, Subject subject)
    {
        string head = file.HeadText(options.Encoding);
        var text = new TextTable(file, options, subject, FirstLines(head));

        // Prose has spaces too, so they come last.
        Table? table = text.WithHeader(DelimitedText.Separators) ?? text.WithHeader([DelimitedText.Spaces]);
        if (table is null && head.Contains('\0', StringComparison.Ordinal))
        {
            string start = Convert.ToHexString(file.Head.Span[..Math.Min(8, file.Head.Length)]);
            throw file.Refuse($"is in no format that can be read: it is binary, and begins {start}; {subject.ExportAdvice}");
        }

        return table?.WithUnitsRow() ?? text.WithoutHeader();
    }

    /// <summary>Whether its first line is a header that names coordinates.</summary>
    public static bool HasHeader(InputFile file, TableOptions options, Subject subject) =>
        new TextTable(file, options, subject, FirstLines(file.HeadText(options.Encoding))[..1]).WithHeader(
            DelimitedText.Separators
        )
            is { Header: Header header }
        && !header.Row.IsComment
        && !header.Row.Cells.Any(Cell.IsNumber);

    private static string[] FirstLines(string head) =>
        [.. head.ReplaceLineEndings("\n").Split('\n').Take(HeaderSearch.MostTitleRows)];

    private Row[] Rows(char separator)
    {
        if (!_rows.TryGetValue(separator, out Row[]? rows))
        {
            rows = [.. lines.Select((line, index) => new Row(index + 1, DelimitedText.Split(line, separator)))];
            _rows[separator] = rows;
        }

        return rows;
    }

    /// <summary>The widest of the next few rows, because a line break within a cell makes a line short.</summary>
    private Row? Below(int line, char separator) =>
        Rows(separator)
            .Skip(line)
            .Where(row => !row.IsBlank && !row.IsComment)
            .Take(3)
            .Cast<Row?>()
            .MaxBy(row => row?.Cells.Length);

    /// <summary>With spaces for separators, one word too many would shift every column.</summary>
    private bool FitsSpacedRows(Row spaced)
    {
        Row[] next = [.. Rows(DelimitedText.Spaces).Skip(spaced.Line).Where(row => !row.IsBlank && !row.IsComment).Take(1)];
        return next.All(row => row.Cells.Length == spaced.Cells.Length && (row.NumberCount > 0 || row.Cells.Any(Unit.IsKnown)));
    }

    private Table? WithHeader(char[] separators)
    {
        Dictionary<Header, char> separatorOf = [];
        List<Header> candidates = [];
        for (int index = 0; index < lines.Length; index++)
        {
            foreach (char separator in separators.Where(separator => Rows(separator)[index].Cells.Length > 1))
            {
                Row row = Rows(separator)[index];
                bool isProse = separator == DelimitedText.Spaces && !FitsSpacedRows(row);
                if (!isProse && (row.NumberCount < row.Cells.Length || row.IsCounting))
                {
                    candidates.Add(new Header(row, options, subject));
                    separatorOf[candidates[^1]] = separator;
                }
            }
        }

        int? WidthBelow(Header header) => Below(header.Row.Line, separatorOf[header])?.Cells.Length;
        if (HeaderSearch.Find(candidates, WidthBelow) is not Header found)
        {
            return null;
        }

        // NumPy puts spaces between the numbers, whatever stands between the words of the header.
        bool hasSpacesBelow =
            WidthBelow(found) == 1 && Below(found.Row.Line, DelimitedText.Spaces)?.Cells.Length == found.Titles.Length;
        return Make(found, hasSpacesBelow ? DelimitedText.Spaces : separatorOf[found], found.Row.Line + 1);
    }

    private Table WithoutHeader()
    {
        char[] separators = [.. DelimitedText.Separators, DelimitedText.Spaces];
        var firstRows = separators
            .Select(separator => (Separator: separator, Row: Array.Find(Rows(separator), row => row.IsNumbers)))
            .Where(first => first.Row.Line > 0)
            .OrderBy(first => (first.Row.Line, -first.Row.NumberCount))
            .ToList();
        if (firstRows is not [(char separator, Row data), ..])
        {
            (char between, Row widest) = DelimitedText
                .Separators.SelectMany(Rows, (mark, row) => (Mark: mark, Row: row))
                .OrderBy(entry => entry.Row.Line)
                .MaxBy(entry => entry.Row.IsBlank ? 0 : entry.Row.Cells.Length);
            throw widest.IsBlank ? file.Refuse("is empty")
            : BeginsTable(widest, between) ? Unknown(widest)
            : NoTable();
        }

        Row above = Rows(separator).Take(data.Line - 1).LastOrDefault(row => !row.IsBlank, new Row(0, []));
        Header header = HeaderSearch.Missing(data, options, subject);
        if (!above.IsComment && above.Cells.Length == data.Cells.Length && header.Export is null)
        {
            throw BeginsTable(above, separator) ? Unknown(above) : NoTable();
        }

        if (Coordinates.AreNamedBy(header, loosely: false))
        {
            return Make(header, separator, data.Line);
        }

        throw BeginsTable(data, separator) ? file.Refuse(data.Line, HeaderSearch.NoHeader(header)) : NoTable();
    }

    /// <summary>Whether most rows from this one on are about as wide. Otherwise no flag could make the text a table.</summary>
    private bool BeginsTable(Row first, char separator)
    {
        Row[] rows = [.. Rows(separator).Skip(first.Line - 1).Where(row => !row.IsBlank && !row.IsComment)];
        int alikeCount = rows.Count(row => 4 * Math.Abs(row.Cells.Length - first.Cells.Length) <= first.Cells.Length);
        bool followsProse = rows.Length == 1 && Rows(separator).Take(first.Line - 1).Count(row => !row.IsBlank) > 1;
        return first.Cells.Length > 1 && 3 * alikeCount >= 2 * rows.Length && !followsProse;
    }

    private BadInputException NoTable()
    {
        string start = Wording.Quote(lines.First(line => !string.IsNullOrWhiteSpace(line)).Trim());
        return file.Refuse(
            $"is in no format that can be read: it is text but no table, and begins {start}; {subject.ExportAdvice}"
        );
    }

    private BadInputException Unknown(Row titles) =>
        file.Refuse(titles.Line, HeaderSearch.NoCoordinates(new Header(titles, options, subject)));

    private Table Make(Header header, char separator, int firstLine)
    {
        void Source(Action<IEnumerable<Row>> read) =>
            file.ReadText(
                text =>
                {
                    read(DelimitedText.Rows(file, text, separator, firstLine));
                    return true;
                },
                options.Encoding
            );

        string format = separator switch
        {
            '\t' => "tsv",
            DelimitedText.Spaces => "text",
            _ => "csv",
        };
        return new Table(file, format, header, Source) { Separator = separator };
    }
}
