using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.Time;

/// <summary>When things happen in a run.</summary>
/// <param name="Tick">The interval of the log.</param>
/// <param name="IsOnTicks">Whether everything waits for the next tick, as in format 1, or happens at its exact time.</param>
internal sealed record Timekeeping(TimeSpan Tick, bool IsOnTicks)
{
    public static Timekeeping Of(SimulationSettings settings) => new(settings.Tick.Value, IsOnTicks: true);

    /// <summary>When something that is due at this time takes place.</summary>
    public TimeSpan When(TimeSpan due) =>
        IsOnTicks ? TimeSpan.FromTicks((due.Ticks + Tick.Ticks - 1) / Tick.Ticks * Tick.Ticks) : due;

    /// <summary>A loop that decides, for which the word <c>tick</c> means one tick.</summary>
    public Cadence Every(Period period) => new(period.Length ?? Tick, this);

    /// <summary>A loop that follows the channel; null for the word <c>tick</c>, which here means fresh at any instant.</summary>
    public Cadence? Tracking(Period period) => period.Length is null ? null : Every(period);
}

/// <summary>The turns of a loop: the multiples of its period, counted from time zero.</summary>
internal sealed record Cadence(TimeSpan Length, Timekeeping Time)
{
    public bool Repeats => Length != TimeSpan.MaxValue;

    /// <summary>The latest turn at or before the time.</summary>
    public TimeSpan Last(TimeSpan time) => Time.When(TimeSpan.FromTicks(time.Ticks / Length.Ticks * Length.Ticks));

    /// <summary>The first turn after the time; <see cref="TimeSpan.MaxValue"/> if there is none.</summary>
    public TimeSpan Next(TimeSpan time) =>
        Repeats ? Time.When(TimeSpan.FromTicks(((time.Ticks / Length.Ticks) + 1) * Length.Ticks)) : TimeSpan.MaxValue;

    public bool IsDue(TimeSpan time) => Last(time) == time;
}
