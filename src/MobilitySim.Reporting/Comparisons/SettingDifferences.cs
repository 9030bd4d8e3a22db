using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using MobilitySim.Input;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Reporting.Comparisons;

/// <summary>A setting, and its value in each run.</summary>
internal sealed record SettingDifference(string Key, string[] Values);

/// <summary>Finds the settings in which stored runs differ.</summary>
internal static class SettingDifferences
{
    private const string FlightKey = "Flight:Files";
    private const string Unset = "–";

    public static SettingDifference[] Of(IReadOnlyList<StoredRun> runs)
    {
        Dictionary<string, string>[] settings = [.. runs.Select(Flatten)];
        return
        [
            .. settings
                .SelectMany(run => run.Keys)
                .Distinct()
                .Select(key => new SettingDifference(key, [.. settings.Select(run => run.GetValueOrDefault(key, Unset))]))
                .Where(setting => setting.Values.Distinct().Count() > 1),
        ];
    }

    private static Dictionary<string, string> Flatten(StoredRun run)
    {
        JsonObject json = ResolvedScenario.ToJson(run.Scenario);
        Dictionary<string, string> settings = SettingsFile.Leaves(json).ToDictionary(leaf => leaf.Key, leaf => Shown(leaf.Value));

        // Every stored flight has the same file name, and each journal has its own path.
        settings.Remove("Simulation:Journal");
        string flightPath = run.Folder.PathOf(run.Scenario.HasPlan ? ResolvedScenario.FlightName : JournalTable.Name);
        string fingerprint = File.Exists(flightPath) ? Fingerprint(File.ReadAllText(flightPath)) : Unset;
        settings[FlightKey] = $"{Wording.Count(run.Scenario.Flights.Trajectories.Count, "track")}, {fingerprint}";
        settings[MapSettings.Key] = run.Scenario.Flights.Map is { } map ? $"checksum {map.Checksum[..8]}" : Unset;
        return settings;
    }

    private static string Shown(JsonNode? value) =>
        value switch
        {
            JsonArray { Count: > 0 } list when list[0] is JsonObject =>
                $"{Wording.Count(list.Count, "item")}, {Fingerprint(list.ToJsonString())}",
            JsonArray list => list.Count == 0 ? Unset : string.Join(", ", list),
            _ => value?.ToString() ?? Unset,
        };

    /// <summary>Stands for what is too long for a table's cell.</summary>
    private static string Fingerprint(string text) =>
        "checksum " + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..8];
}
