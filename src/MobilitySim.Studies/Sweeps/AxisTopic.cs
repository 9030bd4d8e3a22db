namespace MobilitySim.Studies.Sweeps;

/// <summary>What a sweep asks by varying a setting.</summary>
/// <param name="Question">The title of its answer.</param>
/// <param name="Name">What sentences call the setting.</param>
internal sealed record AxisTopic(string Question, string Name)
{
    /// <summary>The key of the axis along which several of the user's controllers lie.</summary>
    public const string ControllerKey = "controller";

    private static readonly Dictionary<string, AxisTopic> Known = new()
    {
        ["Flight:RaiseM"] = new("How high should it fly?", "raise") { MayPeak = true, Unit = "m" },
        ["Flight:DefaultHeightM"] = new("How high should it fly?", "height") { MayPeak = true, Unit = "m" },
        ["Flight:Files:0"] = new("Which way should it fly?", "route"),
        ["Flight:Tracks:0"] = new("Which way should it fly?", "track"),
        ["Flight:SpeedFactor"] = new("How fast can it fly?", "speed factor"),
        ["Flight:Copies"] = new("How many drones fit?", "copies") { IsDemand = true },
        ["Carrier:TrafficKbps"] = new("How much can each drone send?", "traffic") { IsDemand = true, Unit = "kbit/s" },
        ["Simulation:NeedKbps"] = new("Which rate holds?", "need") { IsDemand = true, Unit = "kbit/s" },
        ["Csi:Period"] = new("How often should the channel be sounded?", "sounding period") { MayPeak = true, Unit = "s" },
        [ControllerKey] = new("Which controller does best?", "controller"),
    };

    /// <summary>Of a value that is given as a bare number. A setting's key has its own in its name.</summary>
    public string? Unit { get; init; }

    /// <summary>Whether too little is as bad as too much, so that the best may lie outside the values tried.</summary>
    public bool MayPeak { get; init; }

    /// <summary>Whether it says how much is asked of the network, so that the most that still meets the need is wanted.</summary>
    public bool IsDemand { get; init; }

    public static AxisTopic Of(string key) => Known.GetValueOrDefault(key) ?? new($"Which {key} is best?", key);
}
