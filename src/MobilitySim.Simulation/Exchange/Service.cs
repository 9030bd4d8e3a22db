using System.Numerics;

namespace MobilitySim.Simulation.Exchange;

/// <param name="Station">The serving station.</param>
/// <param name="DecidedAt">When that was chosen.</param>
/// <param name="Level">Its power over open loop, if an update chose that.</param>
internal readonly record struct Link(int Station, TimeSpan DecidedAt, double? Level = null)
{
    /// <summary>When it failed. The UAV is silent until it reconnects, and the station is the one that it lost.</summary>
    public TimeSpan? DownSince { get; init; }

    /// <summary>When the UAV last reconnected. A decision from before then knew nothing of that.</summary>
    public TimeSpan? ReconnectedAt { get; init; }

    public bool IsDown => DownSince is not null;
}

/// <summary>How power control by the network stands.</summary>
/// <param name="Budget">The harm that it may do.</param>
/// <param name="IsAtFloor">Whether a UAV is held up by its control link, where the budget would back it off.</param>
/// <param name="CutShort">Whether the power loop's search was cut short.</param>
internal readonly record struct PowerState(double Budget, bool IsAtFloor, bool CutShort = false);

/// <param name="Weights">One per antenna.</param>
/// <param name="SoundedAtWavelengths">Where on its path the user was sounded for this beam.</param>
/// <param name="DesignedAt">When.</param>
internal sealed record Beam(Complex[] Weights, double SoundedAtWavelengths, TimeSpan DesignedAt)
{
    /// <summary>
    /// A ground user's beam as it would have been designed with the UAVs silent, against which harm is measured.
    /// </summary>
    public Complex[] WeightsInSilence { get; init; } = [];
}

/// <summary>What the network is doing at one instant.</summary>
/// <param name="Links">One for each flying UAV.</param>
/// <param name="Beams">One for each user; null where all are the best ones for the true channel.</param>
internal sealed record Service(Link[] Links, Beam[]? Beams)
{
    /// <summary>Each flying UAV's station.</summary>
    public int[] Association { get; } = Array.ConvertAll(Links, link => link.Station);

    /// <summary>Each flying UAV's power over open loop. Null while all are at open loop.</summary>
    public double[]? Levels { get; init; }

    /// <summary>Null under fixed power.</summary>
    public PowerState? Power { get; init; }
}

/// <summary>What the links achieve, as far as a trigger may know it.</summary>
/// <param name="Uavs">The fleet index of each flying UAV.</param>
/// <param name="LeastRateBpsHz">As solvers count it, with any shares of the grant. Null if none is flying.</param>
/// <param name="GroundTargetMet">Whether every ground user is at the target or above.</param>
internal sealed record LinkReport(int[] Uavs, double? LeastRateBpsHz, bool GroundTargetMet);
