using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Simulation.Live;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>What one flying UAV achieved on one tick. The rate allows for any handover interruption.</summary>
internal readonly record struct UavResult(
    int Uav,
    Position Position,
    int Station,
    Handover Handover,
    double TransmitPowerMw,
    double Sinr,
    double RateBpsHz,
    TimeSpan CsiAge,
    TimeSpan DecisionAge
)
{
    /// <summary>Null unless it was asked for.</summary>
    public LinkBudget? Budget { get; init; }

    public bool HandedOver => Handover != Handover.None;
}

/// <summary>What the held decision achieved on the present channel.</summary>
/// <param name="Tick">When.</param>
/// <param name="Uavs">The flying UAVs, in fleet order.</param>
/// <param name="MinGroundSinr">Linear; null if there are no ground users.</param>
/// <param name="GroundTargetMet">Whether every ground user is at the target or above.</param>
/// <param name="Made">The update that this tick triggered, if any.</param>
/// <param name="TookEffect">The update whose decision took effect on this tick, if any.</param>
/// <param name="StalestBeamWavelengths">The furthest that a user has moved, through fading, since the sounding behind its beam.</param>
internal sealed record TickResult(
    Tick Tick,
    UavResult[] Uavs,
    double? MinGroundSinr,
    bool GroundTargetMet,
    Update? Made,
    Update? TookEffect,
    double StalestBeamWavelengths
)
{
    /// <summary>Null if no UAV is flying.</summary>
    public double? MinUavRateBpsHz { get; } = Uavs.Length == 0 ? null : Uavs.Min(uav => uav.RateBpsHz);

    public LiveEvent[] Events { get; init; } = [];

    public int Handovers { get; } = Uavs.Count(uav => uav.HandedOver);
}
