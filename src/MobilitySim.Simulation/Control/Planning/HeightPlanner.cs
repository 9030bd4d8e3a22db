using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>Chooses the heights to command.</summary>
internal sealed class HeightPlanner(HeightSettings settings, Position[] stations, double airExponent)
{
    /// <summary>What a solver may do with the heights, and the gains that it should expect there.</summary>
    public HeightFreedom FreedomOf(Knowledge known)
    {
        KnownUser[] uavs = known.Users[known.Estimate.GroundCount..];
        return new HeightFreedom(
            settings.LowestM,
            settings.HighestM,
            Array.ConvertAll(uavs, uav => uav.Surroundings.Place),
            stations,
            airExponent,
            Array.ConvertAll(uavs, uav => uav.Surroundings.Expected)
        );
    }
}
