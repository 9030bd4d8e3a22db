using System.Globalization;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Times that are written as numbers, but are not seconds.</summary>
internal static class TimeNumbers
{
    /// <summary>March 1973. No flight lasts this long, so a larger time is a date.</summary>
    public const double EarliestUnixTimeS = 1e8;
    public const double LatestUnixTimeS = 1e10;
    public const double DayS = 86_400;

    // The day numbers of 1 January 1970.
    private const double ExcelEpoch = 25_569;
    private const double MatlabEpoch = 719_529;

    /// <summary>With no unit, the size of a Unix time tells seconds, milliseconds, microseconds and nanoseconds apart.</summary>
    public static double Rescale(double time) => time / PerSecond(time);

    public static double PerSecond(double time) => time is > LatestUnixTimeS and < 1e19 ? 1000 * PerSecond(time / 1000) : 1;

    public static bool IsDayNumber(double days) => Epoch(days) > 0;

    /// <summary>Excel's and MATLAB's day numbers become Unix time. They hold about a tenth of a millisecond.</summary>
    public static double FromDays(double days) => Math.Round((days - Epoch(days)) * DayS, 3);

    /// <summary>95950.5 is 09:59:50.5. NaN if the digits are no time of day.</summary>
    public static double FromHhmmss(double digits)
    {
        double hours = Math.Floor(digits / 10_000);
        double minutes = Math.Floor(digits / 100) % 100;
        double seconds = Math.Round(digits % 100, 6);
        return digits >= 0 && hours < 24 && minutes < 60 && seconds < 60 ? (hours * 3600) + (minutes * 60) + seconds : double.NaN;
    }

    /// <summary>Of a date written as ddmmyy; null if it is none.</summary>
    public static double? MidnightUnixS(string date) =>
        DateOnly.TryParseExact(date, "ddMMyy", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly day)
            ? (day.ToDateTime(TimeOnly.MinValue) - DateTime.UnixEpoch).TotalSeconds
            : null;

    /// <summary>Takes a clock that wraps around, such as at midnight, in the round nearest to the time before.</summary>
    public static double Unwrap(double timeS, double? previousS, double roundS = DayS) =>
        timeS + (roundS * Math.Round(((previousS ?? timeS) - timeS) / roundS));

    private static double Epoch(double days)
    {
        const double CenturyDays = 36_525;
        return Array.Find([ExcelEpoch, MatlabEpoch], epoch => days > epoch && days < epoch + CenturyDays);
    }
}
