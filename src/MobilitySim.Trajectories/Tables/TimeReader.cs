using System.Globalization;
using System.Text.RegularExpressions;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Reads a column of elapsed times, Unix times, times of day or dates, as seconds. Dates become Unix time.</summary>
internal sealed partial class TimeReader(Table table, TimeColumns columns, NumberReader numbers)
{
    private const string Number = "a number";
    private const string Duration = "a duration";
    private const string ClockReading = "a time of day";
    private const string Date = "a date";
    private const double LargestUnitless = 1e19;

    private readonly Column _main = columns.Main;
    private readonly DateReader _dates = new(table, columns.Main, columns.Date is [Column date] ? date : null);
    private string? _kind;
    private double? _previousClockS;

    /// <summary>Whether the cells count from some start, as opposed to dates or times of day.</summary>
    public bool IsElapsed => _kind is Number or Duration;

    /// <summary>Whether the cells were bare numbers in no stated unit. Those are returned as written.</summary>
    public bool IsUnitless => _kind == Number && _main.Unit is null;

    public double Read(Row row)
    {
        (double timeS, string kind) = Parse(row);
        timeS += columns.Fraction is Column fraction ? fraction.Factor * numbers.TryRead(row, fraction) ?? 0 : 0;
        _kind ??= kind;
        if (kind != _kind)
        {
            throw table.Refuse(row, _main, $"{Wording.Quote(row[_main])} is {kind}, but the first row has {_kind}");
        }

        return Math.Abs(timeS) <= (IsUnitless ? LargestUnitless : TimeNumbers.LatestUnixTimeS)
            ? timeS
            : throw table.Refuse(row, _main, $"{Wording.Quote(row[_main])} is out of range for a time");
    }

    /// <summary>
    /// pandas writes "0 days 00:00:01.5", MATLAB "1.5 sec", ns-3 "+1e+09ns", and others "1m 2.5s" or "PT62.5S".
    /// </summary>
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

        Match amounts = NumbersAndUnits().Match(cell);
        double? Factor(Capture unit) =>
            unit.Value is "m" or "M"
                ? 60
                : Array.Find(Unit.Times, known => known.Name.Equals(unit.Value, StringComparison.OrdinalIgnoreCase))?.Factor;
        double?[] partsS =
        [
            .. amounts
                .Groups["number"]
                .Captures.Zip(amounts.Groups["unit"].Captures, (number, unit) =>
                    PlainText.NumberOrNaN(number.Value) * Factor(unit)
                ),
        ];
        return partsS is [] || partsS.Contains(null) ? null : partsS.Sum();
    }

    // Some loggers put a colon before the milliseconds.
    [GeneratedRegex(
        @"^(?<whole>\d{1,2}:\d{2}:\d{2})([.,](?<fraction>\d+)|:(?<fraction>\d{3}))?(?<half> ?[AaPp][Mm])?( ?(Z|UTC))?$"
    )]
    private static partial Regex ClockTime();

    [GeneratedRegex(@"^(?<large>[0-9]{1,3}):(?<small>[0-5][0-9](?<fraction>[.,][0-9]+)?)$")]
    private static partial Regex TwoParts();

    [GeneratedRegex(
        @"^(?<days>-?[0-9]+) days?(,? \+?(?<hours>[0-9]{1,2}):(?<minutes>[0-9]{2}):(?<seconds>[0-9]{2}(\.[0-9]+)?))?$"
    )]
    private static partial Regex DaysAndClock();

    [GeneratedRegex(@"^(PT)?((?<number>[+-]?[0-9][0-9.,]*(e[+-]?[0-9]+)?) ?(?<unit>(?>[A-Za-zµ]+)) ?){1,3}$")]
    private static partial Regex NumbersAndUnits();

    private (double TimeS, string Kind) Parse(Row row)
    {
        string cell = columns.TextIn(row);
        if (_main.Unit == "yyyymmddhhmmss" && cell.Length >= 14)
        {
            cell = $"{cell[..8]}T{cell[8..14]}.{cell[14..].TrimStart('.')}0";
        }
        else if (columns.Clock is [] && numbers.TryRead(row, _main) is double number)
        {
            return _main.Unit switch
            {
                "hhmmss" => OnClock(TimeNumbers.FromHhmmss(number), TimeNumbers.DayS),
                "days" or "day" => (TimeNumbers.FromDays(number), Number),
                _ => (number * _main.Factor, Number),
            };
        }

        Match clock = ClockTime().Match(cell);
        string? timeOfDay = clock.Success ? $"{clock.Groups["whole"]}.{clock.Groups["fraction"]}0{clock.Groups["half"]}" : null;
        if (timeOfDay is not null && columns.DateIn(row) is [_, ..] day)
        {
            cell = $"{day} {timeOfDay}";
        }
        else if (TimeOnly.TryParse(timeOfDay, CultureInfo.InvariantCulture, out TimeOnly time))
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
                _main,
                $"{Wording.Quote(cell)} is neither a number nor a time such as 2026-05-01T12:00:00Z"
            );
    }

    /// <summary>Excel saves a time with a fraction as mm:ss.0, which wraps around at the hour.</summary>
    private (double, string) FromTwoParts(Row row, Match parts)
    {
        const double HourS = 3600;
        double count =
            (60 * PlainText.NumberOrNaN(parts.Groups["large"].Value)) + PlainText.NumberOrNaN(parts.Groups["small"].Value);
        if (_main.Unit == "hh:mm")
        {
            return OnClock(60 * count, TimeNumbers.DayS);
        }

        return parts.Groups["fraction"].Success || _main.Unit == "mm:ss"
            ? OnClock(count, HourS)
            : throw table.Refuse(
                row,
                _main,
                $"{Wording.Quote(row[_main])} could be minutes or hours; say which with --unit time=mm:ss or --unit time=hh:mm"
            );
    }

    private (double, string) OnClock(double timeS, double roundS)
    {
        _previousClockS = TimeNumbers.Unwrap(timeS, _previousClockS, roundS);
        return (_previousClockS.Value, ClockReading);
    }
}
