using System.Diagnostics;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Control.Triggers;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>
/// <c>nearest</c> for a baseline or a study, where nobody reads its promises. It needs only the gains, so it spares the
/// fading and the factoring that an update otherwise costs.
/// </summary>
internal sealed class StrongestFollower(IMeasurements measurements, Band band) : IPlanner
{
    private readonly int[] _capacities = band.UavCapacities();

    public Order Decide(Request request, Situation now)
    {
        Uplink gains = band.Over(measurements.GainsAt(now.Time));
        long started = Stopwatch.GetTimestamp();
        int[] association = LowestPowerAssociation.Find(gains, _capacities);
        TimeSpan solveTime = Stopwatch.GetElapsedTime(started);
        var solution = new Solution(association, UavSinr: [], GroundSinr: [], Feasible: true, ProvenOptimal: false, Passes: 1);
        return new Order(
            new Update(now.Time, request.Call.Cause, Array.ConvertAll(now.Flying, uav => uav.Uav), solution, solveTime),
            Beams: null
        );
    }
}
