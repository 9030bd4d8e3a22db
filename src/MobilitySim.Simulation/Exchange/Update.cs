using MobilitySim.Optimization;

namespace MobilitySim.Simulation.Exchange;

internal enum UpdateCause
{
    Start,
    Period,
    Distance,
    Rate,
    Ground,
    LongestGap,

    /// <summary>The user asked for it.</summary>
    Manual,

    /// <summary>The A3 rule hands a UAV over, or attaches one.</summary>
    Handover,

    /// <summary>Only the heights are due; the association stays.</summary>
    Heights,
}

/// <summary>One run of the optimiser.</summary>
/// <param name="Time">When it was triggered, and the time of all that it knew.</param>
/// <param name="Cause">Why.</param>
/// <param name="Uavs">The fleet index of each UAV in the decision.</param>
/// <param name="Solution">The solver's answer.</param>
/// <param name="SolveTime">By the wall clock. It never affects a replay.</param>
internal sealed record Update(TimeSpan Time, UpdateCause Cause, int[] Uavs, Solution Solution, TimeSpan SolveTime)
{
    /// <summary>Each UAV's height, or null for one that is to follow its plan. The list is null if no heights were due.</summary>
    public double?[]? CommandedHeightsM { get; init; }

    /// <summary>The triggers that came while the solver was busy, and that this update answers.</summary>
    public int MergedTriggers { get; init; }
}

/// <summary>An update's decision coming into force, and how many UAVs it moved.</summary>
internal sealed record Arrival(Update Update, TimeSpan Time, int Handovers);
