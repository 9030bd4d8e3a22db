using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MobilitySim.Scenarios.Settings;

/// <summary>What editors and newcomers are told of the settings, all of it read off the settings' own classes.</summary>
internal static partial class SettingsGuide
{
    public const string SchemaName = "scenario.schema.json";

    private static readonly string[] StarterKeys =
    [
        "Flight:Files",
        "Simulation:Seed",
        "Simulation:Timing",
        "Network:Antennas",
        "Radio:Propagation",
        "Optimizer:Solver",
        "Optimizer:Period",
        "Power:Control",
    ];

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

    /// <summary>The few settings that most studies change, each under a comment that says what it is.</summary>
    public static string CommentedScenario(ScenarioSettings settings) =>
        $$"""
            {
              // Any key may be left out. The schema has all the others, and editors offer them as you type.
              "$schema": "{{SchemaName}}",
              "formatVersion": {{ScenarioSettings.FormatVersion}},
            {{Members(SettingNode.Root, settings, "  ")}}
            }

            """;

    private static string Members(SettingNode section, object? values, string indent) =>
        string.Join(
            ",\n",
            section
                .Children.Where(child => child.Descendants.Any(node => StarterKeys.Contains(node.Key)))
                .Select(child => Member(child, child.Property?.GetValue(values), indent))
        );

    private static string Member(SettingNode node, object? value, string indent)
    {
        if (!node.IsValue && !node.IsList)
        {
            return $"{indent}\"{node.Name}\": {{\n{Members(node, value, indent + "  ")}\n{indent}}}";
        }

        string choices = node.Type.IsEnum ? $" One of {string.Join(", ", SettingNode.Choices(node.Type))}." : "";
        IEnumerable<string> comment = CommentLine().Matches(node.Description + choices).Select(line => line.Value.TrimEnd());
        string json = SettingsFile.ToJson(node, value)?.ToJsonString() ?? "null";
        return string.Concat(comment.Select(line => $"{indent}// {line}\n")) + $"{indent}\"{node.Name}\": {json}";
    }

    [GeneratedRegex(@".{1,92}(?: |$)")]
    private static partial Regex CommentLine();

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
