namespace MobilitySim.Simulation.Scoring;

internal enum LimitCause
{
    Noise,
    Estimation,
    Uav,
    Ground,
    Beam,
    Handover,

    /// <summary>This and the next three are only on a carrier. The link has failed.</summary>
    Failure,

    /// <summary>Full power no longer fills the whole grant.</summary>
    Power,

    /// <summary>The rate is the most that the carrier gives.</summary>
    Ceiling,

    /// <summary>More power would help, but the network holds it well under the cap.</summary>
    Backoff,

    /// <summary>This and the next two are what the estimation error mostly comes from, under pilots.</summary>
    PilotNoise,
    SharedPilot,
    Ageing,

    /// <summary>The pilots take at least half of the time.</summary>
    PilotTime,
}

/// <summary>What holds a link down.</summary>
/// <param name="Cause">Its kind.</param>
/// <param name="Interferer">A UAV's index in the fleet or a ground user's; null unless one of them stands out.</param>
internal readonly record struct LinkLimit(LimitCause Cause, int? Interferer = null);
