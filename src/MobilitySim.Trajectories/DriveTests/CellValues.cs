using System.Text.RegularExpressions;
using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.DriveTests;

/// <summary>What the values of a drive test mean, as loggers and spreadsheets write them.</summary>
internal static partial class CellValues
{
    // What Android writes for a value that it does not have.
    private const double Unavailable = int.MaxValue;

    // No carrier lies under 100 MHz, so a small fraction is in GHz.
    private const double LeastMHz = 100;

    // The numbers are Android's for LTE, LTE with aggregation, and NR.
    private static readonly string[] RadiosWithRsrp = ["4g", "5g", "lte", "nr", "eutra"];
    private static readonly double[] RadioCodesWithRsrp = [13, 19, 20];
    private static readonly string[] Yes = ["true", "yes", "y", "t", "wahr", "vrai", "serving"];

    /// <summary>Loggers write all sorts of words for a value that they lack, and none has a digit.</summary>
    public static bool IsPlaceholder(string cell) => !cell.Any(char.IsDigit);

    public static bool IsYes(string cell) =>
        Yes.Contains(cell, StringComparer.OrdinalIgnoreCase) || PlainText.NumberOrNaN(cell) == 1;

    public static bool IsInfinite(string cell) => cell.TrimStart('-', '+').StartsWith("inf", StringComparison.OrdinalIgnoreCase);

    public static bool HasRsrp(string radio) =>
        RadiosWithRsrp.Any(word => radio.Contains(word, StringComparison.OrdinalIgnoreCase))
        || RadioCodesWithRsrp.Contains(PlainText.NumberOrNaN(radio));

    /// <summary>A channel's number, a frequency in MHz, or a band as in B3 or n78. Null for anything else, such as an operator's name.</summary>
    public static int? Carrier(string cell)
    {
        double number = PlainText.NumberOrNaN(cell);
        number =
            double.IsNaN(number) && Band().Match(cell) is { Success: true } band
                ? PlainText.NumberOrNaN(band.Groups[1].Value)
                : number;
        return number switch
        {
            not (>= 0 and < Unavailable) => null,
            < LeastMHz when !double.IsInteger(number) => (int)Math.Round(1000 * number),
            _ => (int)Math.Round(number),
        };
    }

    /// <summary>Null for no cell. A table with gaps often has its whole numbers saved as 409.0, which is the same cell as 409.</summary>
    public static string? Name(string cell)
    {
        double number = PlainText.NumberOrNaN(cell);
        if (
            Cell.IsMissing(cell)
            || number is < 0 or Unavailable
            || cell.Equals("unavailable", StringComparison.OrdinalIgnoreCase)
        )
        {
            return null;
        }

        string[] parts = cell.Split('.', ',');
        bool hasEmptyFraction = double.IsFinite(number) && parts is [_, string fraction] && fraction.All(digit => digit == '0');
        return Wording.Printable(hasEmptyFraction ? parts[0] : cell);
    }

    [GeneratedRegex(@"^(?:LTE ?)?(?:B|n|L|Band ?)([0-9]+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Band();
}
