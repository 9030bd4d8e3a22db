using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control.Forecasting;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>Chooses the heights to command.</summary>
/// <param name="settings">The range.</param>
/// <param name="stations">Where the stations stand.</param>
/// <param name="airExponent">For solvers that assume a power law.</param>
/// <param name="trials">Null to command the solver's heights untried.</param>
internal sealed class HeightPlanner(HeightSettings settings, Position[] stations, double airExponent, HeightTrials? trials)
{
    /// <summary>Each flying UAV's command, and the routes that follow from them.</summary>
    public (double?[] HeightsM, Routes Routes) Command(Knowledge known, Routes routes, Horizon horizon, Solution proposal)
    {
        if (trials is null)
        {
            return ([.. (proposal.HeightsM ?? []).Cast<double?>()], routes);
        }

        Routes chosen = trials.Choose(known, routes, horizon, proposal);
        return (Array.ConvertAll(known.Flying, uav => chosen.CommandedM.GetValueOrDefault(uav.Uav)), chosen);
    }

    /// <summary>What a solver may do with the heights, and the gains that it should expect there.</summary>
    public HeightFreedom FreedomOf(Knowledge known)
    {
        KnownUser[] uavs = known.Users[known.Estimate.GroundCount..];
        return new HeightFreedom(
            settings.LowestM,
            settings.HighestM,
            Array.ConvertAll(uavs, uav => uav.Place),
            stations,
            airExponent,
            Array.ConvertAll(uavs, uav => uav.Propagation)
        );
    }
}
