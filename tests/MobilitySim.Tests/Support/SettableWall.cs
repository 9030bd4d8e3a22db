namespace MobilitySim.Tests.Support;

/// <summary>A steady clock that moves only when it is told to, and a system clock beside it.</summary>
internal sealed class SettableWall : TimeProvider
{
    public static DateTime Zero { get; } = new(2030, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public TimeSpan Elapsed { get; set; }

    public Func<TimeSpan> Ahead { get; set; } = () => TimeSpan.Zero;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Elapsed.Ticks;

    public override DateTimeOffset GetUtcNow() => Zero + Elapsed + Ahead();
}
