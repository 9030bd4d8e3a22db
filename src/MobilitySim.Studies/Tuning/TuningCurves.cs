using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <param name="PeriodS">Null for never, and 0 for beams that are always fresh.</param>
/// <param name="Rate">The mean least rate.</param>
/// <param name="Change">Its change against the curve's reference, as a share, paired by seed.</param>
/// <param name="P05">Its 5th percentile.</param>
/// <param name="Harm">The ground harm.</param>
internal sealed record CurvePoint(double? PeriodS, Measured Rate, Measured Change, double P05, double Harm)
{
    public bool IsChosen { get; init; }

    /// <summary>The 5th percentile's change against the same reference.</summary>
    public Measured? P05Change { get; init; }

    public double? NeedMetFraction { get; init; }

    /// <summary>The share of the time for which ground users miss their target with the UAVs silent.</summary>
    public double? Floor { get; init; }

    /// <summary>On an optimiser's curve, the value of the setting that fits it to the budget at this period.</summary>
    public string? Fit { get; init; }

    /// <summary>Whether it is ruled out for doing too much harm.</summary>
    public bool HarmsTooMuch { get; init; }

    /// <summary>Whether it is ruled out for losing the link more often than <c>a3</c>.</summary>
    public bool LosesTheLink { get; init; }

    /// <summary>This and the next two are null on a curve from which nothing is chosen.</summary>
    public Outcome? Outcome { get; init; }

    /// <summary>Of the protected figure against the best period: a share of that rate or, for a need, of the flight.</summary>
    public double? Loss { get; init; }

    /// <summary>The most that the seeds leave open that the loss is. This is what is held against the allowance.</summary>
    public double? MostLoss { get; init; }
}

internal sealed record RivalPoint(double OffsetDb, double Rate, double Harm);

/// <summary>Those of a study that was left out are null.</summary>
internal sealed record TuningCurves
{
    /// <summary>The optimiser's curve as it was measured, on the choosing seeds.</summary>
    public CurvePoint[]? OptimiserUpdates { get; init; }

    /// <summary>The same, except in tunings of the release that compared only two, where it is the advised controller's.</summary>
    public CurvePoint[]? Updates { get; init; }

    /// <summary>The optimiser's curve at the level of the fresh seeds, as the verdict shows it.</summary>
    public CurvePoint[]? ShownUpdates { get; init; }

    /// <summary>What chose among those periods.</summary>
    public RateGoal? UpdatesGoal { get; init; }

    public CurvePoint[]? Beams { get; init; }

    public CurvePoint[]? PowerLoop { get; init; }

    public RivalPoint[]? TunedNearest { get; init; }

    public RivalPoint[]? TunedA3 { get; init; }

    public RivalPoint[]? TunedBalance { get; init; }

    /// <summary>The guard rule at its usual period, beside the power loop.</summary>
    public CurvePoint? Guard { get; init; }

    /// <summary>The key whose values the optimiser's points give as their fit.</summary>
    public string? FittedKey { get; init; }

    /// <summary>The optimiser's point after the chosen one; null if that is the last.</summary>
    public CurvePoint? NextLongerUpdate() => ShownUpdates?.SkipWhile(point => !point.IsChosen).Skip(1).FirstOrDefault();
}
