namespace MobilitySim.Radio.Propagation;

/// <summary>UMi street canyon and UMi-AV: stations below the rooftops.</summary>
internal sealed class UrbanMicro : PathLossModel
{
    public override double HighestTerrestrialM => 22.5;

    public override double UsualStationHeightM => 10;

    public override double UsualSiteDistanceM => 200;

    public override double LongestRangeM => 4000;

    public override (double StateM, double LineOfSightM, double BlockedM) Decorrelation => (50, 10, 13);

    public override double LineOfSightProbability(LinkGeometry link) =>
        IsAerial(link)
            ? Probability(link.RangeM, Math.Max((294.05 * link.LgHeight) - 432.94, 18), (233.98 * link.LgHeight) - 0.95)
            : Probability(link.RangeM, 18, 36);

    public override double LossDb(LinkGeometry link, bool lineOfSight) =>
        (IsAerial(link), lineOfSight) switch
        {
            (true, true) => Math.Max(
                link.FreeSpaceAt1mDb + (20 * link.LgDistance),
                30.9 + ((22.25 - (0.5 * link.LgHeight)) * link.LgDistance) + (20 * link.LgCarrier)
            ),
            (true, false) => Math.Max(
                LossDb(link, true),
                32.4 + ((43.2 - (7.6 * link.LgHeight)) * link.LgDistance) + (20 * link.LgCarrier)
            ),
            (false, true) => TwoSlopeDb(link, 32.4, 21),
            (false, false) => Math.Max(
                LossDb(link, true),
                22.4 + (35.3 * link.LgDistance) + (21.3 * link.LgCarrier) - (0.3 * (link.HeightM - 1.5))
            ),
        };

    public override double ShadowingDb(LinkGeometry link, bool lineOfSight) =>
        IsAerial(link)
            ? lineOfSight
                ? Math.Max(5 * Math.Exp(-0.01 * link.HeightM), 2)
                : 8
            : lineOfSight
                ? 4
                : 7.82;
}
