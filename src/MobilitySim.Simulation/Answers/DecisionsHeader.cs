using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.Answers;

/// <summary>
/// The first line of a run's stored decisions, which says what they were made for. It has the settings themselves and no hash
/// of them, so that it still holds when a later release has more settings.
/// </summary>
internal static class DecisionsHeader
{
    private const int FormatVersion = 1;
    private const string ScenarioKey = "scenario",
        FlightKey = "flightSha256";

    /// <param name="scenario">As the run stores it, beside the decisions.</param>
    /// <param name="flightPath">Null if the positions came from a feed.</param>
    public static string Line(JsonObject scenario, string? flightPath) =>
        new JsonObject
        {
            ["formatVersion"] = FormatVersion,
            [FlightKey] = flightPath is null ? null : Checksum(flightPath),
            [ScenarioKey] = scenario,
        }.ToJsonString();

    /// <summary>The first key in which these settings, or their flight, differ from those of the header.</summary>
    public static string? FirstDifference(JsonField header, string path, ScenarioSettings settings)
    {
        header["formatVersion"].CheckFormatVersion(FormatVersion);
        JsonElement stored = header[ScenarioKey].Value;
        if (stored.ValueKind != JsonValueKind.Object)
        {
            throw header.Refuse("is not the first line of a run's stored decisions");
        }

        InputFile file = InputFile.Plain(path, Encoding.UTF8.GetBytes(stored.GetRawText()));
        ScenarioSettings madeFor = SettingsFile.Overlay(SettingLayers.Defaults, file).Bind();
        string? key = Comparable(settings).Except(Comparable(madeFor)).Select(leaf => leaf.Key).FirstOrDefault();
        string? flight = settings.Flight.Files is [string only] && File.Exists(only) ? Checksum(only) : null;
        return key ?? (flight == header[FlightKey].TextOrNull() ? null : "Flight:Files");
    }

    /// <summary>Paths are left out, since a folder may move. The flight counts by its content.</summary>
    private static IEnumerable<(string Key, string? Text)> Comparable(ScenarioSettings settings) =>
        SettingsFile
            .Leaves(SettingsFile.ToJson(settings))
            .Where(leaf => leaf.Key is not ("Flight:Files" or "Simulation:Decisions"))
            .Select(leaf =>
                (
                    leaf.Key,
                    leaf.Key is "Simulation:Journal" or MapSettings.Key ? $"{leaf.Value is null}" : leaf.Value?.ToJsonString()
                )
            );

    private static string Checksum(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }
}
