using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>A table of places as people save them: its header is the first row that names a pair of coordinates.</summary>
internal sealed class Table
{
    private const int MostTitleRows = 100;

    private readonly Action<Action<Row>> _visitRowsFromHeader;

    private Table(InputFile file, TableOptions options, Header header, char? separator, Action<Action<Row>> visitRowsFromHeader)
    {
        File = file;
        Options = options;
        Header = header;
        Separator = separator;
        _visitRowsFromHeader = visitRowsFromHeader;
    }

    public InputFile File { get; }

    public TableOptions Options { get; }

    public Header Header { get; }

    /// <summary>Null in a workbook.</summary>
    public char? Separator { get; }

    public string Format =>
        Separator switch
        {
            null => "xlsx",
            '\t' => "tsv",
            _ => "csv",
        };

    public static Table Open(InputFile file, TableOptions options)
    {
        if (ZipPackage.IsZip(file))
        {
            return OpenWorkbook(file, options);
        }

        string head = file.HeadText(options.Encoding);
        string[] lines = [.. head.ReplaceLineEndings("\n").Split('\n').Take(MostTitleRows)];
        var candidates = lines.SelectMany(
            (line, index) =>
                DelimitedText.Separators.Select(separator =>
                    (Separator: separator, Header: new Header(new Row(index + 1, DelimitedText.Split(line, separator)), options))
                )
        );

        // A comment may mention the coordinates, but NumPy also writes its header as one.
        foreach (
            (char separator, Header header) in candidates.Where(candidate => !IsComment(candidate.Header.Row)).Concat(candidates)
        )
        {
            if (NamesCoordinates(header))
            {
                return new Table(file, options, header, separator, visit =>
                    file.ReadText(
                        text => Visit(DelimitedText.Rows(file, text, separator, header.Row.Line), visit),
                        options.Encoding
                    )
                );
            }
        }

        throw head.Contains('\0', StringComparison.Ordinal)
            ? file.Refuse(
                "is in no format that can be read: it is binary, and begins "
                    + Convert.ToHexString(file.Head.Span[..Math.Min(8, file.Head.Length)])
            )
            : NoCoordinates(file, candidates.Select(candidate => candidate.Header));
    }

    public Column? Find(Role role) => Header.Find(role, File);

    /// <summary>Visits the data rows: not blank ones, comments, or the header again where files were joined.</summary>
    public void ForEachRow(Action<Row> visit)
    {
        string[] titles = Header.Row.Cells;
        _visitRowsFromHeader(row =>
        {
            if (row.IsBlank || row.Cells.AsSpan().SequenceEqual(titles) || (IsComment(row) && row.Cells.Length != titles.Length))
            {
                return;
            }

            if (Separator is not null && Array.FindLastIndex(row.Cells, cell => cell.Length > 0) >= titles.Length)
            {
                throw File.Refuse(
                    row.Line,
                    $"has {row.Cells.Length} cells under {titles.Length} headers; a decimal comma or a comma in a name needs quotes"
                );
            }

            visit(row);
        });
    }

    public BadInputException Refuse(Row row, Column column, string cause) =>
        File.Refuse(row.Line, $"column {Wording.Quote(column.Title)}: {cause}");

    /// <summary>The first visible sheet that has such a header.</summary>
    private static Table OpenWorkbook(InputFile file, TableOptions options)
    {
        var workbook = new Workbook(file);
        var candidates = workbook
            .SheetNames()
            .SelectMany(sheet =>
                workbook.Rows(sheet).Take(MostTitleRows).Select(row => (Sheet: sheet, Header: new Header(row, options)))
            );
        return candidates.FirstOrDefault(candidate => NamesCoordinates(candidate.Header)) is ({ } name, { } header)
            ? new Table(file, options, header, separator: null, visit => Visit(workbook.Rows(name).Skip(header.Row.Line), visit))
            : throw NoCoordinates(file, candidates.Select(candidate => candidate.Header));
    }

    private static bool IsComment(Row row) => row.Cells is [['#', ..], ..];

    private static bool NamesCoordinates(Header header) =>
        (header.Has(Role.Latitude) && header.Has(Role.Longitude)) || (header.Has(Role.X) && header.Has(Role.Y));

    private static BadInputException NoCoordinates(InputFile file, IEnumerable<Header> rows)
    {
        Header? widest = rows.Where(header => !header.Row.IsBlank).MaxBy(header => header.Row.Cells.Length);
        return widest is null
            ? file.Refuse("is empty")
            : file.Refuse(
                widest.Row.Line,
                $"no header names both x_m and y_m, or both lat and lon; {widest.Listing()}. Name them with --column x=HEADER, --column lat=HEADER and so on"
            );
    }

    private static bool Visit(IEnumerable<Row> rows, Action<Row> visit)
    {
        foreach (Row row in rows)
        {
            visit(row);
        }

        return true;
    }
}
