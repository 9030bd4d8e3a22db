using System.Text.Json.Nodes;

namespace MobilitySim.Scenarios.Settings;

/// <summary>What editors and newcomers are told of the settings, all of it read off the settings' own classes.</summary>
internal static class SettingsGuide
{
    public const string SchemaName = "scenario.schema.json";

    public static JsonObject Schema()
    {
        JsonObject schema = Schema(SettingNode.Root, new ScenarioSettings());
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "MobilitySim scenario");
        schema["allowComments"] = true;
        schema["allowTrailingCommas"] = true;
        schema["properties"]?["$schema"] = new JsonObject { ["type"] = "string" };
        schema["properties"]?["formatVersion"] = new JsonObject
        {
            ["type"] = "integer",
            ["minimum"] = 1,
            ["maximum"] = ScenarioSettings.FormatVersion,
        };
        return schema;
    }

    /// <summary>Every setting with its value, under a comment that says what it is.</summary>
    public static string CommentedScenario(ScenarioSettings settings) =>
        $"{{\n  // Every key may be left out; null means its default. Paths are relative to this file.\n  \"$schema\": \"{SchemaName}\",\n"
        + $"  \"formatVersion\": {ScenarioSettings.FormatVersion},\n{Members(SettingNode.Root, settings, "  ")}\n}}\n";

    private static string Members(SettingNode section, object? values, string indent) =>
        string.Join(
            ",\n",
            section.Children.Select(node =>
            {
                // Left unset, so that --timing typical can fill them in.
                object? value = TypicalTiming.Values.ContainsKey(node.Key) ? null : node.Property?.GetValue(values);
                string choices = node.Type.IsEnum ? $" One of {string.Join(", ", SettingNode.Choices(node.Type))}." : "";
                string example =
                    node.IsList && !node.Item(0).IsValue
                        ? $" Each has {string.Join(", ", node.Item(0).Children.Select(child => child.Name))}."
                        : "";
                return node.IsValue || node.IsList
                    ? $"{indent}// {node.Description}{choices}{example}\n{indent}\"{node.Name}\": {SettingsFile.ToJson(node, value)?.ToJsonString() ?? "null"}"
                    : $"{indent}\"{node.Name}\": {{\n{Members(node, value, indent + "  ")}\n{indent}}}";
            })
        );

    private static JsonObject Schema(SettingNode node, object? value)
    {
        static JsonArray OrNull(params string[] types) => [.. types.Append("null").Select(JsonNode (type) => type)];

        JsonObject schema = node switch
        {
            { IsList: true } => new() { ["type"] = OrNull("array"), ["items"] = Schema(node.Item(0), null) },
            { IsValue: false } => new()
            {
                ["type"] = OrNull("object"),
                ["additionalProperties"] = false,
                ["properties"] = new JsonObject(
                    node.Children.Select(child =>
                        KeyValuePair.Create(
                            child.Name,
                            (JsonNode?)Schema(child, value is null ? null : child.Property?.GetValue(value))
                        )
                    )
                ),
            },
            { Type.IsEnum: true } => new()
            {
                ["enum"] = new JsonArray([.. SettingNode.Choices(node.Type).Select(JsonNode (choice) => choice), null]),
            },
            { Range: { } range } => new()
            {
                ["type"] = OrNull(node.Type == typeof(int) ? "integer" : "number"),
                ["minimum"] = SettingsFile.ToJson(node, range.Minimum),
                ["maximum"] = SettingsFile.ToJson(node, range.Maximum),
            },
            _ => new()
            {
                ["type"] =
                    node.Type == typeof(bool) ? OrNull("boolean")
                    : node.Type == typeof(string) ? OrNull("string")
                    : OrNull("string", "number"),
            },
        };
        if (node.Description is string description)
        {
            schema["description"] = description;
        }

        if (node.IsValue && value is not null)
        {
            schema["default"] = SettingsFile.ToJson(node, value);
        }

        return schema;
    }
}
