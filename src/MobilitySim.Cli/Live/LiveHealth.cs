using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;

namespace MobilitySim.Cli.Live;

/// <summary>
/// The answer of <c>/health</c>. Files are written on the ticks' thread, so a disk that hangs shows as a late tick.
/// </summary>
internal sealed class LiveHealth(TimeProvider wall, TimeSpan tick)
{
    private static readonly TimeSpan MostLag = TimeSpan.FromSeconds(2);

    private volatile Beat? _latest;

    public void Record(ResultFolder folder, TimeSpan lag) => _latest = new Beat(wall.GetTimestamp(), lag, folder);

    /// <summary>Null while all is well.</summary>
    public string? Fault(LiveState state)
    {
        if (state.Done || state.Paused)
        {
            return state.Done ? "the run has ended" : "the run is paused";
        }

        if (_latest is not Beat beat)
        {
            return "the run is starting";
        }

        TimeSpan overdue = wall.GetElapsedTime(beat.Timestamp) - (tick / state.Speed);
        TimeSpan lag = beat.Lag + (overdue > TimeSpan.Zero ? overdue : TimeSpan.Zero);
        return lag > MostLag ? $"the ticks are {lag.TotalSeconds:0.0} s behind the clock"
            : RunWriter.MissingTable(beat.Folder) is string table ? $"{table} has been moved or removed"
            : null;
    }

    private sealed record Beat(long Timestamp, TimeSpan Lag, ResultFolder Folder);
}
