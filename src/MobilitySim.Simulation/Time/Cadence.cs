namespace MobilitySim.Simulation.Time;

/// <summary>The times at which something recurs.</summary>
internal interface ITurns
{
    /// <summary>The first turn after the time; <see cref="TimeSpan.MaxValue"/> if there is none.</summary>
    TimeSpan Next(TimeSpan time);

    bool IsDue(TimeSpan time);
}

/// <summary>The turns of a loop: the multiples of its period, counted from time zero.</summary>
internal sealed record Cadence(TimeSpan Length, Timekeeping Time) : ITurns
{
    public bool Repeats => Length != TimeSpan.MaxValue;

    /// <summary>The latest turn at or before the time.</summary>
    public TimeSpan Last(TimeSpan time) => Time.When(TimeSpan.FromTicks(time.Ticks / Length.Ticks * Length.Ticks));

    public TimeSpan Next(TimeSpan time) =>
        Repeats ? Time.When(TimeSpan.FromTicks(((time.Ticks / Length.Ticks) + 1) * Length.Ticks)) : TimeSpan.MaxValue;

    public bool IsDue(TimeSpan time) => Last(time) == time;
}
