namespace MobilitySim.Simulation.Time;

internal static class Moment
{
    /// <summary>Null stands for a loop that does not run.</summary>
    public static TimeSpan Earliest(TimeSpan first, TimeSpan? second, TimeSpan? third)
    {
        TimeSpan earlier = second < first ? second.Value : first;
        return third < earlier ? third.Value : earlier;
    }
}
