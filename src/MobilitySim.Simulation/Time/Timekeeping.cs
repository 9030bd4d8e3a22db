using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.Time;

/// <summary>When things happen in a run.</summary>
/// <param name="Tick">The interval of the log.</param>
/// <param name="IsOnTicks">Whether everything waits for the next tick, as in format 1, or happens at its exact time.</param>
internal sealed record Timekeeping(TimeSpan Tick, bool IsOnTicks)
{
    public static Timekeeping Of(SimulationSettings settings) =>
        new(settings.Tick.Value, IsOnTicks: settings.Scoring == ScoringKind.Instant);

    /// <summary>When something that is due at this time takes place.</summary>
    public TimeSpan When(TimeSpan due) =>
        IsOnTicks ? TimeSpan.FromTicks((due.Ticks + Tick.Ticks - 1) / Tick.Ticks * Tick.Ticks) : due;

    /// <summary>A loop that decides, for which the word <c>tick</c> means one tick.</summary>
    public Cadence Every(Period period) => new(period.Length ?? Tick, this);

    /// <summary>The times at which a rule looks.</summary>
    public Cadence Checks(Duration period) => new(IsOnTicks ? Tick : period.Value, this);

    /// <summary>A loop that follows the channel; null for the word <c>tick</c>, which here means fresh at any instant.</summary>
    public Cadence? Tracking(Period period) => period.Length is null ? null : Every(period);
}
