using System.Globalization;

namespace MobilitySim.Input;

/// <summary>A moment as result files have it: ISO 8601, with milliseconds and a Z.</summary>
internal static class UtcStamp
{
    public const string Example = "2026-05-14T09:59:50.000Z";
    private const string Pattern = "yyyy-MM-dd'T'HH:mm:ss.fff'Z'";

    public static string Format(DateTime utc) => Rounded(utc).ToString(Pattern, CultureInfo.InvariantCulture);

    public static DateTime Rounded(DateTime utc)
    {
        const long Step = TimeSpan.TicksPerMillisecond;
        return new DateTime((utc.Ticks + (Step / 2)) / Step * Step, DateTimeKind.Utc);
    }

    public static DateTime? Parse(string text, string pattern = Pattern) =>
        DateTime.TryParseExact(
            text,
            pattern,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal,
            out DateTime utc
        ) && IsPlausible(utc)
            ? utc
            : null;

    /// <summary>Null for a clock that was never set.</summary>
    public static DateTime? FromUnixTime(double? seconds) =>
        seconds is >= 0 and < 1e11 && DateTime.UnixEpoch.AddSeconds(seconds.Value) is { Year: >= 1990 and < 2200 } utc
            ? Rounded(utc)
            : null;

    // Sums of a stamp and any run's length must stay within the calendar.
    private static bool IsPlausible(DateTime utc) => utc.Year is >= 1900 and < 5000;
}
