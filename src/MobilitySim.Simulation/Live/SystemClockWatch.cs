using MobilitySim.Input;
using MobilitySim.Scenarios.Events;

namespace MobilitySim.Simulation.Live;

/// <summary>Notices when the system clock is set. Ticks and their stamps follow the steady clock, which never is.</summary>
internal sealed class SystemClockWatch(TimeProvider wall)
{
    private static readonly TimeSpan LeastStep = TimeSpan.FromSeconds(0.25);

    private readonly DateTime _startUtc = wall.GetUtcNow().UtcDateTime;
    private readonly long _startTimestamp = wall.GetTimestamp();
    private TimeSpan _notedAhead;

    public DateTime StartUtc => UtcStamp.Rounded(_startUtc);

    /// <summary>Null unless it has been set since the last call.</summary>
    public ClockStepped? Check()
    {
        // The thread may be held up between two readings, so the system clock's lies between two of the steady one.
        TimeSpan before = wall.GetElapsedTime(_startTimestamp);
        TimeSpan bySystem = wall.GetUtcNow().UtcDateTime - _startUtc;
        TimeSpan after = wall.GetElapsedTime(_startTimestamp);
        if (bySystem - _notedAhead >= before - LeastStep && bySystem - _notedAhead <= after + LeastStep)
        {
            return null;
        }

        _notedAhead = bySystem - after;
        return new ClockStepped(Math.Round(_notedAhead.TotalSeconds, 3));
    }

    /// <summary>Has any difference noted again, for a new part of the log.</summary>
    public void Forget() => _notedAhead = TimeSpan.Zero;
}
