namespace MobilitySim.Simulation.Time;

/// <summary>The times at which something recurs.</summary>
internal interface ITurns
{
    /// <summary>The first turn after the time; <see cref="TimeSpan.MaxValue"/> if there is none.</summary>
    TimeSpan Next(TimeSpan time);

    bool IsDue(TimeSpan time);
}

/// <summary>The turns of a loop: its first, and then the multiples of its period, brought forward by its lead.</summary>
internal sealed record Cadence(TimeSpan Length, Timekeeping Time) : ITurns
{
    public TimeSpan First { get; init; } = Time.ControlStart;

    /// <summary>How far the clock had run when the flight began. It is less than a period.</summary>
    public TimeSpan Lead { get; private init; }

    public bool Repeats => Length != TimeSpan.MaxValue;

    /// <summary>The same clock with its second turn after this share of the period, from over 0 to 1.</summary>
    public Cadence AtPhase(double share) =>
        Repeats ? this with { Lead = TimeSpan.FromTicks((long)((1 - share) * Length.Ticks)) } : this;

    /// <summary>The latest turn at or before the time.</summary>
    public TimeSpan Last(TimeSpan time) => Turn((time + Lead).Ticks / Length.Ticks);

    public TimeSpan Next(TimeSpan time) => Repeats ? Turn(((time + Lead).Ticks / Length.Ticks) + 1) : TimeSpan.MaxValue;

    public bool IsDue(TimeSpan time) => Last(time) == time;

    private TimeSpan Turn(long index) =>
        Time.When(TimeSpan.FromTicks(Math.Max(First.Ticks, (index * Length.Ticks) - Lead.Ticks)));
}
