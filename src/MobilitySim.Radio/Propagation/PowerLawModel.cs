namespace MobilitySim.Radio.Propagation;

/// <summary>The paper's model: one power law for UAVs, and one for ground users.</summary>
internal sealed class PowerLawModel(PowerLaw air, PowerLaw ground) : IPropagationModel
{
    public double UsualStationHeightM => 25;

    public double UsualSiteDistanceM => 500;

    public double GroundUserHeightM => 0;

    public (double LowestM, double HighestM) UavHeights => (PowerLaw.LowestAirHeightM, PowerLaw.HighestAirHeightM);

    /// <summary>The law has no horizon, so it is trusted no further than the 3GPP model that reaches furthest.</summary>
    public double LongestRangeM => 10_000;

    public (ITruePropagation Air, ITruePropagation Ground) Around(Station[] stations, double carrierGHz, RandomStream random)
    {
        Position[] places = Array.ConvertAll(stations, station => station.Position);
        return (new PowerLawPropagation(air, places), new PowerLawPropagation(ground, places));
    }
}
