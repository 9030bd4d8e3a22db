namespace MobilitySim.Radio.Propagation;

/// <summary>A link's geometry and carrier, held within what the formulas take.</summary>
internal readonly record struct LinkGeometry(double StationHeightM, double UserHeightM, double RangeM, double CarrierGHz)
{
    public double UserHeightM { get; } = UserHeightM;

    public double CarrierGHz { get; } = CarrierGHz;

    /// <summary>The user's height as the coefficients see it.</summary>
    public double HeightM => Math.Clamp(UserHeightM, 1.5, PathLossModel.HighestM);

    public double DistanceM => Math.Max(1, double.Hypot(RangeM, StationHeightM - UserHeightM));

    public double LgDistance => Math.Log10(DistanceM);

    /// <summary>This and the next are the same for every station, and so are worked out once.</summary>
    public double LgHeight { get; } = Math.Log10(Math.Clamp(UserHeightM, 1.5, PathLossModel.HighestM));

    public double LgCarrier { get; } = Math.Log10(CarrierGHz);

    /// <summary>20 lg(40π f / 3): the free-space loss at 1 m.</summary>
    public double FreeSpaceAt1mDb => 20 * Math.Log10(40 * Math.PI * CarrierGHz / 3);

    public double WavelengthM => 0.3 / CarrierGHz;
}

/// <summary>
/// A 3GPP scenario: TR 36.777 Annex B for a user above <see cref="HighestTerrestrialM"/>, and TR 38.901 up to there.
/// </summary>
internal abstract class PathLossModel : IPropagationModel
{
    public const double HighestM = 300;

    public abstract double HighestTerrestrialM { get; }

    public abstract double UsualStationHeightM { get; }

    public abstract double UsualSiteDistanceM { get; }

    public double GroundUserHeightM => 1.5;

    public (double LowestM, double HighestM) UavHeights => (0, HighestM);

    public abstract double LongestRangeM { get; }

    /// <summary>The distances over which the line-of-sight state, and the shadowing with and without it, decorrelate.</summary>
    public abstract (double StateM, double LineOfSightM, double BlockedM) Decorrelation { get; }

    public abstract double LineOfSightProbability(LinkGeometry link);

    public abstract double LossDb(LinkGeometry link, bool lineOfSight);

    /// <summary>The standard deviation.</summary>
    public abstract double ShadowingDb(LinkGeometry link, bool lineOfSight);

    public (ITruePropagation Air, ITruePropagation Ground) Around(Station[] stations, double carrierGHz, RandomStream random)
    {
        var everywhere = new CellularPropagation(this, carrierGHz, stations, random);
        return (everywhere, everywhere);
    }

    protected static double Probability(double rangeM, double certainM, double decayM) =>
        rangeM <= certainM ? 1 : (certainM / rangeM) + (Math.Exp(-rangeM / decayM) * (1 - (certainM / rangeM)));

    /// <summary>
    /// The urban loss with line of sight near the ground, steeper past the breakpoint. The environment is taken as 1 m
    /// high.
    /// </summary>
    protected static double TwoSlopeDb(LinkGeometry link, double offsetDb, double nearSlope)
    {
        double breakpointM = 4 * Math.Max(0.5, link.StationHeightM - 1) * (link.HeightM - 1) / link.WavelengthM;
        double lgAtBreakpoint = Math.Log10(double.Hypot(breakpointM, link.StationHeightM - link.HeightM));
        return offsetDb
            + (20 * link.LgCarrier)
            + (
                link.RangeM <= breakpointM
                    ? nearSlope * link.LgDistance
                    : (40 * link.LgDistance) - ((40 - nearSlope) * lgAtBreakpoint)
            );
    }

    protected bool IsAerial(LinkGeometry link) => link.UserHeightM > HighestTerrestrialM;
}
