using MobilitySim.Cli.Output;
using MobilitySim.Reporting.Claims;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Live;

namespace MobilitySim.Cli.Live;

/// <summary>One run on the wall clock and its files: a part of a log, or all of a live run that does not rotate.</summary>
internal sealed class LivePart : IDisposable
{
    private readonly LiveMetrics _metrics;
    private readonly Dictionary<string, long> _faultsBefore;
    private Dictionary<string, long>? _faultsAtEnd;

    /// <param name="scenario">What it simulates.</param>
    /// <param name="folder">It is let go with the part.</param>
    /// <param name="metrics">Counts the dropped packets of all parts.</param>
    /// <param name="before">Null for the first.</param>
    public LivePart(Scenario scenario, ClaimedFolder folder, LiveMetrics metrics, LivePart? before)
    {
        (Scenario, Folder, _metrics) = (scenario, folder, metrics);
        _faultsBefore = before?._faultsAtEnd ?? [];
        try
        {
            // LiveNotices tells the warnings, since it knows which are news.
            Recording = new Recording(scenario, folder, isLive: true) { Warn = _ => { } };
        }
        catch
        {
            folder.Dispose();
            throw;
        }

        if (!scenario.HasPlan)
        {
            Recording.Writer.CountPackets(OwnFaults);
        }
    }

    public Scenario Scenario { get; }

    public ClaimedFolder Folder { get; }

    public Recording Recording { get; }

    /// <summary>Packets that are dropped from now on count for the next part.</summary>
    public void StopCounting() => _faultsAtEnd = _metrics.Faults();

    public void Dispose()
    {
        Recording.Dispose();
        Folder.Dispose();
    }

    private Dictionary<string, long> OwnFaults() =>
        (_faultsAtEnd ?? _metrics.Faults()).ToDictionary(
            fault => fault.Key,
            fault => Math.Max(0, fault.Value - _faultsBefore.GetValueOrDefault(fault.Key))
        );
}
