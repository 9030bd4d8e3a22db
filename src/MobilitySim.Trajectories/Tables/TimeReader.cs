using System.Globalization;
using System.Text.RegularExpressions;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Reads a column of elapsed times, Unix times, times of day or dates, as seconds. Dates become Unix time.</summary>
internal sealed partial class TimeReader(Table table, Column column, Column? dateColumn, NumberReader numbers)
{
    private const string Number = "a number";
    private const string Duration = "a duration";
    private const string ClockReading = "a time of day";
    private const string Date = "a date";
    private const double LargestUnitless = 1e19;

    private readonly DateReader _dates = new(table, column, dateColumn);
    private string? _kind;
    private double? _previousClockS;

    /// <summary>Whether the cells count from some start, as opposed to dates or times of day.</summary>
    public bool IsElapsed => _kind is Number or Duration;

    /// <summary>Whether the cells were bare numbers in no stated unit. Those are returned as written.</summary>
    public bool IsUnitless => _kind == Number && column.Unit is null;

    public double Read(Row row)
    {
        (double timeS, string kind) = Parse(row);
        _kind ??= kind;
        if (kind != _kind)
        {
            throw table.Refuse(row, column, $"{Wording.Quote(row[column])} is {kind}, but the first row has {_kind}");
        }

        return Math.Abs(timeS) <= (IsUnitless ? LargestUnitless : TimeNumbers.LatestUnixTimeS)
            ? timeS
            : throw table.Refuse(row, column, $"{Wording.Quote(row[column])} is out of range for a time");
    }

    /// <summary>A spreadsheet may have turned the date into its day number.</summary>
    private static string DateOf(string cell) =>
        int.TryParse(cell, out int days) && TimeNumbers.IsDayNumber(days)
            ? $"{DateTime.UnixEpoch.AddSeconds(TimeNumbers.FromDays(days)):yyyy-MM-dd}"
            : cell;

    /// <summary>pandas writes "0 days 00:00:01.5", and MATLAB "1.5 sec".</summary>
    private static double? Elapsed(string cell)
    {
        static double Part(Match match, string name) => PlainText.NumberOrNaN(match.Groups[name].Value);

        if (DaysAndClock().Match(cell) is { Success: true } span)
        {
            double clockS = span.Groups["hours"].Success
                ? (Part(span, "hours") * 3600) + (Part(span, "minutes") * 60) + Part(span, "seconds")
                : 0;
            return (Part(span, "days") * TimeNumbers.DayS) + clockS;
        }

        Match amount = NumberAndUnit().Match(cell);
        return Part(amount, "number") * Array.Find(Unit.Times, unit => unit.Name == amount.Groups["unit"].Value)?.Factor;
    }

    [GeneratedRegex(@"^\d{1,2}:\d{2}:\d{2}([.,]\d+)?( ?[AaPp][Mm])?$")]
    private static partial Regex ClockTime();

    [GeneratedRegex(@"^(?<large>[0-9]{1,3}):(?<small>[0-5][0-9](?<fraction>[.,][0-9]+)?)$")]
    private static partial Regex TwoParts();

    [GeneratedRegex(
        @"^(?<days>-?[0-9]+) days?(,? \+?(?<hours>[0-9]{1,2}):(?<minutes>[0-9]{2}):(?<seconds>[0-9]{2}(\.[0-9]+)?))?$"
    )]
    private static partial Regex DaysAndClock();

    [GeneratedRegex(@"^(?<number>-?[0-9][0-9.,e+-]*) ?(?<unit>[a-zµ]+)$")]
    private static partial Regex NumberAndUnit();

    private (double TimeS, string Kind) Parse(Row row)
    {
        string cell = row[column];
        if (numbers.TryRead(row, column) is double number)
        {
            return column.Unit switch
            {
                "hhmmss" => OnClock(TimeNumbers.FromHhmmss(number), TimeNumbers.DayS),
                "days" or "day" => (TimeNumbers.FromDays(number), Number),
                _ => (number * column.Factor, Number),
            };
        }

        bool isClockTime = ClockTime().IsMatch(cell);
        if (isClockTime && dateColumn is not null && row[dateColumn].Length > 0)
        {
            cell = $"{DateOf(row[dateColumn])} {cell.Replace(',', '.')}";
        }
        else if (isClockTime && TimeOnly.TryParse(cell.Replace(',', '.'), CultureInfo.InvariantCulture, out TimeOnly time))
        {
            return OnClock(time.ToTimeSpan().TotalSeconds, TimeNumbers.DayS);
        }
        else if (TwoParts().Match(cell) is { Success: true } parts)
        {
            return FromTwoParts(row, parts);
        }
        else if (Elapsed(cell) is double elapsedS)
        {
            return (elapsedS, Duration);
        }

        return _dates.Read(row, cell) is double unixTimeS
            ? (unixTimeS, Date)
            : throw table.Refuse(
                row,
                column,
                $"{Wording.Quote(cell)} is neither a number nor a time such as 2026-05-01T12:00:00Z"
            );
    }

    /// <summary>Excel saves a time with a fraction as mm:ss.0, which wraps around at the hour.</summary>
    private (double, string) FromTwoParts(Row row, Match parts)
    {
        const double HourS = 3600;
        double count =
            (60 * PlainText.NumberOrNaN(parts.Groups["large"].Value)) + PlainText.NumberOrNaN(parts.Groups["small"].Value);
        if (column.Unit == "hh:mm")
        {
            return OnClock(60 * count, TimeNumbers.DayS);
        }

        return parts.Groups["fraction"].Success || column.Unit == "mm:ss"
            ? OnClock(count, HourS)
            : throw table.Refuse(
                row,
                column,
                $"{Wording.Quote(row[column])} could be minutes or hours; say which with --unit time=mm:ss or --unit time=hh:mm"
            );
    }

    private (double, string) OnClock(double timeS, double roundS)
    {
        _previousClockS = TimeNumbers.Unwrap(timeS, _previousClockS, roundS);
        return (_previousClockS.Value, ClockReading);
    }
}
