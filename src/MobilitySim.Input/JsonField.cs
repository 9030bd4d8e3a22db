using System.Text.Json;

namespace MobilitySim.Input;

/// <summary>A JSON value that knows its file and path, so that a wrong one is refused by name.</summary>
internal readonly record struct JsonField(JsonElement Value, string Place, string Path = "")
{
    public bool IsMissing => Value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public bool IsArray => Value.ValueKind == JsonValueKind.Array;

    public bool IsObject => Value.ValueKind == JsonValueKind.Object;

    public JsonField this[string key]
    {
        get
        {
            JsonElement child = default;
            if (!IsMissing)
            {
                Expect(JsonValueKind.Object, "an object").TryGetProperty(key, out child);
            }

            return new JsonField(child, Place, Path.Length == 0 ? key : $"{Path}.{key}");
        }
    }

    private string FullPlace => Path.Length == 0 ? Place : $"{Place}: {Path}";

    public BadInputException Refuse(string cause) => new(FullPlace, cause);

    /// <summary>Refuses a key that is not listed, or that stands twice.</summary>
    public JsonField WithKeys(params string[] known)
    {
        HashSet<string> seen = [];
        foreach (JsonProperty property in Expect(JsonValueKind.Object, "an object").EnumerateObject())
        {
            if (!known.Contains(property.Name))
            {
                throw Refuse(
                    $"unknown key {Wording.Quote(property.Name)}; did you mean '{Wording.Nearest(property.Name, known)}'?"
                );
            }

            if (!seen.Add(property.Name))
            {
                throw Refuse($"the key '{property.Name}' stands twice");
            }
        }

        return this;
    }

    public JsonField[] Items()
    {
        (string place, string path) = (Place, Path);
        return
        [
            .. Expect(JsonValueKind.Array, "a list")
                .EnumerateArray()
                .Select((item, index) => new JsonField(item, place, $"{path}[{index}]")),
        ];
    }

    public JsonField[] Items(int count, string what)
    {
        JsonField[] items = Items();
        return items.Length == count
            ? items
            : throw Refuse($"has {Wording.Count(items.Length, "entry", "entries")}, but needs {count} ({what})");
    }

    /// <summary>MATLAB writes a list of one as the value itself.</summary>
    public JsonField[] ItemsOrOne(int count, string what) => count == 1 && !IsArray ? [this] : Items(count, what);

    public JsonField[] ItemsOrNone() => IsMissing ? [] : Items();

    public double Number(double least = double.MinValue, double most = double.MaxValue)
    {
        double number = Expect(JsonValueKind.Number, "a number").GetDouble();
        return number >= least && number <= most
            ? number
            : throw Refuse($"{Value.GetRawText()} is out of range ({least:G10} to {most:G10})");
    }

    public double? NumberOrNull(double least = double.MinValue, double most = double.MaxValue) =>
        IsMissing ? null : Number(least, most);

    public int Integer(int least, int most)
    {
        double number = Number(least, most);
        return double.IsInteger(number) ? (int)number : throw Refuse($"{number} is not a whole number");
    }

    /// <summary>Refuses a file that a later release wrote. A file with no version is of the first.</summary>
    public void CheckFormatVersion(int newestKnown)
    {
        if (!IsMissing && Integer(1, int.MaxValue) is var version && version > newestKnown)
        {
            throw new FormatVersionException(FullPlace, Wording.TooNew(version, newestKnown));
        }
    }

    public bool Flag() =>
        Value.ValueKind is JsonValueKind.True or JsonValueKind.False ? Value.GetBoolean() : throw Refuse("must be true or false");

    public string? TextOrNull() => Value.ValueKind == JsonValueKind.String ? Value.GetString() : null;

    private JsonElement Expect(JsonValueKind kind, string what) =>
        Value.ValueKind == kind
            ? Value
            : throw Refuse(
                Value.ValueKind == JsonValueKind.Undefined
                    ? "is missing"
                    : $"expected {what}, found {Wording.Quote(Value.GetRawText().ReplaceLineEndings(" "))}"
            );
}
