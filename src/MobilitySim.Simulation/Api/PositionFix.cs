using MobilitySim.Scenarios.Settings;

namespace MobilitySim;

/// <summary>One report from a feed of positions.</summary>
public sealed class PositionFix
{
    /// <summary>Says where a UAV is.</summary>
    /// <param name="uav">Its number, from 0 to 255.</param>
    /// <param name="position">Null when it stops flying.</param>
    /// <param name="time">Simulated time since the start; null for the tick on which the fix arrives.</param>
    public PositionFix(int uav, UavPosition? position, TimeSpan? time = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(uav);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(uav, Limits.MostTelemetrySystems);
        ArgumentOutOfRangeException.ThrowIfLessThan(time ?? TimeSpan.Zero, TimeSpan.Zero, nameof(time));
        if (position is UavPosition place && !place.IsFinite)
        {
            throw new ArgumentException($"UAV {uav} has no finite position.", nameof(position));
        }

        (Uav, Position, Time) = (uav, position, time);
    }

    /// <summary>The UAV's number, which is its index in the fleet.</summary>
    public int Uav { get; }

    /// <summary>Null when it stops flying.</summary>
    public UavPosition? Position { get; }

    /// <summary>Null for the tick on which the fix arrives.</summary>
    public TimeSpan? Time { get; }
}
