namespace MobilitySim.Scenarios.Settings;

/// <summary>What flying on a radio map changes in the other settings.</summary>
internal static class MapSettings
{
    public const string Key = "Network:Map";

    // Other cells' ground users, over the thermal noise, for each user of a cell at full load. It is from 19 sites under uma, where
    // this noise gives one UAV the same mean rate as placed users do.
    private const double GroundNoisePerLoad = 3.2;

    /// <summary>A map is the propagation, whichever model a scenario file below it names.</summary>
    public static void ChoosePropagation(ScenarioSettings settings)
    {
        if (settings.Network.Map is not null)
        {
            settings.Radio.Propagation = PropagationKind.Map;
        }
    }

    public static void Check(ScenarioSettings settings) =>
        SettingRules.Require(
            settings.Radio.Propagation != PropagationKind.Map || settings.Network.Map is not null,
            "Radio:Propagation",
            "map needs --map DIR; without one, choose another model"
        );

    /// <summary>What a station hears beside its own users, as a multiple of the thermal noise. A map does not know where phones are.</summary>
    public static double NoiseRise(this ScenarioSettings settings) =>
        settings.Network.Map is null
            ? 1
            : 1 + (GroundNoisePerLoad * settings.Carrier.Load.Value * settings.Network.GroundUsersPerStation);

    /// <summary>The same with the heights that may be commanded kept within those measured. Unless they are set, they are those.</summary>
    public static ScenarioSettings WithHeightsWithin(this ScenarioSettings settings, (double LowestM, double HighestM) measured)
    {
        (HeightSettings given, HeightSettings usual) = (settings.Heights, new HeightSettings());
        bool isUnset = (given.LowestM, given.HighestM) == (usual.LowestM, usual.HighestM);
        (double lowestM, double highestM) = isUnset
            ? measured
            : (Math.Max(given.LowestM, measured.LowestM), Math.Min(given.HighestM, measured.HighestM));
        SettingRules.Require(
            lowestM <= highestM || given.Control == HeightControl.Fixed,
            "Heights:LowestM",
            $"the map was measured only from {measured.LowestM:0.#} to {measured.HighestM:0.#} m",
            "Heights:HighestM"
        );
        (lowestM, highestM) = lowestM <= highestM ? (lowestM, highestM) : measured;
        return settings.With(given with { LowestM = lowestM, HighestM = highestM });
    }

    public static IEnumerable<string> Notes(ScenarioSettings settings) =>
        settings.Network
            is { Map: not null }
                and ({ Sites: not null } or { HexSites: not null } or { Sectors: > 1 } or { GroundUsers.Count: > 0 })
            ? ["The map's cells are the stations, so --sites, --hex, --sectors and Network:GroundUsers have no effect."]
            : [];
}
