using System.Globalization;
using System.Text.RegularExpressions;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Reads dates with times as Unix time. Other rows may settle the order of day and month.</summary>
internal sealed partial class DateReader(Table table, Column timeColumn, Column? dateColumn)
{
    private bool? _dayComesFirst = timeColumn.Unit switch
    {
        "dmy" => true,
        "mdy" => false,
        _ => null,
    };

    /// <summary>Null if the text is no date.</summary>
    public double? Read(Row row, string text)
    {
        text = YearFirst().Replace(text, "${year}-${month}-${day} ${hour}:${minute}:${second}", 1);
        if (YearLast().Match(text) is { Success: true } date)
        {
            text = IsoDate(row, text, date) + text[date.Length..];
        }

        text = text.EndsWith(" UTC", StringComparison.OrdinalIgnoreCase) ? text[..^4] : text;
        return FourDigitYear().IsMatch(text) && PlainText.UnixTimeS(text) is double timeS and not double.NaN ? timeS : null;
    }

    private string IsoDate(Row row, string text, Match date)
    {
        (string first, string second, string last) = (
            date.Groups["first"].Value,
            date.Groups["second"].Value,
            date.Groups["year"].Value
        );
        if (last.Length == 2 && timeColumn.Unit == "ymd")
        {
            return $"20{first}-{second}-{last}";
        }

        _dayComesFirst ??= date.Groups["mark"].Value == "." ? true : SurveyDayOrder();
        bool dayFirst = _dayComesFirst
            ?? throw table.Refuse(
                row,
                timeColumn,
                $"{Wording.Quote(text)} could have the day or the month first; say which with --unit time=dmy or --unit time=mdy"
            );
        string year = last.Length == 2 ? "20" + last : last;
        return dayFirst ? $"{year}-{second}-{first}" : $"{year}-{first}-{second}";
    }

    private bool? SurveyDayOrder()
    {
        static bool IsNoMonth(Group number) => int.Parse(number.ValueSpan, CultureInfo.InvariantCulture) > 12;

        return table.Read(rows =>
            rows.Select(row => YearLast().Match(row[dateColumn ?? timeColumn]))
                .Where(date => date.Success && (IsNoMonth(date.Groups["first"]) || IsNoMonth(date.Groups["second"])))
                .Select(date => (bool?)IsNoMonth(date.Groups["first"]))
                .FirstOrDefault()
        );
    }

    // Cameras write 2026:05:14 09:59:50, and file names 2026.05.14_09.59.50 or 20260514T095950.
    [GeneratedRegex(
        @"^(?<year>[12][0-9]{3})[-/.:_]?(?<month>[01][0-9])[-/.:_]?(?<day>[0-3][0-9])[ T_-]"
            + @"(?<hour>[0-2][0-9])[-.:_]?(?<minute>[0-5][0-9])[-.:_]?(?<second>[0-5][0-9])"
    )]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})(?<mark>[./-])(?<second>[0-9]{1,2})\k<mark>(?<year>[0-9]{4}|[0-9]{2}(?=[ ,T_]))")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"\d{4}.*\d:\d\d")]
    private static partial Regex FourDigitYear();
}
