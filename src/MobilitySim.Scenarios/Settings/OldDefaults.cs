namespace MobilitySim.Scenarios.Settings;

/// <summary>
/// What earlier formats of a scenario did by default. A default may change only if some value of a setting still gives the old
/// way, and that value is listed here. So nothing else needs to know a file's version.
/// </summary>
internal static class OldDefaults
{
    private static readonly (int LastFormat, string Key, string Value)[] Changed = [(1, "Simulation:Scoring", "instant")];

    /// <summary>Lays a format's defaults over the settings, as if its file had begun with them.</summary>
    public static SettingLayers WithDefaultsOf(this SettingLayers layers, int format, string place) =>
        Changed.Where(old => format <= old.LastFormat).Aggregate(layers, (below, old) => below.With(old.Key, old.Value, place));
}
