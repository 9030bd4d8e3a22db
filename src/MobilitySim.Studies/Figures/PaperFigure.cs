using MobilitySim.Radio;
using MobilitySim.Studies.Statistics;

namespace MobilitySim.Studies.Figures;

/// <summary>What tells one curve of a figure from the others.</summary>
/// <param name="Association">A solver's name, or "once" for the decision made at the first point and held.</param>
/// <param name="Beams">The beam design's name.</param>
/// <param name="Uavs">How many UAVs.</param>
/// <param name="Heights">"fixed" or "optimize".</param>
internal sealed record Curve(string Association, string Beams, int Uavs, string Heights);

/// <summary>One point of one curve. Means are over all draws, those that miss the ground target included.</summary>
/// <param name="X">Null where the curve has one value for the whole axis.</param>
/// <param name="Curve">Which curve.</param>
/// <param name="UavRate">The least UAV rate, in bit/s/Hz.</param>
/// <param name="GroundRate">The least ground rate, in bit/s/Hz.</param>
/// <param name="FeasibleShare">The draws in which every ground user meets the target.</param>
/// <param name="MeanHeightM">Over UAVs and draws.</param>
/// <param name="CommonestAssociation">The association chosen most often.</param>
/// <param name="CommonestShare">In what share of the draws.</param>
internal sealed record FigurePoint(
    double? X,
    Curve Curve,
    Estimate UavRate,
    Estimate GroundRate,
    double FeasibleShare,
    double MeanHeightM,
    int[] CommonestAssociation,
    double CommonestShare
);

/// <param name="Name">Its CSV's name, without the extension.</param>
/// <param name="Title">What it shows.</param>
/// <param name="Setting">What is held fixed.</param>
/// <param name="XColumn">The horizontal axis, as a CSV header.</param>
/// <param name="XLabel">The horizontal axis, in words.</param>
/// <param name="Points">Its data.</param>
internal sealed record PaperFigure(
    string Name,
    string Title,
    string Setting,
    string XColumn,
    string XLabel,
    IReadOnlyList<FigurePoint> Points
)
{
    public bool ShowsGroundRate { get; init; }

    /// <summary>For the moving UAV's figure: where all the UAVs are at each point.</summary>
    public IReadOnlyList<Position[]> Places { get; init; } = [];

    public Estimate RateOf(FigurePoint point) => ShowsGroundRate ? point.GroundRate : point.UavRate;
}
