using System.ComponentModel;
using System.Globalization;
using System.Text.RegularExpressions;

namespace MobilitySim.Scenarios.Settings;

/// <summary>A length of simulated time, written <c>2</c>, <c>2s</c>, <c>500ms</c>, <c>1min</c>, <c>1h</c> or <c>7d</c>.</summary>
[TypeConverter(typeof(ParsingConverter<Duration>))]
internal readonly partial record struct Duration(TimeSpan Value) : ISettingValue<Duration>
{
    public const int MostDays = 366;

    public static string Expected => $"a duration of up to {MostDays} days, such as 2, 2s, 500ms or 1min";

    public static Duration FromSeconds(double seconds) =>
        new(TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond)));

    public static Duration? Parse(string text)
    {
        Match match = NumberAndUnit().Match(text.Trim());
        if (!match.Success)
        {
            return null;
        }

        double unitS = match.Groups["unit"].Value.ToLowerInvariant() switch
        {
            "ms" => 1e-3,
            "min" => 60,
            "h" => 3600,
            "d" => 86_400,
            _ => 1,
        };
        double seconds = double.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture) * unitS;
        return seconds <= MostDays * 86_400.0 ? FromSeconds(seconds) : null;
    }

    public override string ToString() => Value.TotalSeconds.ToString("0.#######", CultureInfo.InvariantCulture) + "s";

    [GeneratedRegex(@"^(?<number>([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?) ?(?<unit>ms|s|min|h|d)?$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberAndUnit();
}
