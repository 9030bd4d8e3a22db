using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using MobilitySim.Optimization.Feedback;

namespace MobilitySim.Scenarios.Settings;

internal enum PowerMode
{
    Fixed,
    Optimize,
    Balance,
    Guard,
}

internal sealed record PowerSettings
{
    // For a hold of 2 s. At the default budget they expect four misses, which each draw's own spread makes as good as a dozen.
    private const int UsualDraws = 64;
    private const int UsualUserDraws = 768;
    private const int FewestDraws = 8;

    public static Period BalancePeriod => Settings.Period.FromSeconds(0.1);

    public static Period GuardPeriod => Settings.Period.FromSeconds(0.005);

    [Description("Whether UAVs follow open-loop power control, the network plans their powers, or a feedback rule steers them.")]
    public PowerMode Control { get; set; } = PowerMode.Fixed;

    [Description(
        "How often powers are chosen, as a loop of their own. Unset: at every update; 100ms for balance, 5ms for guard."
    )]
    public Period? Period { get; set; }

    [Description("With optimize: how often the balance rule trims the planned powers. Unset: never.")]
    public Period? Trim { get; set; }

    [Description("From a turn of that loop or the trim to the moment its powers take effect.")]
    public Duration Latency { get; set; }

    [Description("The harm allowed: the share of their time that chosen powers may push ground users under the target.")]
    public Share GroundBudget { get; set; } = new(0.005);

    [Description("With optimize: whether powers keep the need as they keep the control link, as far as the budget allows.")]
    public bool KeepsNeed { get; set; }

    [Description("For balance: the mean of the UAVs' levels over open loop.")]
    [Range(FeedbackRule.LowestLevelDb, 60.0)]
    public double MeanLevelDb { get; set; }

    [Description("For guard: how far over its target the worst ground user is held.")]
    [Range(-30.0, 60.0)]
    public double GuardMarginDb { get; set; } = 2;

    [Description("How far a chosen power may exceed the open-loop power for the UAV's strongest station.")]
    [Range(0.0, 60.0)]
    public double MostBoostDb { get; set; } = 20;

    [Description("Channel draws in each forecast for powers. Unset: 8 to 256, by the hold and the ground users.")]
    [Range(4, 1000)]
    public int? Draws { get; set; }

    /// <summary>Whether powers are fitted to forecasts, within the budget.</summary>
    public bool IsPlanned() => Control == PowerMode.Optimize;

    /// <summary>Whether the updates do that, and no loop of its own.</summary>
    public bool IsPlannedAtUpdates() => IsPlanned() && Period is null;

    /// <summary>The period of the loop that acts on measured SINRs; null if there is none.</summary>
    public Period? FeedbackPeriod() =>
        Control switch
        {
            PowerMode.Balance => Period ?? BalancePeriod,
            PowerMode.Guard => Period ?? GuardPeriod,
            _ => Trim,
        };

    /// <summary>The period of the loop that plans powers; null if the updates do that, or nothing does.</summary>
    public Period? PlanningPeriod() => IsPlanned() ? Period : null;

    /// <summary>A longer hold has more to foresee, and comes more rarely, so it gets more draws.</summary>
    public int DrawCount(int groundCount, TimeSpan heldFor)
    {
        double scale = Math.Clamp(heldFor.TotalSeconds / 2, 0.5, 4);
        double usual = Math.Min(UsualDraws, (double)UsualUserDraws / Math.Max(1, groundCount));
        return Draws ?? Math.Max(FewestDraws, (int)(usual * scale));
    }
}
