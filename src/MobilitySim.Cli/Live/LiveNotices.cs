using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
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
    private TimeSpan? _rollCallAt;
    private bool _isCatchingUp;
    private bool _warnedOfLag;
    private bool _warnedOfIgnored;

    /// <summary>From any thread. It joins the run's events before the next tick's rates.</summary>
    public void Raise(string warning) => _waiting.Enqueue(warning);

    /// <summary>Each part has its own warnings, so that its summary stands alone.</summary>
    public void BeginPart() => _warnedOfLag = false;

    public IEnumerable<SimulationEvent> WithWarnings(SimulationEvent happened, TimeSpan lag, bool isBehindStall)
    {
        if (happened is not RatesScored rates)
        {
            return [happened];
        }

        // The lag that a stall leaves says nothing about the machine's speed.
        _isCatchingUp = (_isCatchingUp || isBehindStall) && lag > NoticeableLag;
        CheckLag(rates.Result, _isCatchingUp ? TimeSpan.Zero : lag);
        CheckIgnored();
        List<SimulationEvent> events = [];
        while (_waiting.TryDequeue(out string? warning))
        {
            _untoldNotices.Add(warning);
            events.Add(new WarningRaised(rates.Time, warning));
        }

        return [.. events, rates];
    }

    /// <summary>Tells the log and the dashboard at once.</summary>
    public void Show(string warning)
    {
        log.Warning(warning);
        viewers.Warn(warning);
    }

    /// <summary>Tells the warnings that are news. Logs who comes and goes on a feed, and each stall and step of the clock.</summary>
    public void Follow(Scenario part, SimulationEvent happened)
    {
        if (happened is WarningRaised warning && IsNews(warning.Message))
        {
            Show(OnLogsClock(warning, part));
        }

        if (happened is not RatesScored { Result: TickResult result })
        {
            return;
        }

        string when = viewers.Totals.Latest?.Utc ?? "";
        foreach (string news in result.Events.Select(NewsOf).OfType<string>())
        {
            log.Happened(news, when);
        }

        foreach (FleetChange change in part.HasPlan ? [] : result.Changes)
        {
            bool isPartOfStall = change.IsFromStall && change.Kind != FleetChangeKind.Gone;
            if (change.Kind is not (FleetChangeKind.Outage or FleetChangeKind.Recovered) && !isPartOfStall)
            {
                Log(Wording.Quote(part.Roster.NameAt(change.Uav, part.Start + result.Tick.Time)), change.Kind, when);
            }
        }

        CallRoll(part, result, when);
    }

    /// <summary>A warning gives its tick's time in the part, and viewers count through all parts.</summary>
    private static string OnLogsClock(WarningRaised warning, Scenario part)
    {
        TimeSpan tickTime = part.TimeOf(warning.Time.Ticks / part.Tick.Ticks);
        string inPart = ModelWatch.At(tickTime);
        return warning.Message.StartsWith(inPart, StringComparison.Ordinal)
            ? ModelWatch.At(part.Start + tickTime) + warning.Message[inPart.Length..]
            : warning.Message;
    }

    private static string? NewsOf(LiveEvent happened) =>
        happened switch
        {
            StallBegan stall => $"A stall of {stall.LengthS:#,0.0} s began",
            StallEnded => "The feed is current again",
            ClockStepped step => $"The system clock was set by {step.StepS:+0.000;-0.000} s",
            _ => null,
        };

    /// <summary>The notes on the inputs and each kind of warning of the model are told once, though every part has them.</summary>
    private bool IsNews(string warning) =>
        scenario.Notes.Contains(warning)
            ? _untoldNotes.Remove(warning)
            : _untoldNotices.Remove(warning) || _toldKinds.Add(StudyWords.KindOf(warning));

    /// <summary>Names the UAVs that are still lost once they have had time to be heard after a stall.</summary>
    private void CallRoll(Scenario part, TickResult result, string when)
    {
        TimeSpan now = part.Start + result.Tick.Time;
        if (result.IsStalled || result.Events.OfType<StallEnded>().Any())
        {
            _rollCallAt = result.IsStalled ? null : now + part.Settings.Telemetry.Silence.Value;
        }
        else if (now > _rollCallAt)
        {
            _rollCallAt = null;
            foreach (int uav in result.Lost)
            {
                log.UavStillLost(Wording.Quote(part.Roster.NameAt(uav, now)), when);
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
                $"{ModelWatch.At(result.Tick.Time)}the machine cannot keep up with this speed, "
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
