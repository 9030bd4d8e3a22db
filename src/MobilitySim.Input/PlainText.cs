using System.Globalization;
using System.Text;

namespace MobilitySim.Input;

/// <summary>Numbers, times and lines in the formats that programs write.</summary>
internal static class PlainText
{
    private const int LongestLine = 64 << 20;

    /// <summary>Visits each line with its number. A last line with no line end may have a visitor of its own.</summary>
    public static void ForEachLine(this InputFile file, Action<string, int> visit, Action<string, int>? visitUnfinished = null) =>
        file.ReadText(text =>
        {
            var (line, buffer, number, afterReturn) = (new StringBuilder(), new char[1 << 16], 0, false);
            while (text.Read(buffer) is int count and > 0)
            {
                ReadOnlySpan<char> rest = buffer.AsSpan(0, count);
                for (int end; (end = rest.IndexOfAny('\r', '\n')) >= 0; rest = rest[(end + 1)..])
                {
                    if (!(afterReturn && rest[end] == '\n' && end == 0 && line.Length == 0))
                    {
                        visit(line.Append(rest[..end]).ToString(), ++number);
                    }

                    (afterReturn, line.Length) = (rest[end] == '\r', 0);
                }

                if (line.Append(rest).Length > LongestLine)
                {
                    throw file.Refuse(number + 1, $"is longer than the limit of {LongestLine >> 20} MB");
                }
            }

            (visitUnfinished ?? visit)(line.ToString().TrimEnd('\u001A'), ++number);
            return number;
        });

    public static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A program under a comma locale writes decimal commas, but never groups thousands.</summary>
    public static double NumberOrNaN(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : double.NaN;

    public static double Number(this InputFile file, string? text, int line, string what, double largest = double.MaxValue)
    {
        double value = NumberOrNaN(text ?? "");
        if (Math.Abs(value) <= largest)
        {
            return value;
        }

        string fault = double.IsFinite(value) ? $"out of range (at most ±{largest:G6})" : "not a number";
        throw file.Refuse(line, $"{what} {Wording.Quote(text ?? "")} is {fault}");
    }

    /// <summary>NaN if the text is no date. One with no zone is taken as UTC.</summary>
    public static double UnixTimeS(string? text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset moment)
            ? (moment - DateTimeOffset.UnixEpoch).TotalSeconds
            : double.NaN;
}
