namespace MobilitySim.Scenarios.Settings;

/// <summary>
/// What earlier formats of a scenario did by default. A default may change only if some value of a setting still gives the old
/// way, and that value is listed here. So nothing else needs to know a file's version.
/// </summary>
internal static class OldDefaults
{
    private static readonly (int LastFormat, string Key, string Value)[] Changed =
    [
        (1, "Simulation:Scoring", "instant"),
        (2, Scheduling.Key, "none"),
        (2, "Network:Masts", "closest"),
        (2, "Network:GroundRadiusM", "0"),
    ];

    // These formats had the settings too, so a value from a file or variable below held then, and still does.
    private static readonly (int LastFormat, string Key, string Value)[] Assumed =
    [
        (2, Standards.FrequencyKey, "2"),
        (2, Standards.LeastPowerKey, "-40"),
    ];

    /// <summary>Lays a format's defaults over the settings, as if its file had begun with them.</summary>
    public static SettingLayers WithDefaultsOf(this SettingLayers layers, int format, string place)
    {
        layers = Changed
            .Where(old => format <= old.LastFormat)
            .Aggregate(layers, (below, old) => below.With(old.Key, old.Value, place));
        return Assumed
            .Where(old => format <= old.LastFormat)
            .Aggregate(layers, (below, old) => below.Assuming(old.Key, old.Value, place));
    }
}
