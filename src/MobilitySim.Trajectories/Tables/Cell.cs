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

    /// <summary>
    /// Degrees from 46°30'1.5"N, N46 30.025, 46:30:01.5, 46-30-01.5N, 46N30'01", 46N3001, 463001N or 46.5 S; null from
    /// anything else.
    /// </summary>
    public static double? Degrees(string cell)
    {
        // In 46d30m01s, the s counts seconds.
        Match match = Sexagesimal().Match(Unpacked(SecondsLetter().Replace(cell, "$1")));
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

    /// <summary>4630.5 is 46° 30.5′. NaN if the minutes are too many.</summary>
    public static double FromDdmm(double digits) =>
        Math.Abs(digits % 100) <= 60 ? Math.Truncate(digits / 100) + (digits % 100 / 60) : double.NaN;

    /// <summary>The same on a side, such as S, which is negative.</summary>
    public static double FromDdmm(double digits, string side) => FromDdmm(digits) * (IsSouthOrWest(side) ? -1 : 1);

    public static bool IsSouthOrWest(string side) => side is ['S' or 's' or 'W' or 'w', ..];

    /// <summary>The two numbers of "46.5 7.25", "(46.5, 7.25)" or "POINT (7.25 46.5)", which has the longitude first.</summary>
    public static (double First, double Second, bool IsWellKnownText)? Pair(string cell)
    {
        Match match = TwoNumbers().Match(cell);
        double Number(string group) => double.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
        return match.Success ? (Number("first"), Number("second"), match.Groups["point"].Success) : null;
    }

    /// <summary>
    /// Digits that run together are told apart by their number: four or five have minutes, and more have seconds.
    /// </summary>
    private static string Unpacked(string cell)
    {
        Match packed = PackedMinutes().Match(cell) is { Success: true } minutes ? minutes : PackedSeconds().Match(cell);
        string fraction = packed.Groups["fraction"].Success ? ".${fraction}" : "";
        string seconds = packed.Groups["seconds"].Success ? " ${seconds}" + fraction : "";
        string side = $"{packed.Groups["before"]}{packed.Groups["between"]}{packed.Groups["after"]}";
        return packed.Success && side.Length > 0 ? packed.Result($"${{degrees}} ${{minutes}}{seconds} {side}") : cell;
    }

    [GeneratedRegex(
        @"^([+-]?(nan(\(ind\))?|inf(inity)?)|nat|#?n/?a|#(div/0|value|ref|num)!|<na>|" + @"null|none|nil|missing|[-–—.:?*]+)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Placeholder();

    [GeneratedRegex(
        @"^(?<side>[NSEW+−-])?\s*((?<part>[0-9]{1,3}([.,][0-9]+)?)(?![0-9])\s?"
            + @"(deg|min|sec|''|[°º˚dm'′’´""″”:]|-(?=[0-9]))?\s*((?<side>[NSEW])\s*)?){1,3}$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Sexagesimal();

    [GeneratedRegex(@"(?<=m ?)([0-9.,]+)s")]
    private static partial Regex SecondsLetter();

    [GeneratedRegex(
        @"^(?<before>[NSEW])?(?<degrees>[0-9]{1,3})(?<between>[NSEW])?"
            + @"(?<minutes>[0-5][0-9])(?<seconds>[0-5][0-9])"
            + @"([.,](?<fraction>[0-9]+)|(?(between)(?<fraction>[0-9]{2})))? ?(?<after>[NSEW])?$"
    )]
    private static partial Regex PackedSeconds();

    [GeneratedRegex(@"^(?<before>[NSEW])?(?<degrees>[0-9]{2,3})(?<minutes>[0-5][0-9]([.,][0-9]+)?) ?(?<after>[NSEW])?$")]
    private static partial Regex PackedMinutes();

    [GeneratedRegex(
        @"^(?<point>POINT ?Z? ?)?[(\[]?(?<first>-?[0-9]{1,3}\.[0-9]+|0)(\s*[,;]\s*|\s+)(?<second>-?[0-9]{1,3}\.[0-9]+|0)[)\]]?$"
    )]
    private static partial Regex TwoNumbers();
}
