using System.Text;
using System.Text.Json;

namespace MobilitySim.Input;

/// <summary>How all JSON is read: comments and trailing commas are allowed, and a syntax error names its line.</summary>
internal static class JsonInput
{
    private const int LargestValuesBytes = 512 << 20;

    public static JsonReaderOptions Options { get; } =
        new()
        {
            CommentHandling = JsonCommentHandling.Skip,
            AllowTrailingCommas = true,
            MaxDepth = 32,
        };

    public static JsonDocumentOptions DocumentOptions { get; } =
        new()
        {
            CommentHandling = Options.CommentHandling,
            AllowTrailingCommas = Options.AllowTrailingCommas,
            MaxDepth = Options.MaxDepth,
        };

    /// <summary>Whether text begins as JSON. A bracket alone may also begin a title or a log's line.</summary>
    public static bool Begins(string head) =>
        head.AsSpan().TrimStart() switch
        {
            ['{', ..] or ['/', '/' or '*', ..] => true,
            ['[', .. var rest] => rest.TrimStart() is ['{' or '[' or ']', ..],
            _ => false,
        };

    /// <summary>A file's JSON values: one, or one to a line.</summary>
    public static List<JsonElement> ReadJsonValues(this InputFile file, Encoding? encoding)
    {
        try
        {
            var reader = new Utf8JsonReader(
                file.ReadUtf8(LargestValuesBytes, encoding),
                Options with
                {
                    AllowMultipleValues = true,
                }
            );
            List<JsonElement> values = [];
            while (reader.Read())
            {
                values.Add(JsonElement.ParseValue(ref reader));
            }

            return values.Count > 0 ? values : throw file.Refuse("holds no JSON value");
        }
        catch (JsonException syntaxError)
        {
            throw file.Refuse(syntaxError);
        }
    }

    /// <summary>A line that must be one object, with no key twice.</summary>
    public static JsonField ParseObject(string line, string place)
    {
        try
        {
            var value = JsonElement.Parse(line, DocumentOptions with { AllowDuplicateProperties = false });
            if (line.Contains("\\u", StringComparison.Ordinal))
            {
                // Half a surrogate pair is noticed only when its string is used.
                _ = JsonSerializer.Serialize(value);
            }

            return value.ValueKind == JsonValueKind.Object
                ? new JsonField(value, place)
                : throw new BadInputException(place, "is not a JSON object in { }");
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw new BadInputException(place, CauseOf(fault.GetBaseException()));
        }
    }

    public static BadInputException Refuse(this InputFile file, JsonException syntaxError) =>
        new($"{file.Name}, line {syntaxError.LineNumber + 1}, column {syntaxError.BytePositionInLine + 1}", CauseOf(syntaxError));

    private static string CauseOf(Exception syntaxError)
    {
        // The parser appends its own zero-based position, and advice meant for programmers.
        string cause = syntaxError.Message.Split(" LineNumber:")[0].Split(" Path:")[0].Split(", when isFinalBlock")[0];
        return $"not valid JSON: {(cause.Length > 200 ? cause[..100] + "…" : cause)}";
    }
}
