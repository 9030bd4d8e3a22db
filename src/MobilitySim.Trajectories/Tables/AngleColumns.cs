using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>A latitude or longitude: one column, or degrees, minutes and seconds apart, and perhaps one for its side.</summary>
internal sealed record AngleColumns(Column Degrees, Column? Minutes, Column? Seconds, Column? Side)
{
    private const int RowsLookedAt = 20;

    public IEnumerable<Column> All => new[] { Degrees, Minutes, Seconds, Side }.OfType<Column>();

    public static (AngleColumns Latitude, AngleColumns Longitude) Of(Table table, Column latitude, Column longitude)
    {
        (AngleColumns north, AngleColumns east) = (
            WithParts(table, Role.Latitude, latitude),
            WithParts(table, Role.Longitude, longitude)
        );

        // A lone column of E and W may be where something faces.
        return
            (north.Side ?? north.SideByValues(table, Role.Latitude), east.Side ?? east.SideByValues(table, Role.Longitude))
                is (Column ns, Column ew)
            ? (north with { Side = ns }, east with { Side = ew })
            : (north, east);
    }

    /// <summary>Null unless there are columns such as lat_deg, lat_min and lat_sec, and the user names no other.</summary>
    public static AngleColumns? Split(Header header, Role role) =>
        !header.Options.Columns.ContainsKey(role.Name)
        && Part(header, role, "deg", "dg", "degrees", "d") is Column degrees
        && Part(header, role, "min", "mn", "minutes", "m") is Column minutes
        && Part(header, role, "sec", "sc", "seconds", "s") is Column seconds
            ? new AngleColumns(degrees, minutes, seconds, null)
            : null;

    /// <summary>In the column's own unit.</summary>
    public double Read(Table table, Row row, NumberReader numbers)
    {
        string cell = row[Degrees];

        // 7E1503 is 7° 15′ 3″ east, and no power of ten.
        bool isPackedEast =
            cell.IndexOf('E', StringComparison.Ordinal) is int side and > 0 && cell.AsSpan(side + 1) is [>= '0', _, _, _, ..];
        double value = (isPackedEast ? null : numbers.TryRead(row, Degrees))
            ?? Cell.Degrees(cell)
            ?? throw table.Refuse(row, Degrees, $"{Wording.Quote(cell)} is not a number");
        if (Minutes is not null && Seconds is not null)
        {
            double fraction = (numbers.Read(row, Minutes, 60) / 60) + (numbers.Read(row, Seconds, 60) / 3600);
            value += double.CopySign(fraction, value);
        }

        // Under a title that says south or west, a minus only says it again.
        if (Degrees.Factor < 0)
        {
            return Math.Abs(value);
        }

        return Side is not null && Cell.IsSouthOrWest(row[Side]) ? -Math.Abs(value) : value;
    }

    private static AngleColumns WithParts(Table table, Role role, Column degrees)
    {
        AngleColumns angle =
            Split(table.Header, role) is AngleColumns split && split.Degrees.Index == degrees.Index
                ? split
                : new AngleColumns(degrees, null, null, null);
        return angle with { Side = Part(table.Header, role, "ns", "ew", "dir", "direction", "hemisphere", "hem", "ref") };
    }

    /// <summary>The next column, or one titled like "N/S", if it holds nothing but sides.</summary>
    private Column? SideByValues(Table table, Role role)
    {
        (Header header, Column last) = (table.Header, Seconds ?? Degrees);
        string[] sides = role == Role.Latitude ? ["n", "s", "north", "south"] : ["e", "w", "east", "west"];
        bool IsTitled(int index) =>
            header.Titles[index].Name.StartsWith(sides[0] + sides[1], StringComparison.Ordinal)
            || header.Titles[index].Name == sides[2] + sides[3];
        Row[] rows = table.Read(all => all.Where(row => !Cell.IsMissing(row[last])).Take(RowsLookedAt).ToArray());
        bool HoldsSides(Column column) =>
            rows.Select(row => row[column]).Where(cell => !Cell.IsMissing(cell)).ToList() is [_, ..] cells
            && cells.TrueForAll(cell => sides.Contains(cell, StringComparer.OrdinalIgnoreCase));

        return Enumerable
            .Range(0, header.Titles.Length)
            .Where(index => index == last.Index + 1 || IsTitled(index))
            .Select(index => Column.Plain(index, header.Row.Cells[index]))
            .FirstOrDefault(HoldsSides);
    }

    private static Column? Part(Header header, Role role, params string[] names)
    {
        // "ref_lat" is another place, and "GPSLatitudeRef" a side.
        bool IsPart(Title title) =>
            title.Words is not ["ref", ..] && title.Words.Any(role.Headers.Contains) && title.Words.Any(names.Contains);
        int index = Array.FindIndex(header.Titles, IsPart);
        return index < 0 ? null : Column.Plain(index, header.Row.Cells[index]);
    }
}
