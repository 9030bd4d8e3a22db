using System.Text.Json.Nodes;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Reporting.Runs;

/// <summary>
/// Stores a scenario so that it runs again from its folder alone: every setting, and the flight as it was read.
/// Moving the folder, or editing the original flight, then changes nothing.
/// </summary>
internal static class ResolvedScenario
{
    public const string SettingsName = "scenario.json",
        FlightName = "resolved-flight.csv",
        DecisionsName = "decisions.jsonl";

    public static void Write(Scenario scenario, ResultFolder folder, bool hasJournal)
    {
        WriteInputs(scenario, folder);
        folder.WriteWhole(SettingsName, JsonOutput.Indented(OfRun(scenario, hasJournal)));
    }

    /// <summary>The files that <see cref="WriteInputs"/> writes.</summary>
    public static IEnumerable<string> InputNames(Scenario scenario) =>
        new[]
        {
            scenario.HasPlan ? FlightName : null,
            scenario.Flights.Map is null ? null : MapDocument.FileName,
        }.OfType<string>();

    /// <summary>The flight and the radio map, under the names that <see cref="ToJson"/> gives them.</summary>
    public static void WriteInputs(Scenario scenario, ResultFolder folder)
    {
        if (scenario.HasPlan)
        {
            folder.WriteWhole(FlightName, file => TrajectoryCsv.WriteResolved(file, scenario.Flights.Trajectories));
        }

        if (scenario.Flights.Map is StoredMap map)
        {
            folder.WriteWhole(MapDocument.FileName, file => ResultFolder.Write(file, map.Content));
        }
    }

    /// <summary>With the names of the files that a run keeps beside it.</summary>
    public static JsonObject OfRun(Scenario scenario, bool hasJournal)
    {
        JsonObject json = ToJson(scenario);
        json["Simulation"]?["Journal"] = hasJournal ? JournalTable.Name : null;
        json["Simulation"]?["Decisions"] = scenario.Settings.Optimizer.Controller is null ? null : DecisionsName;
        return json;
    }

    public static JsonObject ToJson(Scenario scenario)
    {
        ScenarioSettings settings = scenario.Settings;
        JsonObject json = SettingsFile.ToJson(settings);
        void Replace(JsonNode? section, string key, object? value) =>
            section?[key[(key.LastIndexOf(':') + 1)..]] = SettingsFile.ToJson(SettingNode.Find(key, SettingsName), value);

        // How the files were read and lined up is in the stored flight already, and must not apply twice.
        Replace(
            json,
            "Flight",
            new FlightSettings
            {
                Files = scenario.HasPlan ? [FlightName] : [],
                From = settings.Flight.From,
                To = settings.Flight.To,
                SpeedFactor = settings.Flight.SpeedFactor,
                RaiseM = settings.Flight.RaiseM,
                MaxSpeedMps = settings.Flight.MaxSpeedMps,
            }
        );
        Replace(json["Simulation"], "Simulation:Decisions", null);
        bool hasMap = scenario.Flights.Map is not null;
        Replace(json["Network"], MapSettings.Key, hasMap ? MapDocument.FileName : null);
        Replace(json["Network"], "Network:Stations", hasMap ? [] : scenario.Network.Layout);
        Replace(json["Network"], "Network:Sites", null);
        Replace(json["Network"], "Network:HexSites", null);
        Replace(json["Network"], "Network:GroundRadiusM", scenario.Network.GroundRadiusM);
        Replace(json["Network"], "Network:OriginLatitude", scenario.Flights.Frame?.Origin.Latitude);
        Replace(json["Network"], "Network:OriginLongitude", scenario.Flights.Frame?.Origin.Longitude);
        return json;
    }
}
