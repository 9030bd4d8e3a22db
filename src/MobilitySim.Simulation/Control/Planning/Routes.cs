using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>Where a UAV is expected to be.</summary>
/// <param name="Position">Its place then.</param>
/// <param name="PathM">How far it will have flown from now.</param>
/// <param name="IsFlying">False once it will have finished.</param>
internal readonly record struct Prospect(Position Position, double PathM, bool IsFlying);

/// <summary>Expects UAVs along their plan or, where that is not known, along their present velocity.</summary>
internal sealed class Routes(FlightPlan? plan, bool followsPlannedHeights)
{
    /// <summary>When the last UAV finishes; null if that is not known.</summary>
    public TimeSpan? End => plan?.End;

    public Prospect Expect(UavState uav, TimeSpan now, TimeSpan ahead)
    {
        if (plan is null)
        {
            return new Prospect(
                uav.Coasted(ahead).Position,
                uav.VelocityMps.DistanceM(default) * ahead.TotalSeconds,
                IsFlying: true
            );
        }

        UavState planned = plan.StateOf(uav.Uav, now + ahead);
        return new Prospect(
            followsPlannedHeights ? planned.Position : planned.Position with { Z = uav.Position.Z },
            planned.TravelledM - plan.StateOf(uav.Uav, now).TravelledM,
            plan.IsFlying(uav.Uav, now + ahead)
        );
    }
}
