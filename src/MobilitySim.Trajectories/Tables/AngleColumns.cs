using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>A latitude or longitude: one column, or degrees, minutes and seconds apart, and perhaps one for its side.</summary>
internal sealed record AngleColumns(Column Degrees, Column? Minutes, Column? Seconds, Column? Side)
{
    public IEnumerable<Column> All => new[] { Degrees, Minutes, Seconds, Side }.OfType<Column>();

    public static AngleColumns Of(Table table, Role role, string[] context)
    {
        Header header = table.Header;
        return (header.Options.Columns.ContainsKey(role.Name) ? null : Split(header, role))
            ?? new AngleColumns(table.Require(role, context), null, null, SideOf(header, role));
    }

    /// <summary>Null unless there are columns such as lat_deg, lat_min and lat_sec.</summary>
    public static AngleColumns? Split(Header header, Role role) =>
        Part(header, role, "deg", "dg", "degrees", "d") is Column degrees
        && Part(header, role, "min", "mn", "minutes", "m") is Column minutes
        && Part(header, role, "sec", "sc", "seconds", "s") is Column seconds
            ? new AngleColumns(degrees, minutes, seconds, SideOf(header, role))
            : null;

    /// <summary>In the column's own unit.</summary>
    public double Read(Table table, Row row, NumberReader numbers)
    {
        string cell = row[Degrees];
        double value = numbers.TryRead(row, Degrees)
            ?? Cell.Degrees(cell)
            ?? throw table.Refuse(row, Degrees, $"{Wording.Quote(cell)} is not a number");
        if (Minutes is not null && Seconds is not null)
        {
            double fraction = (numbers.Read(row, Minutes, 60) / 60) + (numbers.Read(row, Seconds, 60) / 3600);
            value += double.CopySign(fraction, value);
        }

        return Side is not null && Cell.IsSouthOrWest(row[Side]) ? -Math.Abs(value) : value;
    }

    private static Column? SideOf(Header header, Role role) =>
        Part(header, role, "ns", "ew", "dir", "direction", "hemisphere", "ref");

    private static Column? Part(Header header, Role role, params string[] names)
    {
        // "ref_lat" is another place, and "GPSLatitudeRef" a side.
        bool IsPart(Title title) =>
            title.Words is not ["ref", ..] && title.Words.Any(role.Headers.Contains) && title.Words.Any(names.Contains);
        int index = Array.FindIndex(header.Titles, IsPart);
        return index < 0 ? null : Column.Plain(index, header.Row.Cells[index]);
    }
}
