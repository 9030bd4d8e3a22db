using System.ComponentModel;

namespace MobilitySim.Scenarios.Settings;

/// <summary>How long a decision takes to come into force: a stated time, or as long as the solver really takes.</summary>
[TypeConverter(typeof(ParsingConverter<Latency>))]
internal readonly record struct Latency(TimeSpan Value, bool IsMeasured = false) : ISettingValue<Latency>
{
    public static string Expected => "a duration such as 0, 200ms or 1s, or measured";

    public static Latency? Parse(string text) =>
        text.Trim().Equals("measured", StringComparison.OrdinalIgnoreCase) ? new Latency(TimeSpan.Zero, IsMeasured: true)
        : Duration.Parse(text) is Duration duration ? new Latency(duration.Value)
        : null;

    public override string ToString() => IsMeasured ? "measured" : new Duration(Value).ToString();
}
