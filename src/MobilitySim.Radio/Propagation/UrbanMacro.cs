namespace MobilitySim.Radio.Propagation;

/// <summary>UMa and UMa-AV: stations above the rooftops.</summary>
internal sealed class UrbanMacro : PathLossModel
{
    public override double HighestTerrestrialM => 22.5;

    public override double UsualStationHeightM => 25;

    public override double UsualSiteDistanceM => 500;

    public override double LongestRangeM => 4000;

    public override (double StateM, double LineOfSightM, double BlockedM) Decorrelation => (50, 37, 50);

    public override double LineOfSightProbability(LinkGeometry link)
    {
        if (IsAerial(link))
        {
            return link.HeightM > 100
                ? 1
                : Probability(link.RangeM, Math.Max((460 * link.LgHeight) - 700, 18), (4300 * link.LgHeight) - 3800);
        }

        double highUser =
            link.HeightM <= 13
                ? 0
                : Math.Pow((link.HeightM - 13) / 10, 1.5) * 1.25 * Math.Pow(link.RangeM / 100, 3) * Math.Exp(-link.RangeM / 150);
        return Math.Min(1, Probability(link.RangeM, 18, 63) * (1 + highUser));
    }

    public override double LossDb(LinkGeometry link, bool lineOfSight) =>
        (IsAerial(link), lineOfSight) switch
        {
            (true, true) => 28 + (22 * link.LgDistance) + (20 * link.LgCarrier),
            (true, false) => -17.5 + ((46 - (7 * link.LgHeight)) * link.LgDistance) + link.FreeSpaceAt1mDb,
            (false, true) => TwoSlopeDb(link, 28, 22),
            (false, false) => Math.Max(
                LossDb(link, true),
                13.54 + (39.08 * link.LgDistance) + (20 * link.LgCarrier) - (0.6 * (link.HeightM - 1.5))
            ),
        };

    public override double ShadowingDb(LinkGeometry link, bool lineOfSight) =>
        !lineOfSight ? 6
        : IsAerial(link) ? 4.64 * Math.Exp(-0.0066 * link.HeightM)
        : 4;
}
