using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Columns of latitude and longitude, in degrees or as the scaled integers of autopilots.</summary>
internal sealed class DegreeCoordinates : Coordinates
{
    private const double SmallestScaled = 1e5;

    private readonly Table _table;
    private readonly AngleColumns _latitude;
    private readonly AngleColumns _longitude;

    // Of columns with no unit. The first position decides it.
    private double? _scale;

    public DegreeCoordinates(Table table)
    {
        _table = table;
        _latitude = AngleColumns.Of(table, Role.Latitude, []);
        _longitude = AngleColumns.Of(table, Role.Longitude, _latitude.Degrees.Match.OtherWords);
        Columns = [.. _longitude.All, .. _latitude.All];
    }

    public override bool IsGeographic => true;

    public override Column[] Columns { get; }

    /// <summary>Whether the positions read so far were scaled integers that no unit announced.</summary>
    public bool IsScaled => _scale < 1;

    public override IEnumerable<string> Assumptions
    {
        get
        {
            string titles = $"{Wording.Quote(_latitude.Degrees.Title)} and {Wording.Quote(_longitude.Degrees.Title)}";
            if (_latitude.Degrees.Match.Closeness == Closeness.AfterUnknownWords)
            {
                yield return $"{titles} are taken as the position "
                    + $"(change with {_table.Subject.ColumnFlag} lat=HEADER and lon=HEADER)";
            }

            if (IsScaled && _table.Header.Export is null)
            {
                yield return $"{titles} are taken as counts of 1e-7 degrees";
            }
        }
    }

    public override (double East, double North)? Read(Row row, NumberReader numbers)
    {
        (Column east, Column north) = (_longitude.Degrees, _latitude.Degrees);
        if (Cell.IsMissing(row[east]) || Cell.IsMissing(row[north]))
        {
            return null;
        }

        double longitude = _longitude.Read(_table, row, numbers);
        double latitude = _latitude.Read(_table, row, numbers);

        // Loggers mark a missing fix with 0, −999 or 500 in both columns.
        if (latitude == longitude && (latitude == 0 || Math.Abs(latitude) is > 180 and < SmallestScaled))
        {
            return (0, 0);
        }

        _scale ??= east.Unit is null && north.Unit is null ? ScaleOf(row, latitude, longitude) : 1;
        return (
            Within(_table, row, east, longitude * east.Factor * _scale.Value, 180),
            Within(_table, row, north, latitude * north.Factor * _scale.Value, 90)
        );
    }

    private double ScaleOf(Row row, double latitude, double longitude)
    {
        bool areCounts =
            double.IsInteger(latitude) && double.IsInteger(longitude) && double.Hypot(latitude, longitude) >= SmallestScaled;
        if (!areCounts)
        {
            return 1;
        }

        bool couldBeMillionths = Math.Abs(latitude) <= 90e6 && Math.Abs(longitude) <= 180e6;
        string flag = _table.Subject.UnitFlag;
        return couldBeMillionths && _table.Header.Export is null
            ? throw _table.Refuse(
                row,
                _latitude.Degrees,
                $"{Wording.Quote(row[_latitude.Degrees])} could count 1e-6 or 1e-7 degrees; "
                    + $"say which with {flag} lat=e6 {flag} lon=e6, or e7"
            )
            : 1e-7;
    }
}
