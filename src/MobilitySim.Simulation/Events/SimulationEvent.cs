namespace MobilitySim;

/// <summary>Something that happened in a run. It never changes, so it may be kept, and read on any thread.</summary>
public abstract class SimulationEvent
{
    private protected SimulationEvent(TimeSpan time) => Time = time;

    /// <summary>Simulated time since the start. It never falls from one event to the next.</summary>
    public TimeSpan Time { get; }

    /// <summary>The time and what happened, on one line.</summary>
    public sealed override string ToString() =>
        FormattableString.Invariant($"{Time.TotalSeconds} s: {FormattableString.Invariant(Describe())}");

    private protected abstract FormattableString Describe();
}

/// <summary>What the command line would warn of, such as a UAV that is too high. Each kind comes once.</summary>
public sealed class WarningRaised : SimulationEvent
{
    internal WarningRaised(TimeSpan time, string message)
        : base(time) => Message = message;

    /// <summary>The warning in words.</summary>
    public string Message { get; }

    private protected override FormattableString Describe() => $"warning: {Message}";
}
