using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.Scoring;

/// <summary>The content of <c>summary.json</c>. Rates are in bit/s/Hz. docs/results.md defines each field.</summary>
internal sealed record RunSummary
{
    public int FormatVersion { get; init; } = 2;

    public bool Complete { get; init; }

    public long Ticks { get; init; }

    public long Updates { get; init; }

    public long Handovers { get; init; }

    public double? MeanMinUavRate { get; init; }

    public double? P05MinUavRate { get; init; }

    /// <summary>This and the next five are null without a standard.</summary>
    public double? MeanMinUavKbps { get; init; }

    public double? P05MinUavKbps { get; init; }

    public double? MedianMinUavKbps { get; init; }

    public double? NearestMeanMinUavKbps { get; init; }

    public long? LinkFailures { get; init; }

    public long? HandoverFailures { get; init; }

    /// <summary>This and the next are null without a need.</summary>
    public double? NeedKbps { get; init; }

    public double? NeedMetFraction { get; init; }

    /// <summary>The least share of any one UAV's own flight. Null as the next is.</summary>
    public double? WorstUavNeedMetFraction { get; init; }

    /// <summary>The longest of <see cref="NeedSpells"/>. Null without a need, and in the summaries of earlier releases.</summary>
    public double? LongestUnderNeedS { get; init; }

    /// <summary>This and the next are null without a radio map.</summary>
    public double? MapErrorDb { get; init; }

    public double? MapCoveredFraction { get; init; }

    /// <summary>Null without pilots.</summary>
    public double? PilotShare { get; init; }

    /// <summary>Over all ticks and ground users.</summary>
    public double? MeanGroundRate { get; init; }

    public double? GroundViolationFraction { get; init; }

    public double? GroundUserMissFraction { get; init; }

    public double? GroundFloorFraction { get; init; }

    public double? GroundHarm => GroundUserMissFraction - GroundFloorFraction;

    /// <summary>This and the next two are over the ticks on which some UAV flies.</summary>
    public double? GroundHarmInFlight { get; init; }

    public double? GroundRateLoss { get; init; }

    public double? WorstGroundHarm { get; init; }

    public double? NearestMeanMinUavRate { get; init; }

    public double? NearestGroundHarm { get; init; }

    public double? NearestGroundHarmInFlight { get; init; }

    public double? GroundBudget { get; init; }

    public double? ControlLinkBindsFraction { get; init; }

    public long GroundUserTicks { get; init; }

    public double? MeanTxPowerDbm { get; init; }

    public double? MaxTxPowerDbm { get; init; }

    public double? InterruptionS { get; init; }

    public double? LongestOutageS { get; init; }

    public double SimulatedSeconds { get; init; }

    public double WallSeconds { get; init; }

    public long PingPongs { get; init; }

    public double? OutageFraction { get; init; }

    public double OutageKbps { get; init; }

    public long InfeasibleUpdates { get; init; }

    public long CutShortUpdates { get; init; }

    public long MergedTriggers { get; init; }

    /// <summary>This and the next are null unless the positions came from a feed.</summary>
    public long? Dropouts { get; init; }

    public double? UnmeasuredS { get; init; }

    public IReadOnlyDictionary<string, long>? DroppedPackets { get; init; }

    public double SolveSeconds { get; init; }

    public double BandwidthKHz { get; init; }

    public IReadOnlyList<string> Flights { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The unit that rates are shown in. A run on a carrier is known by its count of failures.</summary>
    public RateUnit Unit() => LinkFailures is null ? RateUnit.Spectral(BandwidthKHz) : RateUnit.Megabits;

    public MapTrust? Trust() => MapTrust.Of(MapErrorDb, MapCoveredFraction);

    public double? MeanShownRate() => Unit().Pick(MeanMinUavRate, MeanMinUavKbps);

    public double? P05ShownRate() => Unit().Pick(P05MinUavRate, P05MinUavKbps);

    public double? NearestShownRate() => Unit().Pick(NearestMeanMinUavRate, NearestMeanMinUavKbps);

    /// <summary>Whether the run is judged by more than its rates: by a need, or by links that can fail.</summary>
    public bool HasNeedOrFailures() => NeedKbps is not null || LinkFailures is not null;

    /// <summary>The link failures and the handover failures together; 0 without a standard.</summary>
    public long Failures() => LinkFailures + HandoverFailures ?? 0;

    public double FailuresPerMin() => 60 * Failures() / SimulatedSeconds;
}
