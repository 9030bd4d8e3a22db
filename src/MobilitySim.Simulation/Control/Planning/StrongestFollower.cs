using System.Diagnostics;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>
/// <c>nearest</c> for a baseline or a study, where nobody reads its promises. It needs only the gains, so it spares the
/// fading and the factoring that an update otherwise costs.
/// </summary>
internal sealed class StrongestFollower(Band band) : IController
{
    private readonly int[] _capacities = band.UavCapacities();

    public Decision Decide(Observation observation)
    {
        Uplink gains = band.Over(observation.Gains);
        long started = Stopwatch.GetTimestamp();
        int[] association = LowestPowerAssociation.Find(gains, _capacities);
        return new Decision
        {
            SolveTime = Stopwatch.GetElapsedTime(started),
            Solution = new Solution(association, UavSinr: [], GroundSinr: [], Feasible: true, ProvenOptimal: false, Passes: 1),
        };
    }
}
