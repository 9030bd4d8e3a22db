using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using MobilitySim.Radio;

namespace MobilitySim.Scenarios.Settings;

internal enum HeightControl
{
    Fixed,
    Optimize,
}

internal sealed record HeightSettings
{
    [Description("Whether heights stay as given, or the optimiser chooses them.")]
    public HeightControl Control { get; set; } = HeightControl.Fixed;

    [Description("How often heights are chosen anew. Unset: at every update.")]
    public Period? Period { get; set; }

    [Description("The lowest height that may be commanded. On a map, the lowest measured.")]
    [Range(0.0, 100_000.0)]
    public double LowestM { get; set; } = PowerLaw.LowestAirHeightM;

    [Description("The highest height that may be commanded. On a map, the highest measured.")]
    [Range(0.0, 100_000.0)]
    public double HighestM { get; set; } = PowerLaw.HighestAirHeightM;

    [Description("How fast a UAV climbs or descends to its commanded height.")]
    [Range(0.01, 1000.0)]
    public double ClimbRateMps { get; set; } = 3;
}
