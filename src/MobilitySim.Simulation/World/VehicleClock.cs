namespace MobilitySim.Simulation.World;

/// <summary>
/// Puts a vehicle's own time stamps on the run's clock. Radio links deliver in bursts, so arrival is a poor guide: the
/// report that came quickest in the last few seconds sets the offset, which also follows a clock that drifts.
/// </summary>
internal sealed class VehicleClock
{
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(3);

    public List<Arrival> Recent { get; init; } = [];

    public uint LastBootMs { get; set; }

    public TimeSpan MeasuredAt(uint bootMs, TimeSpan heardAt)
    {
        // A clock that did not advance was restarted, or is not kept at all.
        bool advanced = bootMs > LastBootMs;
        var stamp = TimeSpan.FromMilliseconds(LastBootMs = bootMs);
        TimeSpan offset = heardAt - stamp;

        // Older reports that were also slower can never be the quickest again, which leaves the quickest first.
        Recent.RemoveAll(report => !advanced || heardAt - report.HeardAt > Window || report.Offset >= offset);
        Recent.Add(new Arrival(heardAt, offset));
        return stamp + Recent[0].Offset;
    }

    public readonly record struct Arrival(TimeSpan HeardAt, TimeSpan Offset);
}
