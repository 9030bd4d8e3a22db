using MathNet.Numerics.Distributions;
using MobilitySim.Radio;

namespace MobilitySim.Scenarios.Places;

/// <summary>The ground users of a radio map, which says nothing of where phones are. Each has only a gain to its own cell.</summary>
internal static class UnplacedUsers
{
    // Those of the users of 19 sites under uma.
    private const double MeanGainDb = -91;
    private const double GainDeviationDb = 13;

    public static GroundUser[] Draw(Position[] stations, int perStation, RandomStream random) =>
        [
            .. from station in stations.Index()
            from _ in Enumerable.Range(0, perStation)
            select new GroundUser(station.Item with { Z = 0 }, station.Index)
            {
                OnlyGain = Decibels.ToLinear(Normal.Sample(random, MeanGainDb, GainDeviationDb)),
            },
        ];
}
