namespace MobilitySim.Simulation.Time;

internal static class Moment
{
    /// <summary>Null stands for a loop that does not run.</summary>
    public static TimeSpan Earliest(TimeSpan first, params ReadOnlySpan<TimeSpan?> others)
    {
        TimeSpan earliest = first;
        foreach (TimeSpan? other in others)
        {
            earliest = other < earliest ? other.Value : earliest;
        }

        return earliest;
    }
}
