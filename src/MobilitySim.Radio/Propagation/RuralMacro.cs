namespace MobilitySim.Radio.Propagation;

/// <summary>RMa and RMa-AV, with the report's usual 5 m buildings and 20 m streets.</summary>
internal sealed class RuralMacro : PathLossModel
{
    private const double BuildingM = 5,
        StreetM = 20;

    public override double HighestTerrestrialM => 10;

    public override double UsualStationHeightM => 35;

    public override double UsualSiteDistanceM => 1732;

    public override double LongestRangeM => 10_000;

    public override (double StateM, double LineOfSightM, double BlockedM) Decorrelation => (60, 37, 120);

    public override double LineOfSightProbability(LinkGeometry link) =>
        !IsAerial(link) ? Math.Exp(-Math.Max(0, link.RangeM - 10) / 1000)
        : link.HeightM > 40 ? 1
        : Probability(
            link.RangeM,
            Math.Max((1350.8 * link.LgHeight) - 1602, 18),
            Math.Max((15021 * link.LgHeight) - 16053, 1000)
        );

    public override double LossDb(LinkGeometry link, bool lineOfSight) =>
        (IsAerial(link), lineOfSight) switch
        {
            (true, true) => (Math.Max(23.9 - (1.8 * link.LgHeight), 20) * link.LgDistance) + link.FreeSpaceAt1mDb,
            (true, false) => Math.Max(
                LossDb(link, true),
                -12 + ((35 - (5.3 * link.LgHeight)) * link.LgDistance) + link.FreeSpaceAt1mDb
            ),
            (false, true) => link.RangeM <= BreakpointM(link)
                ? NearDb(link, link.DistanceM)
                : NearDb(link, BreakpointM(link)) + (40 * Math.Log10(link.DistanceM / BreakpointM(link))),
            (false, false) => Math.Max(LossDb(link, true), BlockedDb(link)),
        };

    public override double ShadowingDb(LinkGeometry link, bool lineOfSight) =>
        IsAerial(link)
            ? lineOfSight
                ? 4.2 * Math.Exp(-0.0046 * link.HeightM)
                : 6
            : !lineOfSight
                ? 8
                : link.RangeM <= BreakpointM(link)
                    ? 4
                    : 6;

    private static double MastM(LinkGeometry link) => Math.Max(BuildingM, link.StationHeightM);

    private static double BreakpointM(LinkGeometry link) => Math.Tau * MastM(link) * link.HeightM / link.WavelengthM;

    private static double NearDb(LinkGeometry link, double distanceM) =>
        link.FreeSpaceAt1mDb
        + ((20 + (0.03 * Math.Pow(BuildingM, 1.72))) * Math.Log10(distanceM))
        - (0.044 * Math.Pow(BuildingM, 1.72))
        + (0.002 * Math.Log10(BuildingM) * distanceM);

    private static double BlockedDb(LinkGeometry link)
    {
        double lgMast = Math.Log10(MastM(link));
        return 161.04
            - (7.1 * Math.Log10(StreetM))
            + (7.5 * Math.Log10(BuildingM))
            - ((24.37 - (3.7 * Math.Pow(BuildingM / MastM(link), 2))) * lgMast)
            + ((43.42 - (3.1 * lgMast)) * (link.LgDistance - 3))
            + (20 * link.LgCarrier)
            - ((3.2 * Math.Pow(Math.Log10(11.75 * link.HeightM), 2)) - 4.97);
    }
}
