using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Scenarios.Events;

/// <summary>
/// Something from outside simulated time. It enters the pipeline only at a tick and is recorded with it, so a replay
/// that is given the same events at the same ticks does exactly what the live run did.
/// </summary>
internal abstract record LiveEvent;

/// <summary>A part of the recorded flight, which is the same under every control.</summary>
internal abstract record FeedEvent : LiveEvent;

internal sealed record PositionReceived(PositionReport Report) : FeedEvent
{
    /// <summary>Null where the system id is the name.</summary>
    public string? Name { get; init; }

    /// <summary>East and north, from a feed in metres. The report's own place then means nothing.</summary>
    public (double X, double Y)? LocalM { get; init; }

    public GeoPoint? Place => LocalM is null ? Report.Place : null;
}

/// <summary>The program stood still from here on, so nothing is known of any UAV until <see cref="StallEnded"/>.</summary>
internal sealed record StallBegan(double LengthS) : FeedEvent
{
    /// <summary>Whether only the system clock counted it, so that it may be a sleep or a step of that clock.</summary>
    public bool IsClockLeap { get; init; }

    public string Describe() =>
        IsClockLeap
            ? $"the clock leapt ahead by {LengthS:0.0} s, as after a sleep"
            : $"the program stood still for {LengthS:0.0} s";
}

/// <summary>What the last of a UAV's positions that were dropped in a stall showed.</summary>
internal sealed record HeardInStall(int Uav, bool HasLanded) : FeedEvent
{
    /// <summary>Where it is set, the index is still to be looked up.</summary>
    public string? Name { get; init; }
}

/// <summary>What queued up in a stall has been dropped, and positions are current again.</summary>
internal sealed record StallEnded : FeedEvent;

/// <summary>A UAV that was lost in an earlier part of the log leaves its index to a new name.</summary>
internal sealed record UavReplaced(int Uav) : FeedEvent;

/// <summary>A user has changed a setting of the simulated network.</summary>
internal abstract record SettingChanged : LiveEvent;

internal sealed record PeriodChanged(Period Period) : SettingChanged;

/// <summary>Pilots get another period. It is the world that follows this, since estimates from pilots are part of it.</summary>
internal sealed record CsiPeriodChanged(Period Period) : SettingChanged;

internal sealed record SolverChanged(SolverKind Solver) : SettingChanged;

internal sealed record BudgetChanged(Share Budget) : SettingChanged;

internal sealed record OptimiseNow : LiveEvent;

/// <summary>The optimiser that runs beside the pipeline has finished.</summary>
internal sealed record DecisionReady : LiveEvent;

/// <summary>Changes no result. A speed of 0 is a pause.</summary>
internal sealed record PaceChanged(double Speed) : LiveEvent;

/// <summary>The system clock has been set this far ahead, and the rows' utc follows it. No tick moves.</summary>
internal sealed record ClockStepped(double StepS) : LiveEvent
{
    public string Describe() => $"the system clock was set {(StepS < 0 ? "back" : "ahead")} by {Math.Abs(StepS):0.000} s";
}

/// <summary>In a journal of format 3: the system clock has been set, and the rows' utc did not follow it.</summary>
internal sealed record ClockParted(double AheadS) : LiveEvent
{
    public string Describe() =>
        $"the system clock is now {Math.Abs(AheadS):0.000} s {(AheadS < 0 ? "behind" : "ahead of")} the utc of the rows";
}
