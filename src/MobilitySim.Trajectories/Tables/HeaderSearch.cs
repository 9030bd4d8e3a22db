namespace MobilitySim.Trajectories.Tables;

/// <summary>Finds the header among a table's first rows.</summary>
internal static class HeaderSearch
{
    public const int MostTitleRows = 100;

    /// <summary>The first row that names coordinates exactly, else loosely and above rows of its width.</summary>
    /// <param name="candidates">Each row that may be the header, in order.</param>
    /// <param name="widthBelow">How many cells the next rows have; null if there is none.</param>
    public static Header? Find(IReadOnlyList<Header> candidates, Func<Header, int?> widthBelow)
    {
        // A comment may mention the coordinates, but NumPy also writes its header as one.
        Header[] ordered = [.. candidates.Where(MayBeHeader).OrderBy(header => header.Row.IsComment)];
        bool HeadsRows(Header header) =>
            widthBelow(header) is not int width || (width > header.Titles.Length / 2 && width <= header.Titles.Length + 1);
        return Array.Find(ordered, header =>
            Coordinates.AreNamedBy(header, loosely: false) && (!header.Options.NumbersColumns || HeadsRows(header))
        )
            ?? Array.Find(ordered, header =>
                header.Titles.Length > 1 && !header.Row.IsNumbers && HeadsRows(header) && NamesCoordinates(header)
            );
    }

    public static bool NamesCoordinates(Header header) =>
        Coordinates.AreNamedBy(header, loosely: true) || ColumnGroups.Of(header).Length > 0;

    /// <summary>The header of a table that begins with this row of data: a known export's, else the columns' numbers.</summary>
    public static Header Missing(Row first, TableOptions options, Subject subject)
    {
        foreach (Export export in subject.Exports)
        {
            if (export.TitlesFor?.Invoke(first.Cells) is string[] titles)
            {
                return new Header(new Row(0, titles), options, subject, export: export);
            }
        }

        string[] numbers = [.. Enumerable.Range(1, first.Cells.Length).Select(number => $"{number}")];
        return new Header(new Row(0, numbers), options, subject);
    }

    public static string NoCoordinates(Header header)
    {
        string flag = header.Subject.ColumnFlag;
        return $"no header names both x_m and y_m, or both lat and lon; {header.Listing()}. "
            + $"Name them with {flag} x=HEADER, {flag} lat=HEADER and so on";
    }

    public static string NoHeader(Header numbers) =>
        $"has {numbers.Titles.Length} columns and no header; name them by number, as in {numbers.Subject.NumberingExample}";

    /// <summary>Every row has a second column, so numbers cannot find the header. pandas heads its columns 0, 1, 2.</summary>
    private static bool MayBeHeader(Header header) =>
        !header.Options.NumbersColumns || !header.Row.IsNumbers || header.Row.IsCounting;
}
