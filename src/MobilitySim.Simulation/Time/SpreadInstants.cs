using MobilitySim.Radio;

namespace MobilitySim.Simulation.Time;

/// <summary>
/// One instant in each interval, at the share frac(start + n · step) of it. With an irrational step the shares fill [0, 1)
/// evenly, so the instants meet every phase of every loop. A fixed share would alias with periods that divide the interval.
/// </summary>
internal sealed record SpreadInstants(TimeSpan Interval, double Start, double Step) : ITurns
{
    /// <summary>Where rows are scored. The golden ratio spreads them the most evenly.</summary>
    public static SpreadInstants ForScoring(TimeSpan tick, RandomStream random) =>
        new(tick, random.NextDouble(), (Math.Sqrt(5) - 1) / 2);

    /// <summary>Where a trigger measures. Another step keeps it out of step with the rows.</summary>
    public static SpreadInstants ForMeasuring(TimeSpan period) => new(period, Start: 0.5, Math.Sqrt(2) - 1);

    public TimeSpan In(long index)
    {
        double share = (Start + (index * Step)) % 1;
        return TimeSpan.FromTicks((index * Interval.Ticks) + (long)(share * Interval.Ticks));
    }

    public TimeSpan Next(TimeSpan time)
    {
        long index = time.Ticks / Interval.Ticks;
        return In(index) > time ? In(index) : In(index + 1);
    }

    public bool IsDue(TimeSpan time) => In(time.Ticks / Interval.Ticks) == time;
}
