using System.Text.Json;

namespace MobilitySim.Input;

/// <summary>How all JSON is read: comments and trailing commas are allowed, and a syntax error names its line.</summary>
internal static class JsonInput
{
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

    public static BadInputException Refuse(this InputFile file, JsonException syntaxError)
    {
        // The parser appends its own zero-based position, and advice meant for programmers.
        string cause = syntaxError.Message.Split(" LineNumber:")[0].Split(" Path:")[0].Split(", when isFinalBlock")[0];
        return new BadInputException(
            $"{file.Name}, line {syntaxError.LineNumber + 1}, column {syntaxError.BytePositionInLine + 1}",
            $"not valid JSON: {(cause.Length > 200 ? cause[..100] + "…" : cause)}"
        );
    }
}
