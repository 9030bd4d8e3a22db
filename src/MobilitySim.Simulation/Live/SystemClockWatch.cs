using MobilitySim.Input;
using MobilitySim.Scenarios.Events;

namespace MobilitySim.Simulation.Live;

/// <summary>Notices when the system clock is set. Ticks follow the steady clock, which never is.</summary>
internal sealed class SystemClockWatch(TimeProvider wall)
{
    private static readonly TimeSpan LeastStep = TimeSpan.FromSeconds(0.25);

    private readonly long _startTimestamp = wall.GetTimestamp();

    /// <summary>When this watch was started, by the system clock as it stood at the last check.</summary>
    public DateTime StartUtc { get; private set; } = UtcStamp.Rounded(wall.GetUtcNow().UtcDateTime);

    /// <summary>Null unless it has been set since the last call.</summary>
    public ClockStepped? Check()
    {
        // The thread may be held up between two readings, so the system clock's lies between two of the steady one.
        TimeSpan before = wall.GetElapsedTime(_startTimestamp);
        TimeSpan bySystem = wall.GetUtcNow().UtcDateTime - StartUtc;
        TimeSpan after = wall.GetElapsedTime(_startTimestamp);
        if (bySystem >= before - LeastStep && bySystem <= after + LeastStep)
        {
            return null;
        }

        long stepMs = (long)Math.Round((bySystem - after).TotalMilliseconds);
        StartUtc += TimeSpan.FromMilliseconds(stepMs);
        return new ClockStepped(stepMs / 1000.0);
    }
}
