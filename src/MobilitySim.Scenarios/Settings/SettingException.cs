using MobilitySim.Input;

namespace MobilitySim.Scenarios.Settings;

/// <summary>A setting that cannot be used. <see cref="SettingLayers.Locating"/> adds where it came from.</summary>
/// <param name="key">The setting at fault.</param>
/// <param name="cause">Why.</param>
/// <param name="otherKeys">Settings that share the fault, for when the first still has its default.</param>
internal sealed class SettingException(string key, string cause, params string[] otherKeys) : BadInputException(key, cause)
{
    public IReadOnlyList<string> Keys { get; } = [key, .. otherKeys];
}
