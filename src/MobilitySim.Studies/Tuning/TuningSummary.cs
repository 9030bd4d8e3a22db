using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>The content of a tuning's <c>summary.json</c>. Rates are in bit/s/Hz. docs/results.md defines each field.</summary>
internal sealed record TuningSummary
{
    public const int NewestFormat = 2;

    public int FormatVersion { get; init; } = NewestFormat;

    public bool Complete { get; init; } = true;

    public required TuningAdvice Recommendation { get; init; }

    /// <summary>The answer in words, a paragraph each. The first is the verdict.</summary>
    public string[] Text { get; init; } = [];

    public required Expectation Expected { get; init; }

    public required Comparison AgainstTunedNearest { get; init; }

    public required Comparison AgainstTunedA3 { get; init; }

    /// <summary>The optimiser that was tried, whether or not it is recommended.</summary>
    public required OptimiserTried Optimiser { get; init; }

    /// <summary>The longest that beams may be held; 0 if they must be fresh.</summary>
    public required double BeamPeriodS { get; init; }

    public required WeakestStretch? Weakest { get; init; }

    public required TuningCurves Curves { get; init; }

    public required double MaxLoss { get; init; }

    public required double GroundBudget { get; init; }

    public required double BandwidthKHz { get; init; }

    public required double OutageKbps { get; init; }

    public required SeedUse Seeds { get; init; }

    public string[] Description { get; init; } = [];

    public required string[] Assumptions { get; init; }

    public required string[] Warnings { get; init; }
}

/// <summary>The answer. Its figures are from seeds that played no part in the choice.</summary>
internal sealed record TuningAdvice(
    string Solver,
    double? PeriodS,
    double MeanMinUavRate,
    double HandoversPerMin,
    double GroundHarm,
    double GainOverNearest
)
{
    public required PowerMode Power { get; init; }

    /// <summary>For the simple rule, how far its target power is raised; null where an optimiser is recommended.</summary>
    public required double? PowerOffsetDb { get; init; }

    public required double TargetReceiveDbm { get; init; }

    /// <summary>False if the seeds could not show any period to be within the loss, so that this is just the best.</summary>
    public required bool PeriodIsShown { get; init; }

    public bool OptimisingPays => PowerOffsetDb is null;
}

/// <summary>A mean across seeds with its 95 % interval.</summary>
internal sealed record Measured(double Mean, double Low, double High)
{
    public static Measured Of(Estimate estimate) =>
        new(estimate.Mean, estimate.Low ?? estimate.Mean, estimate.High ?? estimate.Mean);
}

internal sealed record Expectation(
    Measured MeanMinUavRate,
    Measured P05MinUavRate,
    Measured OutageFraction,
    Measured LongestOutageS,
    Measured GroundHarm,
    Measured GroundFloor,
    Measured HandoversPerMin,
    Measured TxPowerDbm
);

internal sealed record OptimiserTried(
    string Solver,
    PowerMode Power,
    double? PeriodS,
    double Rate,
    double Harm,
    Comparison AgainstTunedNearest
);

/// <param name="PeriodS">Null for never, and 0 for beams that are always fresh.</param>
/// <param name="Rate">The mean least rate.</param>
/// <param name="Change">Its change against the curve's reference, as a share, paired by seed.</param>
/// <param name="P05">Its 5th percentile.</param>
/// <param name="Harm">The ground harm.</param>
internal sealed record CurvePoint(double? PeriodS, Measured Rate, Measured Change, double P05, double Harm)
{
    public bool IsChosen { get; init; }

    /// <summary>Whether it is ruled out for doing too much harm.</summary>
    public bool HarmsTooMuch { get; init; }
}

internal sealed record RivalPoint(double OffsetDb, double Rate, double Harm);

internal sealed record TuningCurves(
    CurvePoint[] Updates,
    CurvePoint[] OptimiserUpdates,
    CurvePoint[] Beams,
    CurvePoint[] PowerLoop,
    RivalPoint[] TunedNearest,
    RivalPoint[] TunedA3
);

internal sealed record SeedUse(Seeds ForController, Seeds ForPeriod, int MostForPeriod, Seeds Fresh);
