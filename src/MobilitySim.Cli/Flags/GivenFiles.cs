using System.Text;
using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;

namespace MobilitySim.Cli.Flags;

/// <summary>The files on a command line, each of which is a scenario or a flight.</summary>
internal sealed record GivenFiles(string[] Scenarios, string[] Flights)
{
    // A misspelt section is still a scenario's, and should get a scenario's error.
    private const int MostTypos = 2;

    public static GivenFiles Sort(string[] paths)
    {
        ILookup<bool, string> byKind = paths.ToLookup(IsScenario);
        return new GivenFiles([.. byKind[true]], [.. byKind[false]]);
    }

    private static bool IsScenario(string path)
    {
        if (path.StartsWith(TrackFile.BuiltInPrefix, StringComparison.Ordinal))
        {
            return false;
        }

        // A pipe has no length and can be read only once, so it is not looked into.
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            return true;
        }

        string head = InputFile.At(path).HeadText();
        return JsonInput.Begins(head)
            ? HasSettings(Encoding.UTF8.GetBytes(head))
            : path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Flights come as JSON too, so the outermost keys decide. With none to go by, it is a scenario.</summary>
    private static bool HasSettings(byte[] head)
    {
        var reader = new Utf8JsonReader(head, isFinalBlock: false, new JsonReaderState(JsonInput.Options));
        bool hasOtherContent = false;
        try
        {
            while (reader.Read())
            {
                if (reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 } && IsSetting(ref reader))
                {
                    return true;
                }

                hasOtherContent |= reader.TokenType != JsonTokenType.StartObject && reader.TokenType != JsonTokenType.EndObject;
            }
        }
        catch (JsonException)
        {
            // Whichever reader gets the file will name the fault.
        }

        return !hasOtherContent;
    }

    private static bool IsSetting(ref Utf8JsonReader reader)
    {
        string name = reader.GetString() ?? "";
        if (name.Equals("formatVersion", StringComparison.OrdinalIgnoreCase) || name == "$schema")
        {
            return true;
        }

        bool isSection = SettingNode.Root.Children.Any(section =>
            Wording.Distance(name.Split(':')[0], section.Name) <= MostTypos
        );
        Utf8JsonReader value = reader;
        return isSection
            && value.Read()
            && (
                value.TokenType is JsonTokenType.StartObject or JsonTokenType.Null || name.Contains(':', StringComparison.Ordinal)
            );
    }
}
