using System.Globalization;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers;

/// <summary>Numbers, times and lines in the formats that programs write.</summary>
internal static class PlainText
{
    public static void ForEachLine(this InputFile file, Action<string, int> visit) => file.ReadText(text =>
    {
        int number = 0;
        while (text.ReadLine() is string line)
        {
            visit(line.TrimEnd('\u001A'), ++number);
        }

        return number;
    });

    public static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A program under a comma locale writes decimal commas, but never groups thousands.</summary>
    public static double NumberOrNaN(string text) => double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    public static double Number(this InputFile file, string? text, int line, string what, double largest = double.MaxValue) =>
        NumberOrNaN(text ?? "") is var value && Math.Abs(value) <= largest
            ? value
            : throw file.Refuse(line, $"{what} {Wording.Quote(text ?? "")} is {(double.IsFinite(value) ? $"out of range (at most ±{largest:G6})" : "not a number")}");

    /// <summary>NaN if the text is no date. One with no zone is taken as UTC.</summary>
    public static double UnixTimeS(string? text) => DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset moment)
        ? (moment - DateTimeOffset.UnixEpoch).TotalSeconds
        : double.NaN;
}
