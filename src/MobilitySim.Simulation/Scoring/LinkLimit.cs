namespace MobilitySim.Simulation.Scoring;

internal enum LimitCause
{
    Noise,
    Estimation,
    Uav,
    Ground,
    Beam,
    Handover,
}

/// <summary>What holds a link down.</summary>
/// <param name="Cause">Its kind.</param>
/// <param name="Interferer">A UAV's index in the fleet or a ground user's; null unless one of them stands out.</param>
internal readonly record struct LinkLimit(LimitCause Cause, int? Interferer = null);
