using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Opens a table as people save it: as text or as a workbook.</summary>
internal static class TableFiles
{
    public static Table Open(InputFile file, TableOptions options, Subject subject) =>
        ZipPackage.IsZip(file) ? OpenWorkbook(file, options, subject) : TextTable.Open(file, options, subject);

    private static int Width(Row row) => row.Cells.Count(cell => cell.Length > 0);

    /// <summary>The first visible sheet with a header that names coordinates, else the first with no header.</summary>
    private static Table OpenWorkbook(InputFile file, TableOptions options, Subject subject)
    {
        var workbook = new Workbook(file);
        Table Below(string sheet, Header header) =>
            new(file, "xlsx", header, read => read(workbook.Rows(sheet).Skip(header.Row.Line)));

        List<(string Sheet, Row Row)> firstRows = [];
        foreach (string sheet in workbook.SheetNames())
        {
            Row[] rows = [.. workbook.Rows(sheet).Take(HeaderSearch.MostTitleRows).Where(row => !row.IsBlank)];
            if (HeaderSearch.Find(Array.ConvertAll(rows, row => new Header(row, options, subject)), _ => null) is Header header)
            {
                return Below(sheet, header).WithUnitsRow();
            }

            // Titles are narrower than the table, and a header may leave the column of row numbers blank.
            int width = rows.Select(Width).DefaultIfEmpty().Max();
            firstRows.AddRange(rows.Where(row => Width(row) >= width - 1).Take(1).Select(row => (sheet, row)));
        }

        if (firstRows is not [(string name, Row first), ..])
        {
            throw file.Refuse("is empty");
        }

        if (!first.IsNumbers)
        {
            throw file.Refuse(first.Line, HeaderSearch.NoCoordinates(new Header(first, options, subject)));
        }

        Header missing = HeaderSearch.Missing(first, options, subject);
        return HeaderSearch.NamesCoordinates(missing)
            ? Below(name, missing)
            : throw file.Refuse(first.Line, HeaderSearch.NoHeader(missing));
    }
}
