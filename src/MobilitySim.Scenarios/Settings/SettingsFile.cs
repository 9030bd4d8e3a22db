using System.Collections;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using MobilitySim.Input;
using MobilitySim.Trajectories;

namespace MobilitySim.Scenarios.Settings;

/// <summary>The JSON form of the settings: a scenario file, or <c>appsettings.json</c>.</summary>
internal sealed class SettingsFile(string path, byte[] json, SettingLayers layers)
{
    private const int LargestBytes = 16 << 20;
    private const string LineMark = ", line ";
    private const string VersionKey = "formatVersion",
        SchemaKey = "$schema";

    private readonly LineCounter _lines = new(json);
    private readonly HashSet<string> _seenKeys = [];
    private SettingLayers _layers = layers;

    public static SettingLayers Overlay(SettingLayers layers, string path) => Overlay(layers, InputFile.At(path));

    public static SettingLayers Overlay(SettingLayers layers, InputFile file)
    {
        string path = file.Name;
        byte[] json = file.ReadUtf8(LargestBytes);
        try
        {
            int format = FormatOf(new JsonField(JsonElement.Parse(json, JsonInput.DocumentOptions), path));
            var reader = new Utf8JsonReader(json, JsonInput.Options);
            reader.Read();
            var settingsFile = new SettingsFile(path, json, layers.WithDefaultsOf(format, $"{path}, {VersionKey}"));
            settingsFile.ReadMembers(ref reader, SettingNode.Root);
            return settingsFile._layers;
        }
        catch (JsonException syntaxError)
        {
            throw file.Refuse(syntaxError);
        }
    }

    /// <summary>The file in a place such as "a.json, line 3"; null if the place is no line of a file.</summary>
    public static string? FileOf(string place) =>
        place.LastIndexOf(LineMark, StringComparison.Ordinal) is int end and >= 0 ? place[..end] : null;

    /// <summary>Every setting, the unset ones as null, so that the file overrides whatever lies below it.</summary>
    public static JsonObject ToJson(ScenarioSettings settings)
    {
        JsonObject json = ToJson(SettingNode.Root, settings)?.AsObject() ?? [];
        json.Insert(0, VersionKey, ScenarioSettings.FormatVersion);
        return json;
    }

    public static JsonNode? ToJson(SettingNode node, object? value) =>
        value switch
        {
            null => null,
            bool flag => flag,
            int number => number,
            double number => number,
            _ when node.IsValue => SettingNode.Spell(value),
            IEnumerable items => new JsonArray([.. items.Cast<object>().Select(item => ToJson(node.Item(0), item))]),
            _ => new JsonObject(
                node.Children.Select(child => KeyValuePair.Create(child.Name, ToJson(child, child.Property?.GetValue(value))))
            ),
        };

    /// <summary>Each value by its key. A list is one value.</summary>
    public static IEnumerable<(string Key, JsonNode? Value)> Leaves(JsonObject section, string prefix = "") =>
        section.SelectMany(child =>
            child.Value is JsonObject inner ? Leaves(inner, $"{prefix}{child.Key}:") : [(prefix + child.Key, child.Value)]
        );

    /// <summary>Some of the settings, chosen by their keys, as text to compare.</summary>
    public static string Text(ScenarioSettings settings, Func<string, bool> counts) =>
        string.Join('\n', Leaves(ToJson(settings)).Where(leaf => counts(leaf.Key)).Select(leaf => leaf.Value?.ToJsonString()));

    /// <summary>A file that declares none is read as the newest.</summary>
    private static int FormatOf(JsonField root)
    {
        if (!root.IsObject)
        {
            throw root.Refuse("a settings file holds one JSON object, such as { \"Optimizer\": { \"Period\": \"2s\" } }");
        }

        JsonField version = root[
            root.Value.EnumerateObject()
                .Select(property => property.Name)
                .FirstOrDefault(name => IsKey(name, VersionKey), VersionKey)
        ];
        version.CheckFormatVersion(ScenarioSettings.FormatVersion);
        return version.IsMissing ? ScenarioSettings.FormatVersion : version.Integer(1, ScenarioSettings.FormatVersion);
    }

    private static bool IsKey(string name, string key) => name.Equals(key, StringComparison.OrdinalIgnoreCase);

    private void ReadMembers(ref Utf8JsonReader reader, SettingNode section)
    {
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            string name = reader.GetString() ?? "",
                place = Place(reader);
            reader.Read();
            if (section == SettingNode.Root && (IsKey(name, VersionKey) || IsKey(name, SchemaKey)))
            {
                reader.Skip();
                continue;
            }

            ReadValue(ref reader, SettingNode.Find(section == SettingNode.Root ? name : $"{section.Key}:{name}", place), place);
        }
    }

    private void ReadValue(ref Utf8JsonReader reader, SettingNode node, string place)
    {
        if (!_seenKeys.Add(node.Key))
        {
            throw new BadInputException(place, $"{node.Key} is given twice");
        }

        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject when !node.IsValue && !node.IsList:
                ReadMembers(ref reader, node);
                break;
            case JsonTokenType.StartArray when node.IsList:
                ReadItems(ref reader, node, place);
                break;
            case JsonTokenType.StartObject or JsonTokenType.StartArray:
                throw new BadInputException(
                    $"{place}: {node.Key}",
                    $"expected {(node.IsValue ? "a single value" : node.IsList ? "a list in [ ]" : "an object in { }")}"
                );
            case JsonTokenType.Null:
                _layers = _layers.With(node.Key, null, place);
                break;
            default:
                string text =
                    reader.TokenType == JsonTokenType.String
                        ? reader.GetString() ?? ""
                        : Encoding.UTF8.GetString(reader.ValueSpan);
                bool isRelative = node.IsPath && !text.StartsWith(TrackFile.BuiltInPrefix, StringComparison.Ordinal);
                _layers = _layers.With(
                    node.Key,
                    isRelative ? Path.Combine(Path.GetDirectoryName(path) ?? "", text.Replace('\\', '/')) : text,
                    place
                );
                break;
        }
    }

    private void ReadItems(ref Utf8JsonReader reader, SettingNode list, string place)
    {
        _layers = _layers.With(list.Key, null, place);
        for (int index = 0; reader.Read() && reader.TokenType != JsonTokenType.EndArray; index++)
        {
            (int countBefore, string itemPlace) = (_layers.Count, Place(reader));
            ReadValue(ref reader, list.Item(index), itemPlace);
            if (_layers.Count == countBefore)
            {
                throw new BadInputException($"{itemPlace}: {list.Item(index).Key}", "the item is empty");
            }
        }
    }

    private string Place(in Utf8JsonReader reader) => $"{path}{LineMark}{_lines.LineAt(reader.TokenStartIndex)}";
}
