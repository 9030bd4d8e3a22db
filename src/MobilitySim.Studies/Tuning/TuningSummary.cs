using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;
using Units = MobilitySim.Scenarios.Settings.RateUnit;

namespace MobilitySim.Studies.Tuning;

/// <summary>The content of a tuning's <c>summary.json</c>. Rates are in bit/s/Hz. docs/results.md defines each field.</summary>
internal sealed record TuningSummary
{
    public const int NewestFormat = 2;

    public int FormatVersion { get; init; } = NewestFormat;

    /// <summary>False while there is only the answer, and more was asked for.</summary>
    public bool Complete { get; init; } = true;

    public required TuningAdvice Recommendation { get; init; }

    /// <summary>The answer in words, a paragraph each. The first is the verdict.</summary>
    public string[] Text { get; init; } = [];

    /// <summary>How many of those paragraphs the short verdict has. It is 0 in a tuning that has no candidates.</summary>
    public int VerdictParagraphs { get; init; }

    /// <summary>Simplest first. Empty in a tuning of a release that compared only two.</summary>
    public CandidateResult[] Candidates { get; init; } = [];

    /// <summary>Plain <c>a3</c> at its usual power. Null in the tunings of releases that did not run it.</summary>
    public CandidateResult? AsToday { get; init; }

    public required Expectation Expected { get; init; }

    /// <summary>This, the next, the beams and the weakest stretch are null without the side studies.</summary>
    public required Comparison? AgainstTunedNearest { get; init; }

    public required Comparison? AgainstTunedA3 { get; init; }

    /// <summary>The recommended candidate if it has a period, and otherwise the best that has; null if none was tried.</summary>
    public required OptimiserTried? Optimiser { get; init; }

    /// <summary>The longest that beams may be held; 0 if they must be fresh.</summary>
    public required double? BeamPeriodS { get; init; }

    public required WeakestStretch? Weakest { get; init; }

    /// <summary>Null without pilots.</summary>
    public SoundingSummary? Sounding { get; init; }

    public required TuningCurves Curves { get; init; }

    public required double MaxLoss { get; init; }

    public RateGoal Goal { get; init; }

    public required double GroundBudget { get; init; }

    /// <summary>A candidate with more harm in flight is out.</summary>
    public double? MostHarm { get; init; }

    public required double BandwidthKHz { get; init; }

    public required double OutageKbps { get; init; }

    public double? NeedKbps { get; init; }

    /// <summary>The tick of its runs; null if that is the recommended scenario's.</summary>
    public double? CoarseTickS { get; init; }

    /// <summary>Of the curves, and of the optimiser's rate.</summary>
    public string RateUnit { get; init; } = Units.SpectralName;

    public required SeedUse Seeds { get; init; }

    public string[] Description { get; init; } = [];

    public required string[] Assumptions { get; init; }

    /// <summary>The one that most needs checking.</summary>
    public string? MainAssumption { get; init; }

    public required string[] Warnings { get; init; }

    public bool HasSideStudies() => BeamPeriodS is not null;

    public CandidateResult? Winner() => Candidates.FirstOrDefault(candidate => candidate.Outcome == Outcome.Recommended);

    /// <summary>The loss within which a simpler candidate is preferred. It is never less than what matters at all.</summary>
    public double CandidateLoss() => Math.Max(MaxLoss, Comparison.LeastThatMatters);

    /// <summary>Whether today's network passes the tests that the advice passes, on the means.</summary>
    public bool TodayWouldDo() => Recommendation.Usable == true && AsToday?.Outcome == Outcome.NotNeeded;

    public CandidateResult? BestOptimiser() => Optimiser?.Candidate is int index ? Candidates[index] : null;

    /// <summary>What its curves are in.</summary>
    public RateUnit Unit() => RateUnit == Units.SpectralName ? Units.Spectral(BandwidthKHz) : Units.Megabits;
}

/// <summary>The answer. Its figures are from seeds on which nothing was fitted.</summary>
internal sealed record TuningAdvice(
    string Solver,
    double? PeriodS,
    double MeanMinUavRate,
    double HandoversPerMin,
    double GroundHarm,
    double? GainOverNearest
)
{
    public required PowerMode Power { get; init; }

    /// <summary>For the simple rule, its power over open loop; null under guard, and where an optimiser is recommended.</summary>
    public required double? PowerOffsetDb { get; init; }

    public required double? TargetReceiveDbm { get; init; }

    /// <summary>False if the seeds could not show any period to be within the loss, so that this is just the best.</summary>
    public required bool PeriodIsShown { get; init; }

    public required bool OptimisingPays { get; init; }

    /// <summary>False if no candidate gives a link worth having. Null in the tunings of releases that did not ask.</summary>
    public bool? Usable { get; init; }

    /// <summary>The pilots' period; null without pilots.</summary>
    public double? CsiPeriodS { get; init; }

    /// <summary>Why it is not usable.</summary>
    public Obstacle[] Obstacles { get; init; } = [];

    public double? GroundHarmInFlight { get; init; }

    public double? GroundRateLoss { get; init; }

    public double? WorstGroundHarm { get; init; }

    public FlightRange? SingleFlight { get; init; }

    /// <summary>This and all that follow are null without a standard.</summary>
    public FlightRange? SingleFlightKbps { get; init; }

    public double? MeanMinUavKbps { get; init; }

    public double? FailuresPerMin { get; init; }

    /// <summary>The UAVs'.</summary>
    public double? P0Dbm { get; init; }

    /// <summary>This and the next are what <c>a3</c> does best with, whether or not it is recommended.</summary>
    public double? A3OffsetDb { get; init; }

    public double? A3TimeToTriggerS { get; init; }
}

/// <summary>Nine flights in ten have their mean least rate between these.</summary>
internal sealed record FlightRange(double Low, double High);

/// <summary>One controller as it would be deployed, and what it gave on the fresh seeds.</summary>
/// <param name="Solver">Its name.</param>
/// <param name="Power">How its powers are set.</param>
/// <param name="PeriodS">Null for one update only, and where nothing runs on the update clock.</param>
/// <param name="MeanMinUavRate">The mean over the seeds.</param>
/// <param name="GroundHarm">Over all ticks.</param>
/// <param name="GroundRateLoss">Over those on which some UAV flies.</param>
internal sealed record CandidateResult(
    string Solver,
    PowerMode Power,
    double? PeriodS,
    double MeanMinUavRate,
    double GroundHarm,
    double GroundRateLoss
)
{
    public required Outcome Outcome { get; init; }

    /// <summary>Whether it is the user's controller, whose name <see cref="Solver"/> then is.</summary>
    public bool IsOwn { get; init; }

    public required bool UsesUpdateClock { get; init; }

    /// <summary>The period of its power loop or its trim, if it has one.</summary>
    public required double? PowerPeriodS { get; init; }

    public required bool IsTrimmed { get; init; }

    public required double P05MinUavRate { get; init; }

    /// <summary>This and the next two are null without a standard.</summary>
    public double? MeanMinUavKbps { get; init; }

    public double? P05MinUavKbps { get; init; }

    public double? FailuresPerMin { get; init; }

    /// <summary>Null without a need.</summary>
    public double? NeedMetFraction { get; init; }

    public required double OutageFraction { get; init; }

    public required double GroundHarmInFlight { get; init; }

    public required double WorstGroundHarm { get; init; }

    /// <summary>The change of the protected rate against the best candidate's, as a share of it or of the flight.</summary>
    public required Measured Change { get; init; }

    /// <summary>The keys that make this candidate out of the recommended scenario. Null is the default.</summary>
    public required Dictionary<string, string?> Settings { get; init; }

    /// <summary>Whether it is <c>a3</c> with no plan.</summary>
    public bool IsSimple() => !UsesUpdateClock && Power != PowerMode.Optimize;
}

/// <summary>A mean across seeds with its 95 % interval.</summary>
internal sealed record Measured(double Mean, double Low, double High)
{
    public static Measured? OfKnown(Estimate? estimate) => estimate is null ? null : Of(estimate);

    public static Measured Of(Estimate estimate) =>
        new(estimate.Mean, estimate.Low ?? estimate.Mean, estimate.High ?? estimate.Mean);
}

internal sealed record Expectation(
    Measured MeanMinUavRate,
    Measured P05MinUavRate,
    Measured OutageFraction,
    Measured? LongestOutageS,
    Measured GroundHarm,
    Measured GroundFloor,
    Measured HandoversPerMin,
    Measured TxPowerDbm
)
{
    /// <summary>This and the next two are null without ground users.</summary>
    public Measured? GroundHarmInFlight { get; init; }

    public Measured? GroundRateLoss { get; init; }

    public Measured? WorstGroundHarm { get; init; }

    /// <summary>This and the next two are null without a standard.</summary>
    public Measured? MeanMinUavKbps { get; init; }

    public Measured? P05MinUavKbps { get; init; }

    public Measured? FailuresPerMin { get; init; }

    public Measured? NeedMetFraction { get; init; }
}

internal sealed record OptimiserTried(
    string Solver,
    PowerMode Power,
    double? PeriodS,
    double Rate,
    double Harm,
    Comparison? AgainstTunedNearest
)
{
    /// <summary>Its place among the candidates.</summary>
    public int? Candidate { get; init; }

    /// <summary>False if the seeds could not show any period to be within the loss, so that this is just the best.</summary>
    public bool? PeriodIsShown { get; init; }

    /// <summary>Against the best feedback rule with its power period and latency; null where the powers are fixed.</summary>
    public Comparison? AgainstTunedFeedback { get; init; }

    /// <summary>Against the <c>nearest</c> that takes as much of the ground users' rate.</summary>
    public Comparison? AtEqualRateLoss { get; init; }

    /// <summary>Against tuned nearest when the flight plan is not known; null if it makes no use of one.</summary>
    public Comparison? WithoutPlan { get; init; }
}

internal sealed record SeedUse(Seeds ForController, Seeds ForPeriod, int MostForPeriod, Seeds Fresh)
{
    /// <summary>Those on which the simple rules were fitted to the budget.</summary>
    public Seeds? ForPower { get; init; }
}
