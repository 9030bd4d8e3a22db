using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.World;

/// <summary>Where the UAVs are. It is asked once per tick, in order.</summary>
internal interface IPositionSource
{
    /// <summary>The UAVs that are thought to fly on the last tick, but whose positions do not come. In fleet order.</summary>
    int[] Lost => [];

    /// <summary>Whether the last tick lies in a stall of the program, so that nothing is known of who flies.</summary>
    bool IsStalled => false;

    /// <summary>The UAVs in the air, in fleet order.</summary>
    UavState[] At(Tick tick, LiveEvent[] events);

    /// <summary>Whether the run should end before this tick, because no UAV will fly again.</summary>
    bool HasEnded(Tick tick) => false;

    /// <summary>Where a UAV is some time into a tick. Without a plan, it keeps its velocity.</summary>
    UavState Within(Tick tick, UavState atTick, TimeSpan time) => atTick.Coasted(time - tick.Time);
}

internal sealed class PlannedPositions(FlightPlan plan) : IPositionSource
{
    public UavState[] At(Tick tick, LiveEvent[] events) => plan.At(tick.Time);

    public UavState Within(Tick tick, UavState atTick, TimeSpan time) =>
        plan.StateOf(atTick.Uav, time) with
        {
            VelocityMps = atTick.VelocityMps,
        };
}
