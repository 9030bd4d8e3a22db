using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Tabular;

/// <summary>Turns rows into fixes, and counts the rows that have a placeholder where a value should be.</summary>
internal sealed class FixReader
{
    private const double LargestAltitudeM = 1e5;
    private const double LargestIncompleteShare = 0.5;

    private readonly Table _table;
    private readonly TrackColumns _columns;
    private readonly NumberReader _numbers;
    private readonly LitchiActions? _actions;
    private readonly (Column Column, double Least, double Most)[] _validity;
    private (Row Row, Column Column)? _firstIncomplete;
    private int _incompleteCount;
    private int _completeCount;
    private bool _hasHeight;

    // Rows without a height are complete if another height follows, for they can be filled in between.
    private (Row Row, Column Column)? _firstAwaitingHeight;
    private int _awaitingHeightCount;

    public FixReader(Table table, TrackColumns columns)
    {
        _table = table;
        _columns = columns;
        _numbers = new NumberReader(table, columns.Used.Where(column => column != columns.Uav));
        _actions = columns.Export?.IsMission == true ? new LitchiActions(table) : null;
        _validity =
        [
            .. from rule in columns.Export?.Validity ?? []
            let index = table.Header.IndexOf(rule.Header)
            where index >= 0
            select (Column.Plain(index, rule.Header), rule.Least, rule.Most),
        ];
        Times = columns.Times is null ? null : new TimeReader(table, columns.Times, _numbers);
    }

    public TimeReader? Times { get; }

    public IEnumerable<string> Warnings => _actions?.Warnings() ?? [];

    /// <summary>Null if the row has no position. A time or an altitude that it lacks is NaN.</summary>
    public Fix? Read(Row row)
    {
        Coordinates place = _columns.Place;
        if (HasOnlyHeight(row))
        {
            CountHeight();
        }

        if (place.IsBlank(row) || IsMarkedInvalid(row))
        {
            return null;
        }

        if (place.Read(row, _numbers) is not (double first, double second))
        {
            CountIncomplete(row, place.Columns.First(column => Cell.IsMissing(row[column])));
            return null;
        }

        if (place.IsGeographic && first == 0 && second == 0)
        {
            return null;
        }

        Column? time = _columns.Time;
        Column? altitude = _columns.Altitude;
        bool lacksTime = time is not null && Cell.IsMissing(row[time]);
        bool lacksAltitude = altitude is not null && Cell.IsMissing(row[altitude]);
        if (time is not null && lacksTime)
        {
            CountIncomplete(row, time);
        }
        else
        {
            CountByHeight(row, lacksAltitude ? altitude : null);
        }

        if (_completeCount == 1 && !place.IsGeographic && altitude is not null && !lacksAltitude)
        {
            RefuseEarthCentred(row, altitude, double.Hypot(first, second));
        }

        (double east, double north) = _columns.IsNorthFirst ? (second, first) : (first, second);
        return new Fix(
            Times is null || lacksTime ? double.NaN : Times.Read(row),
            east,
            north,
            altitude is null || lacksAltitude ? double.NaN : AltitudeM(row, altitude),
            row.Line,
            (float)SpeedMps(row),
            (float)(_actions?.HoldS(row, _numbers) ?? 0)
        );
    }

    /// <summary>Null unless the row has a time and a height but no position, as where each sensor writes its own rows.</summary>
    public Fix? ReadLoneHeight(Row row) =>
        HasOnlyHeight(row) && Times is not null && _columns.Altitude is Column altitude
            ? new Fix(Times.Read(row), double.NaN, double.NaN, AltitudeM(row, altitude), row.Line)
            : null;

    /// <summary>A few placeholders are dropouts. Many mean the wrong column, or no flight.</summary>
    public void RefuseIfMostlyIncomplete()
    {
        int lackingCount = _incompleteCount + _awaitingHeightCount;
        int count = lackingCount + _completeCount;
        if (
            lackingCount > LargestIncompleteShare * count
            && (_firstIncomplete ?? _firstAwaitingHeight) is (Row row, Column column)
        )
        {
            string value = row[column].Length == 0 ? "the value is missing" : $"{Wording.Quote(row[column])} is no value";
            throw _table.Refuse(
                row,
                column,
                $"{value}, and {lackingCount:N0} of {Wording.Count(count, "row")} lack one; up to half can be dropped. "
                    + "Delete those rows, or name another column with --column"
            );
        }
    }

    private void RefuseEarthCentred(Row row, Column z, double fromAxisM)
    {
        const double PolarRadiusM = 6.35e6,
            EquatorialRadiusM = 6.39e6;
        double zM = z.Factor * _numbers.TryRead(row, z) ?? 0;
        if (Math.Abs(zM) > LargestAltitudeM && double.Hypot(fromAxisM, zM) is > PolarRadiusM and < EquatorialRadiusM)
        {
            throw _table.Refuse(
                row,
                z,
                "x, y and z count from the Earth's centre (ECEF); export latitude, longitude and height instead"
            );
        }
    }

    private bool IsMarkedInvalid(Row row)
    {
        foreach ((Column column, double least, double most) in _validity)
        {
            double value = bool.TryParse(row[column], out bool isSet)
                ? Convert.ToDouble(isSet)
                : PlainText.NumberOrNaN(row[column]);
            if (value < least || value > most)
            {
                return true;
            }
        }

        return false;
    }

    private void CountByHeight(Row row, Column? lacking)
    {
        if (lacking is null)
        {
            _completeCount++;
            CountHeight();
        }
        else if (_hasHeight)
        {
            _awaitingHeightCount++;
            _firstAwaitingHeight ??= (row, lacking);
        }
        else
        {
            CountIncomplete(row, lacking);
        }
    }

    private void CountHeight()
    {
        _completeCount += _awaitingHeightCount;
        (_hasHeight, _awaitingHeightCount, _firstAwaitingHeight) = (true, 0, null);
    }

    private bool HasOnlyHeight(Row row) =>
        _columns is { Time: Column time, Altitude: Column altitude }
        && _columns.Place.IsBlank(row)
        && !Cell.IsMissing(row[time])
        && Cell.IsNumber(row[altitude])
        && !IsMarkedInvalid(row);

    private void CountIncomplete(Row row, Column lacking)
    {
        _incompleteCount++;
        _firstIncomplete ??= (row, lacking);
    }

    private double AltitudeM(Row row, Column column)
    {
        if (column.Unit is null && _columns.Place is DegreeCoordinates { IsScaled: true })
        {
            column =
                _columns.Export?.ScalesAsMavlink == true
                    ? column with
                    {
                        Factor = 1e-3,
                    }
                    : throw _table.Refuse(
                        row,
                        column,
                        "the degrees are scaled integers, so the heights may be too; give their unit with --unit z=mm, cm or m"
                    );
        }

        double valueM = _numbers.Read(row, column, LargestAltitudeM);
        return _columns.IsDown ? 0 - valueM : valueM;
    }

    private double SpeedMps(Row row) =>
        _columns.Speed is Column speed && !Cell.IsMissing(row[speed])
            ? Math.Max(0, _numbers.Read(row, speed, Speeds.FastestMps))
            : 0;
}
