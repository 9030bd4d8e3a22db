using System.Globalization;
using System.Text.RegularExpressions;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>What can be told from one cell alone.</summary>
internal static partial class Cell
{
    /// <summary>Whether the cell is empty, or holds what programs write for a value that they do not have.</summary>
    public static bool IsMissing(string cell) =>
        cell.Length == 0 || (!char.IsAsciiDigit(cell[^1]) && Placeholder().IsMatch(cell));

    public static bool IsNumber(string cell) => double.IsFinite(PlainText.NumberOrNaN(cell));

    /// <summary>Degrees from 46°30'1.5"N, 46 deg 30' 1.5" N, N46 30.025, 46:30:01.5 or 46.5 S; null from anything else.</summary>
    public static double? Degrees(string cell)
    {
        Match match = Sexagesimal().Match(cell);
        CaptureCollection parts = match.Groups["part"].Captures;
        if (!match.Success || match.Groups["side"].Captures.Count > 1)
        {
            return null;
        }

        double degrees = 0;
        for (int index = 0; index < parts.Count; index++)
        {
            double value = double.Parse(parts[index].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
            bool isFractionBeforeMore = !double.IsInteger(value) && index + 1 < parts.Count;
            if (isFractionBeforeMore || (index > 0 && value > 60))
            {
                return null;
            }

            degrees += value / Math.Pow(60, index);
        }

        return match.Groups["side"].Value is "-" or "−" || IsSouthOrWest(match.Groups["side"].Value) ? -degrees : degrees;
    }

    public static bool IsSouthOrWest(string side) => side is ['S' or 's' or 'W' or 'w', ..];

    /// <summary>The two numbers of "46.5 7.25", "(46.5, 7.25)" or "POINT (7.25 46.5)", which has the longitude first.</summary>
    public static (double First, double Second, bool IsWellKnownText)? Pair(string cell)
    {
        Match match = TwoNumbers().Match(cell);
        double Number(string group) => double.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
        return match.Success ? (Number("first"), Number("second"), match.Groups["point"].Success) : null;
    }

    [GeneratedRegex(
        @"^([+-]?(nan(\(ind\))?|inf(inity)?)|nat|#?n/?a|#(div/0|value|ref|num)!|<na>|" + @"null|none|nil|missing|[-–—.:?*]+)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Placeholder();

    [GeneratedRegex(
        @"^(?<side>[NSEW+−-])?\s?((?<part>[0-9]{1,3}([.,][0-9]+)?)(?![0-9])\s?(deg|''|[°º˚d'′’""″”:])?\s?){1,3}(?<side>[NSEW])?$"
    )]
    private static partial Regex Sexagesimal();

    [GeneratedRegex(
        @"^(?<point>POINT ?Z? ?)?[(\[]?(?<first>-?[0-9]{1,3}\.[0-9]+|0)(\s*[,;]\s*|\s+)(?<second>-?[0-9]{1,3}\.[0-9]+|0)[)\]]?$"
    )]
    private static partial Regex TwoNumbers();
}
