namespace MobilitySim.Scenarios.Settings;

/// <summary>What <c>Simulation:Timing</c> = <c>typical</c> gives to the keys that the user leaves unset.</summary>
internal static class TypicalTiming
{
    public const string Key = "Simulation:Timing";

    public static IReadOnlyDictionary<string, string> Values { get; } =
        new Dictionary<string, string>
        {
            ["Optimizer:Latency"] = "50ms",
            ["Handover:Interruption"] = "50ms",
            ["Power:Latency"] = "4ms",
        };
}
