using System.ComponentModel;
using System.Globalization;

namespace MobilitySim.Scenarios.Settings;

/// <summary>How often something recurs: after a duration, on every tick, or never again after the start.</summary>
[TypeConverter(typeof(ParsingConverter<Period>))]
internal readonly record struct Period : ISettingValue<Period>
{
    private Period(TimeSpan? length) => Length = length;

    public static Period EveryTick => new(null);

    public static Period Never => new(TimeSpan.MaxValue);

    public static string Expected => "a period such as 2, 2s, 500ms, 1min, tick or never";

    /// <summary>Null for every tick.</summary>
    public TimeSpan? Length { get; }

    public static Period FromSeconds(double seconds) => new(Duration.FromSeconds(seconds).Value);

    public static Period? Parse(string text) =>
        text.Trim().ToLowerInvariant() switch
        {
            "tick" => EveryTick,
            "never" => Never,
            _ => Duration.Parse(text) is Duration duration ? new Period(duration.Value) : null,
        };

    /// <summary>Infinite for never.</summary>
    public double Seconds(TimeSpan tick) => this == Never ? double.PositiveInfinity : (Length ?? tick).TotalSeconds;

    /// <summary>As it would be typed for a fast loop.</summary>
    public string InMilliseconds() =>
        Length is TimeSpan length && length < TimeSpan.FromSeconds(1)
            ? length.TotalMilliseconds.ToString("0.####", CultureInfo.InvariantCulture) + "ms"
            : ToString();

    public override string ToString() =>
        this == Never ? "never"
        : Length is TimeSpan length ? new Duration(length).ToString()
        : "tick";
}
