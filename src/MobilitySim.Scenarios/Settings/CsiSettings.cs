using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using MobilitySim.Radio.Pilots;

namespace MobilitySim.Scenarios.Settings;

internal enum CsiSource
{
    Fixed,
    Pilots,
}

internal sealed record CsiSettings
{
    public const string PeriodKey = "Csi:Period";

    [Description("Whether estimates have a fixed error and cost nothing, or come from noisy pilots that take time.")]
    public CsiSource Source { get; set; } = CsiSource.Fixed;

    [Description("How often the channel is sounded. Under pilots, tick means 5ms.")]
    public Period Period { get; set; } = Period.EveryTick;

    [Description("Variance of a fresh estimate's fixed error, against unit channel power.")]
    [Range(0.0, 10.0)]
    public double ErrorVariance { get; set; } = 0.0125;

    [Description("The correlation between neighbouring antennas: of the fixed error or, under pilots, of the channel.")]
    [Range(0.0, 1.0)]
    public double Correlation { get; set; } = 0.6;

    [Description("How many orthogonal pilots there are. Unset: one for each user.")]
    [Range(1, 100_000)]
    public int? Pilots { get; set; }

    [Description("How many soundings the tracker predicts from, under pilots.")]
    [Range(1, PilotPlan.LongestMemory)]
    public int Memory { get; set; } = 4;

    [Description("The power per antenna that the UAVs' pilots aim for. Unset: Radio:Air:TargetReceiveDbm.")]
    [Range(LinkSettings.LeastDbm, LinkSettings.MostDbm)]
    public double? PilotReceiveDbm { get; set; }
}
