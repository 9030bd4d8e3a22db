using System.Text.Json;
using System.Text.Json.Serialization;
using MobilitySim.Input;

namespace MobilitySim.Reporting.Files;

/// <summary>How JSON is written. It escapes &lt;, &gt; and &amp;, so the text is safe inside a script element.</summary>
internal static class JsonOutput
{
    private static readonly JsonSerializerOptions OneLine = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    private static readonly JsonSerializerOptions Spread = new(OneLine) { WriteIndented = true, NewLine = "\n" };

    private static readonly JsonSerializerOptions Strict = new(OneLine)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Reads back a file that this program, or an earlier release, wrote.</summary>
    public static T Read<T>(string path, int newestFormat)
    {
        InputFile file = InputFile.At(path);
        try
        {
            var json = JsonElement.Parse(file.ReadUtf8(largestBytes: 256 << 20));
            new JsonField(json, path)["formatVersion"].CheckFormatVersion(newestFormat);
            return json.Deserialize<T>(Strict) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw file.Refuse("is damaged, or was not written by this command");
        }
    }

    public static string Line<T>(T value) => JsonSerializer.Serialize(value, OneLine);

    public static string Indented<T>(T value) => JsonSerializer.Serialize(value, Spread) + "\n";
}
