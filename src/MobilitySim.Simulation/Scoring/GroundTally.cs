namespace MobilitySim.Simulation.Scoring;

/// <summary>
/// Ground users under their target, counted over any number of ticks. The shares are null while nothing is counted.
/// </summary>
/// <param name="UserTicks">The ground users times the ticks.</param>
/// <param name="Missed">How many of those were under the target.</param>
/// <param name="MissedInSilence">How many would have been, with the UAVs silent.</param>
internal readonly record struct GroundTally(long UserTicks, long Missed, long MissedInSilence)
{
    public double? MissShare => ShareOf(Missed);

    public double? FloorShare => ShareOf(MissedInSilence);

    /// <summary>The share that misses only because the UAVs transmit.</summary>
    public double? Harm => ShareOf(Missed - MissedInSilence);

    public static GroundTally operator +(GroundTally first, GroundTally second) =>
        new(first.UserTicks + second.UserTicks, first.Missed + second.Missed, first.MissedInSilence + second.MissedInSilence);

    private double? ShareOf(long count) => UserTicks == 0 ? null : (double)count / UserTicks;
}
