using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Columns of latitude and longitude, in degrees or as the scaled integers of autopilots.</summary>
internal sealed class DegreeCoordinates : Coordinates
{
    private const double SmallestScaled = 1e5;

    private readonly AngleColumns _latitude;
    private readonly AngleColumns _longitude;
    private readonly bool _isRescaled;

    // Of columns with no unit. The first position decides it.
    private double? _scale;
    private bool _hasMinutes;

    public DegreeCoordinates(Table table, Placement placement, Column latitude, Column longitude)
        : base(table, placement)
    {
        (_latitude, _longitude) = AngleColumns.Of(table, latitude, longitude);
        _isRescaled = placement.IsRescaled;
        Columns = [.. _longitude.All, .. _latitude.All];
    }

    public override Column[] Columns { get; }

    /// <summary>Whether the positions read so far were scaled integers that no unit announced.</summary>
    public bool IsScaled => _scale < 1;

    public override IEnumerable<string> Assumptions
    {
        get
        {
            string titles = $"{Wording.Quote(_latitude.Degrees.Title)} and {Wording.Quote(_longitude.Degrees.Title)}";
            string flag = Table.Subject.UnitFlag;
            string? counted =
                IsScaled && Table.Header.Export is null ? "counts of 1e-7 degrees"
                : _hasMinutes && _latitude.Degrees.Unit is null ? "degrees and minutes, ddmm.mmm, as in NMEA"
                : _isRescaled
                    ? $"radians, since as degrees they would give a tiny patch of sea (change with {flag} lat=deg {flag} lon=deg)"
                : null;
            return counted is null ? base.Assumptions : base.Assumptions.Append($"{titles} are taken as {counted}");
        }
    }

    public override (double East, double North)? Read(Row row, NumberReader numbers)
    {
        (Column east, Column north) = (_longitude.Degrees, _latitude.Degrees);
        if (Cell.IsMissing(row[east]) || Cell.IsMissing(row[north]))
        {
            return null;
        }

        double longitude = _longitude.Read(Table, row, numbers);
        double latitude = _latitude.Read(Table, row, numbers);

        // Loggers mark a missing fix with 0, −999 or 500 in both columns.
        if (latitude == longitude && (latitude == 0 || Math.Abs(latitude) is > 180 and < SmallestScaled))
        {
            return (0, 0);
        }

        if (_scale is null)
        {
            bool isBare = east.Unit is null && north.Unit is null;
            _scale = isBare ? ScaleOf(row, latitude, longitude) : 1;
            _hasMinutes = north.Unit == "ddmm" || (isBare && LookLikeMinutes(latitude, longitude));
        }

        (latitude, longitude) = _hasMinutes ? (Cell.FromDdmm(latitude), Cell.FromDdmm(longitude)) : (latitude, longitude);
        return (
            Within(row, east, longitude * east.Factor * _scale.Value, 180),
            Within(row, north, latitude * north.Factor * _scale.Value, 90)
        );
    }

    /// <summary>4630.5 is 46° 30.5′. Under 200, it may be a longitude in the wrong column.</summary>
    private static bool LookLikeMinutes(double latitude, double longitude) =>
        Math.Abs(latitude) is > 200 and < 9000 && Math.Abs(Cell.FromDdmm(latitude) + Cell.FromDdmm(longitude)) < 270;

    private double ScaleOf(Row row, double latitude, double longitude)
    {
        bool areCounts =
            double.IsInteger(latitude) && double.IsInteger(longitude) && double.Hypot(latitude, longitude) >= SmallestScaled;
        if (!areCounts)
        {
            return 1;
        }

        bool couldBeMillionths = Math.Abs(latitude) <= 90e6 && Math.Abs(longitude) <= 180e6;
        string flag = Table.Subject.UnitFlag;
        return couldBeMillionths && Table.Header.Export is null
            ? throw Table.Refuse(
                row,
                _latitude.Degrees,
                $"{Wording.Quote(row[_latitude.Degrees])} could count 1e-6 or 1e-7 degrees; "
                    + $"say which with {flag} lat=e6 {flag} lon=e6, or e7"
            )
            : 1e-7;
    }
}
