using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Opens a table as people save it: as text or as a workbook.</summary>
internal static class TableFiles
{
    public static Table Open(InputFile file, TableOptions options, Subject subject)
    {
        if (!ZipPackage.IsZip(file))
        {
            ForeignFormats.Refuse(file, subject);
            return TextTable.Open(file, options, subject);
        }

        var package = new ZipPackage(file);
        ForeignFormats.Refuse(file, package, subject);
        return Workbook.IsOne(package)
            ? Sheets(file, options, subject)[0].Table
            : throw file.Refuse(
                $"is a zip file, but no workbook; it holds {Wording.List(package.Names.Select(Wording.Quote))}. "
                    + $"Unpack it, or {subject.ExportAdvice}"
            );
    }

    /// <summary>A workbook's visible sheets with a header that names coordinates, else the first with no header.</summary>
    public static List<(string Name, Table Table)> Sheets(InputFile file, TableOptions options, Subject subject)
    {
        Table Below(IEnumerable<Row> rows, Header header) => new(file, "xlsx", header, read => read(rows.Skip(header.Row.Line)));

        List<(string Name, Table Table)> tables = [];
        List<(string Name, IEnumerable<Row> Rows, Row First)> untitled = [];
        foreach ((string sheet, IEnumerable<Row> all) in new Workbook(file).Sheets())
        {
            Row[] rows = [.. all.Take(HeaderSearch.MostTitleRows).Where(row => !row.IsBlank)];
            if (HeaderSearch.Find(Array.ConvertAll(rows, row => new Header(row, options, subject)), _ => null) is Header header)
            {
                tables.Add((sheet, Below(all, header).WithUnitsRow()));
            }

            // Titles are narrower than the table, and a header may leave the column of row numbers blank.
            int width = rows.Select(Width).DefaultIfEmpty().Max();
            untitled.AddRange(rows.Where(row => Width(row) >= width - 1).Take(1).Select(row => (sheet, all, row)));
        }

        if (tables.Count > 0)
        {
            return tables;
        }

        if (untitled is not [(string name, IEnumerable<Row> data, Row first), ..])
        {
            throw file.Refuse("is empty");
        }

        if (!first.IsNumbers)
        {
            throw file.Refuse(first.Line, HeaderSearch.NoCoordinates(new Header(first, options, subject)));
        }

        Header missing = HeaderSearch.Missing(first, options, subject);
        return HeaderSearch.NamesCoordinates(missing)
            ? [(name, Below(data, missing))]
            : throw file.Refuse(first.Line, HeaderSearch.NoHeader(missing));
    }

    private static int Width(Row row) => row.Cells.Count(cell => cell.Length > 0);
}
