using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Cli.Live;

/// <summary>What only a live run can notice, and what it tells the log and the dashboard as it goes.</summary>
internal sealed class LiveNotices(Scenario scenario, LiveMetrics metrics, LiveViewers viewers, ILogger log)
{
    private static readonly TimeSpan NoticeableLag = TimeSpan.FromSeconds(0.5);

    // A feed's clock runs while the program still warms up. Its positions wait for their ticks, so that does no harm.
    private static readonly TimeSpan FeedWarmUp = TimeSpan.FromSeconds(3);

    private readonly ConcurrentQueue<string> _waiting = new();
    private readonly HashSet<string> _untoldNotes = [.. scenario.Notes];
    private readonly HashSet<string> _untoldNotices = [];
    private readonly HashSet<string> _toldKinds = [];
    private readonly long _startTimestamp = TimeProvider.System.GetTimestamp();
    private bool _warnedOfLag;
    private bool _warnedOfIgnored;

    /// <summary>From any thread. It joins the run's events before the next tick's rates.</summary>
    public void Raise(string warning) => _waiting.Enqueue(warning);

    /// <summary>Each part has its own warnings, so that its summary stands alone.</summary>
    public void BeginPart() => _warnedOfLag = false;

    public IEnumerable<SimulationEvent> WithWarnings(SimulationEvent happened, TimeSpan lag)
    {
        if (happened is not RatesScored rates)
        {
            return [happened];
        }

        CheckLag(rates.Result, lag);
        CheckIgnored();
        List<SimulationEvent> events = [];
        while (_waiting.TryDequeue(out string? warning))
        {
            _untoldNotices.Add(warning);
            events.Add(new WarningRaised(rates.Time, warning));
        }

        return [.. events, rates];
    }

    /// <summary>
    /// The notes on the inputs and each kind of warning of the model are told once, though every part has them.
    /// </summary>
    public void Tell(string warning)
    {
        bool isNews = scenario.Notes.Contains(warning)
            ? _untoldNotes.Remove(warning)
            : _untoldNotices.Remove(warning) || _toldKinds.Add(StudyWords.KindOf(warning));
        if (isNews)
        {
            log.Warning(warning);
            viewers.Warn(warning);
        }
    }

    /// <summary>Logs who comes and goes on a feed.</summary>
    public void Follow(Scenario part, SimulationEvent happened)
    {
        if (part.HasPlan || happened is not RatesScored { Result: TickResult result })
        {
            return;
        }

        foreach (FleetChange change in result.Changes)
        {
            if (change.Kind is not (FleetChangeKind.Outage or FleetChangeKind.Recovered))
            {
                Log(Wording.Quote(part.UavNames[change.Uav]), change.Kind, viewers.Totals.Latest?.Utc ?? "");
            }
        }
    }

    private void Log(string uav, FleetChangeKind kind, string when)
    {
        if (kind == FleetChangeKind.Lost)
        {
            log.UavLost(uav, when);
            return;
        }

        string change = kind switch
        {
            FleetChangeKind.Joined => "joined",
            FleetChangeKind.Back => "is back",
            _ => "left",
        };
        log.FleetChanged(uav, change, when);
    }

    private void CheckLag(TickResult result, TimeSpan lag)
    {
        bool isWarm = scenario.HasPlan || TimeProvider.System.GetElapsedTime(_startTimestamp) > FeedWarmUp;
        if (lag > NoticeableLag && isWarm && !_warnedOfLag)
        {
            _warnedOfLag = true;
            Raise(
                $"At {new Duration(result.Tick.Time)} the machine cannot keep up with this speed, "
                    + $"and is {lag.TotalSeconds:0.0} s behind. No tick is skipped; the lag is shown as it goes."
            );
        }
    }

    private void CheckIgnored()
    {
        if (!_warnedOfIgnored && metrics.CountOf(PacketFault.Ignored) > 0)
        {
            _warnedOfIgnored = true;
            Raise(
                $"Some positions are ignored, and counted. This run takes {scenario.MostFlying} UAVs at once (see "
                    + $"Telemetry:MostVehicles and --antennas), {scenario.FleetSize} in all, or in each part with --rotate, "
                    + "and none that is 1,000 km from its origin."
            );
        }
    }
}
