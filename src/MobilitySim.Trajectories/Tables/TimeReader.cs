using System.Globalization;
using System.Text.RegularExpressions;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Reads a column of elapsed times, Unix times, times of day or dates, as seconds. Dates become Unix time.</summary>
internal sealed partial class TimeReader(Table table, Column column, Column? dateColumn, NumberReader numbers)
{
    /// <summary>March 1973. No flight lasts this long, so a larger time is a date.</summary>
    public const double EarliestUnixTimeS = 1e8;
    private const double LatestUnixTimeS = 1e10,
        DayS = 86_400;

    private string? _kind;
    private double? _previousTimeOfDayS;
    private bool? _dayComesFirst = column.Unit switch
    {
        "dmy" => true,
        "mdy" => false,
        _ => null,
    };

    /// <summary>Whether the cells were bare numbers, as opposed to dates or times of day.</summary>
    public bool IsNumeric => _kind == "a number";

    /// <summary>With no unit, the size of a Unix time tells seconds, milliseconds, microseconds and nanoseconds apart.</summary>
    public static double Rescale(double time) => time is > LatestUnixTimeS and < 1e19 ? Rescale(time / 1000) : time;

    public double Read(Row row)
    {
        string cell = row[column];
        cell =
            dateColumn is not null && row[dateColumn].Length > 0 && ClockTime().IsMatch(cell)
                ? $"{row[dateColumn]} {cell.Replace(',', '.')}"
                : cell;
        if (numbers.TryRead(row, column) is double number)
        {
            CheckKind(row, "a number");
            double seconds = column.Unit is null ? Rescale(number) : number * column.Factor;
            return Math.Abs(seconds) <= LatestUnixTimeS
                ? seconds
                : throw table.Refuse(row, column, $"{Wording.Quote(cell)} is out of range for a time");
        }

        double? timeOfDayS = TimeOfDay(cell);
        double timeS = timeOfDayS
            ?? Date(row, cell)
            ?? throw table.Refuse(
                row,
                column,
                cell.Length == 0
                    ? "the time is missing"
                    : $"{Wording.Quote(cell)} is neither a number nor a time such as 2026-05-01T12:00:00Z"
            );
        CheckKind(row, timeOfDayS is null ? "a date" : "a time of day");
        return timeS;
    }

    private void CheckKind(Row row, string kind)
    {
        if ((_kind ??= kind) != kind)
        {
            throw table.Refuse(row, column, $"{Wording.Quote(row[column])} is {kind}, but the first row has {_kind}");
        }
    }

    private double? TimeOfDay(string cell)
    {
        if (
            !ClockTime().IsMatch(cell)
            || !TimeOnly.TryParse(cell.Replace(',', '.'), CultureInfo.InvariantCulture, out TimeOnly time)
        )
        {
            return null;
        }

        // Each time is taken on the day nearest to the row before, which carries a flight over midnight.
        double seconds = time.ToTimeSpan().TotalSeconds;
        seconds += DayS * Math.Round(((_previousTimeOfDayS ?? seconds) - seconds) / DayS);
        return _previousTimeOfDayS = seconds;
    }

    private double? Date(Row row, string cell)
    {
        if (YearLast().Match(cell) is { Success: true } date)
        {
            bool dayFirst = _dayComesFirst ??= (date.Groups["mark"].Value == "." ? true : SurveyDayOrder())
                ?? throw table.Refuse(
                    row,
                    column,
                    $"{Wording.Quote(cell)} could have the day or the month first; say which with --unit time=dmy or --unit time=mdy"
                );
            cell =
                $"{date.Groups["year"]}-{date.Groups[dayFirst ? "second" : "first"]}-{date.Groups[dayFirst ? "first" : "second"]}{cell[date.Length..]}";
        }

        cell = cell.EndsWith(" UTC", StringComparison.OrdinalIgnoreCase) ? cell[..^4] : cell;
        return FourDigitYear().IsMatch(cell) && PlainText.UnixTimeS(cell) is double timeS and not double.NaN ? timeS : null;
    }

    private bool? SurveyDayOrder()
    {
        bool? dayFirst = null;
        table.ForEachRow(row =>
        {
            if (YearLast().Match(row[dateColumn ?? column]) is { Success: true } date)
            {
                int first = int.Parse(date.Groups["first"].ValueSpan, CultureInfo.InvariantCulture);
                int second = int.Parse(date.Groups["second"].ValueSpan, CultureInfo.InvariantCulture);
                dayFirst ??=
                    first > 12 ? true
                    : second > 12 ? false
                    : null;
            }
        });
        return dayFirst;
    }

    [GeneratedRegex(@"^\d{1,2}:\d{2}:\d{2}([.,]\d+)?( ?[AaPp][Mm])?$")]
    private static partial Regex ClockTime();

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})(?<mark>[./-])(?<second>[0-9]{1,2})\k<mark>(?<year>[0-9]{4})")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"\d{4}.*\d:\d\d")]
    private static partial Regex FourDigitYear();
}
