using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Live;

internal sealed record LiveUav(
    int Uav,
    string Name,
    double X,
    double Y,
    double Z,
    int Station,
    bool HandedOver,
    double? SinrDb,
    double Rate,
    double DecisionAgeS,
    LinkBudget? Limits,
    double? TxPowerDbm,
    int Handovers,
    double? PositionAgeS
)
{
    public double RateKbps { get; init; }

    public double SentKbps { get; init; }

    /// <summary>Rounded. This and the next two are null without a standard.</summary>
    public int? Blocks { get; init; }

    public double? HeldBlocks { get; init; }

    public DownlinkLevels? Downlink { get; init; }
}

/// <summary>A UAV whose positions do not come.</summary>
internal sealed record LiveLost(int Uav, string Name, double SilentS)
{
    /// <summary>This and the next two are where it was last heard, and not the place that was guessed after that.</summary>
    public double? X { get; init; }

    public double? Y { get; init; }

    public double? Z { get; init; }
}

internal sealed record LiveUpdate(UpdateCause Cause, bool Feasible, double? PromisedRate, double SolveUs, int MergedTriggers);

/// <summary>Shares of the ground user-ticks so far; null where there are no ground users.</summary>
/// <param name="SoFar">The share that missed the target only because of the UAVs.</param>
/// <param name="Floor">The share that would have missed it with the UAVs silent.</param>
/// <param name="NearestSoFar">The harm of <c>nearest</c> on the same channel.</param>
/// <param name="Budget">Null unless the network chooses the powers.</param>
/// <param name="RateLoss">The share of their mean rate that ground users have lost, while some UAV flew.</param>
/// <param name="Worst">The harm of the user who has had most, while some UAV flew.</param>
internal sealed record LiveHarm(
    double? SoFar,
    double? Floor,
    double? NearestSoFar,
    double? Budget,
    double? RateLoss,
    double? Worst
)
{
    /// <summary>This and the next two are the first three over only the ticks on which some UAV flew.</summary>
    public double? InFlight { get; init; }

    public double? FloorInFlight { get; init; }

    public double? NearestInFlight { get; init; }
}

/// <summary>The UAV with the least rate, and what limits it.</summary>
internal sealed record LiveWeakest(int Uav, LimitCause Limit, int? Interferer, string Text);

/// <summary>One tick as the dashboard, the terminal and <c>--json</c> show it. Rates are in bit/s/Hz.</summary>
internal sealed record LiveFrame(
    long Tick,
    double TimeS,
    double? MinRate,
    double? NearestRate,
    double? GroundMarginDb,
    bool GroundTargetMet,
    double LagMs,
    LiveUpdate? Update,
    LiveUav[] Uavs,
    LiveHarm Harm,
    LiveWeakest? Weakest
)
{
    /// <summary>The tick's date and time; null where the rows are not dated.</summary>
    public string? Utc { get; init; }

    public double? MinKbps { get; init; }

    /// <summary>Null without a standard.</summary>
    public double? NearestKbps { get; init; }

    /// <summary>The share of the ticks so far that met the need; null without one.</summary>
    public double? NeedMet { get; init; }

    /// <summary>The links and handovers that have failed so far; null without a standard.</summary>
    public long? Failures { get; init; }

    public LiveLost[] Lost { get; init; } = [];

    /// <summary>Whether the program stood still at this time, so that nothing is known of any UAV.</summary>
    public bool Stalled { get; init; }

    /// <summary>The time so far in which some UAV was lost, or the program stood still.</summary>
    public double UnmeasuredS { get; init; }

    /// <summary>The settings that were changed on this tick, in words.</summary>
    public string[] Changes { get; init; } = [];

    /// <summary>The frame of one tick, whose index and time count through all parts of a log.</summary>
    public static LiveFrame Of(Scenario scenario, TickResult result, LiveHarm harm, TimeSpan lag, Func<int, double?> positionAgeS)
    {
        static double Db(double ratio) => Math.Round(Decibels.FromLinear(Math.Max(ratio, 1e-30)), 3);
        static double? Rate(double? rate) => rate is double known ? Math.Round(known, 7) : null;

        double target = scenario.Settings.Radio.GroundSinrTarget;
        return new LiveFrame(
            scenario.FirstTick + result.Tick.Index,
            (scenario.Start + result.Tick.Time).TotalSeconds,
            Rate(result.MinUavRateBpsHz),
            Rate(result.Nearest?.MinUavRateBpsHz),
            result.Ground.MinSinr is double sinr && target > 0 ? Db(sinr / target) : null,
            result.Ground.TargetMet,
            Math.Round(lag.TotalMilliseconds, 2),
            result.Made is [.., Update made]
                ? new LiveUpdate(
                    made.Cause,
                    made.Solution.Feasible,
                    Rate(made.Solution.MinUavRateBpsHz),
                    made.Decision.SolveTime.TotalMicroseconds,
                    made.MergedTriggers
                )
                : null,
            Array.ConvertAll(result.Uavs, uav => new LiveUav(
                uav.Uav,
                scenario.UavNames[uav.Uav],
                Math.Round(uav.Position.X, 3),
                Math.Round(uav.Position.Y, 3),
                Math.Round(uav.Position.Z, 3),
                uav.Station,
                uav.HandedOver,
                uav.IsSilent ? null : Db(uav.Sinr),
                Math.Round(uav.RateBpsHz, 7),
                uav.DecisionAge.TotalSeconds,
                uav.Budget,
                uav.IsSilent ? null : Db(uav.TransmitPowerMw),
                uav.Handovers.Count,
                positionAgeS(uav.Uav)
            )
            {
                RateKbps = Math.Round(uav.RateKbps, 3),
                SentKbps = Math.Round(uav.SentKbps, 3),
                Blocks = uav.WholeBlocks,
                HeldBlocks = Rate(uav.HeldBlocks),
                Downlink = uav.Downlink,
            }),
            harm,
            result is { WeakestIndex: int weakest, Limit: LinkLimit limit }
                ? new LiveWeakest(result.Uavs[weakest].Uav, limit.Cause, limit.Interferer, RunVerdict.Limit(scenario, limit))
                : null
        )
        {
            MinKbps = Rate(result.MinUavKbps),
            NearestKbps = scenario.Settings.Unit() is { IsSpectral: false } unit
                ? Rate(unit.Kbps * result.Nearest?.MinShownRate)
                : null,
            Stalled = result.IsStalled,
            Changes = [.. result.Events.OfType<SettingChanged>().Select(Journal.InWords)],
        };
    }
}
