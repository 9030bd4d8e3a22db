using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace MobilitySim.Scenarios.Settings;

internal enum PowerMode
{
    Fixed,
    Optimize,
}

internal sealed class PowerSettings
{
    // For a hold of 2 s. At the default budget they expect four misses, which each draw's own spread makes as good as a dozen.
    private const int UsualDraws = 64;
    private const int UsualUserDraws = 768;
    private const int FewestDraws = 8;

    [Description("Whether UAVs follow open-loop power control, or the network chooses their powers.")]
    public PowerMode Control { get; set; } = PowerMode.Fixed;

    [Description("How often powers are chosen, as a loop of their own. Unset: at every update.")]
    public Period? Period { get; set; }

    [Description("From a turn of that loop to the moment its powers take effect.")]
    public Duration Latency { get; set; }

    [Description("The share of ground user-ticks that chosen powers may push under the target.")]
    public Share GroundBudget { get; set; } = new(0.005);

    [Description("How far a chosen power may exceed the open-loop power for the UAV's strongest station.")]
    [Range(0.0, 60.0)]
    public double MostBoostDb { get; set; } = 20;

    [Description("Channel draws in each forecast for powers. Unset: 8 to 256, by the hold and the ground users.")]
    [Range(4, 1000)]
    public int? Draws { get; set; }

    public bool IsChosen() => Control == PowerMode.Optimize;

    /// <summary>A longer hold has more to foresee, and comes more rarely, so it gets more draws.</summary>
    public int DrawCount(int groundCount, TimeSpan heldFor)
    {
        double scale = Math.Clamp(heldFor.TotalSeconds / 2, 0.5, 4);
        double usual = Math.Min(UsualDraws, (double)UsualUserDraws / Math.Max(1, groundCount));
        return Draws ?? Math.Max(FewestDraws, (int)(usual * scale));
    }
}
