using System.Text.Json;
using System.Text.Json.Serialization;

namespace MobilitySim.Reporting.Files;

/// <summary>How JSON is written. The default encoder escapes &lt;, &gt; and &amp;, so the text is safe inside a script element.</summary>
internal static class JsonOutput
{
    private static readonly JsonSerializerOptions OneLine = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    private static readonly JsonSerializerOptions Spread = new(OneLine) { WriteIndented = true, NewLine = "\n" };

    public static string Line<T>(T value) => JsonSerializer.Serialize(value, OneLine);

    public static string Indented<T>(T value) => JsonSerializer.Serialize(value, Spread) + "\n";
}
