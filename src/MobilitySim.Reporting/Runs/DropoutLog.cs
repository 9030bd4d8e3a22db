using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>A time in which a UAV's positions did not come. Without a UAV it is a stall, in which nobody's did.</summary>
internal sealed record Dropout(int? Uav, double FromS)
{
    public double ToS { get; set; }
}

/// <summary>The time that was not measured, because some UAV was lost or the program stood still.</summary>
internal sealed class DropoutLog(TimeSpan tick)
{
    private const int MostListed = 1000;

    private readonly List<Dropout> _listed = [];
    private List<Dropout> _open = [];
    private long _unmeasuredTicks;

    /// <summary>Those that began in this run, and not in an earlier part of its log. A stall is none.</summary>
    public long Count { get; private set; }

    public double UnmeasuredS => TimeSpan.FromTicks(_unmeasuredTicks * tick.Ticks).TotalSeconds;

    /// <summary>The first thousand.</summary>
    public IReadOnlyList<Dropout> Listed => _listed;

    public void Add(TickResult result)
    {
        if (!result.IsUnmeasured)
        {
            _open.Clear();
            return;
        }

        _unmeasuredTicks++;
        Count += result.Changes.Count(change => change.IsDropout);
        int?[] missing = result.IsStalled ? [null] : [.. result.Lost.Cast<int?>()];
        _open = [.. missing.Select(uav => _open.Find(open => open.Uav == uav) ?? Begin(uav, result.Tick.Time))];
        _open.ForEach(open => open.ToS = (result.Tick.Time + tick).TotalSeconds);
    }

    private Dropout Begin(int? uav, TimeSpan time)
    {
        var dropout = new Dropout(uav, time.TotalSeconds);
        if (_listed.Count < MostListed)
        {
            _listed.Add(dropout);
        }

        return dropout;
    }
}
