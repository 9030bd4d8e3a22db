using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Latitude and longitude in one column.</summary>
internal sealed class PairCoordinates(Table table, Placement placement) : Coordinates(table, placement)
{
    private readonly Column _column = placement.First;
    private bool _assumedOrder;

    public override Column[] Columns => field ??= [_column];

    public override IEnumerable<string> Assumptions =>
        _assumedOrder
            ?
            [
                $"{Wording.Quote(_column.Title)} is taken as latitude first "
                    + $"(change with {Table.Subject.UnitFlag} position=lonlat)",
            ]
            : [];

    public override (double East, double North)? Read(Row row, NumberReader numbers)
    {
        string cell = row[_column];
        if (Cell.IsMissing(cell))
        {
            return null;
        }

        string flag = Table.Subject.ColumnFlag;
        (double first, double second, bool isWellKnownText) = Cell.Pair(cell)
            ?? throw Table.Refuse(
                row,
                _column,
                $"{Wording.Quote(cell)} is not a latitude and a longitude; "
                    + $"if other columns hold the position, name them with {flag} lat=HEADER, {flag} x=HEADER and so on"
            );
        string order = _column.Unit ?? _column.Meaning ?? "";
        bool isLongitudeFirst = isWellKnownText || order is "lonlat" or "lnglat";
        _assumedOrder |= !isLongitudeFirst && !order.StartsWith("lat", StringComparison.Ordinal);
        (double latitude, double longitude) = isLongitudeFirst ? (second, first) : (first, second);
        if (Math.Abs(latitude) > 90)
        {
            string advice = $"if the longitude comes first, add {Table.Subject.UnitFlag} position=lonlat";
            throw Table.Refuse(row, _column, $"{Wording.Quote(cell)} has a latitude beyond 90°; {advice}");
        }

        return (Within(row, _column, longitude, 180), latitude);
    }
}
