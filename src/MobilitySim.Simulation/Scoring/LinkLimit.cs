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

    /// <summary>Other UAVs, or the cell's own ground traffic, hold blocks that it could use.</summary>
    SharedCell,
}

/// <summary>What holds a link down.</summary>
/// <param name="Cause">Its kind.</param>
/// <param name="Interferer">A UAV's index in the fleet or a ground user's; null unless one of them stands out.</param>
internal readonly record struct LinkLimit(LimitCause Cause, int? Interferer = null)
{
    /// <summary>In a shared cell, how many UAVs send there, with this one. Otherwise 0.</summary>
    public int CellUavs { get; private init; }

    /// <summary>The same with that number, which the rows of the tick give.</summary>
    public LinkLimit InCellOf(int station, IEnumerable<UavResult> uavs) =>
        Cause == LimitCause.SharedCell
            ? this with
            {
                CellUavs = uavs.Count(uav => uav.Station == station && !uav.IsSilent),
            }
            : this;
}
