using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>A time in which a UAV's positions did not come.</summary>
internal sealed record Dropout(int Uav, double FromS)
{
    public double ToS { get; set; }
}

/// <summary>The time that was not measured, because some UAV was lost.</summary>
internal sealed class DropoutLog(TimeSpan tick)
{
    private const int MostListed = 1000;

    private readonly List<Dropout> _listed = [];
    private readonly Dictionary<int, Dropout> _latestByUav = [];
    private int[] _lostBefore = [];
    private long _unmeasuredTicks;

    /// <summary>Those that began in this run, and not in an earlier part of its log.</summary>
    public long Count { get; private set; }

    public double UnmeasuredS => TimeSpan.FromTicks(_unmeasuredTicks * tick.Ticks).TotalSeconds;

    /// <summary>The first thousand.</summary>
    public IReadOnlyList<Dropout> Listed => _listed;

    public void Add(TickResult result)
    {
        _unmeasuredTicks += result.Lost.Length > 0 ? 1 : 0;
        foreach (int uav in result.Lost)
        {
            if (!_lostBefore.Contains(uav))
            {
                Begin(uav, result);
            }

            _latestByUav[uav].ToS = (result.Tick.Time + tick).TotalSeconds;
        }

        _lostBefore = result.Lost;
    }

    private void Begin(int uav, TickResult result)
    {
        Count += result.Changes.Count(change => change.Uav == uav && change.Kind == FleetChangeKind.Lost);
        _latestByUav[uav] = new Dropout(uav, result.Tick.Time.TotalSeconds);
        if (_listed.Count < MostListed)
        {
            _listed.Add(_latestByUav[uav]);
        }
    }
}
