using MobilitySim.Studies.Statistics;

namespace MobilitySim.Studies.Sweeps;

/// <summary>What the user can accept, each as a share.</summary>
internal sealed record Tolerances(double MaxLoss = 0.05, double? MaxGroundViolation = null, double? MaxOutage = null);

/// <summary>
/// Tests which periods lose no more than the tolerance against the best one. The best is not known, and the one that looks
/// best was lucky, so a period must hold against every other: the true best is among them, whichever it is. Each period is
/// tested on its own, so the curve need not be monotone, and the risk is split among them.
/// </summary>
/// <param name="curve">One solver's cells, by rising period.</param>
/// <param name="tolerances">What the user can accept.</param>
/// <param name="testCount">How many tests share the risk, where there are more than the curve shows.</param>
internal sealed class PeriodChoice(CellResult[] curve, Tolerances tolerances, int? testCount = null)
{
    private const double Risk = 0.05;

    public RateGoal Goal { get; init; }

    /// <summary>The highest on the means.</summary>
    public CellResult Best => curve.MaxBy(cell => cell.Rate(Goal)) ?? curve[0];

    /// <summary>The longest period that is shown to qualify.</summary>
    public CellResult? Chosen => curve.LastOrDefault(cell => Qualifies(cell, doubt: 1));

    /// <summary>The longest that qualifies on the means alone.</summary>
    public CellResult? Hopeful => curve.LastOrDefault(cell => Qualifies(cell, doubt: 0));

    /// <summary>Whether a longer period than the chosen one is close enough for more seeds to pass it.</summary>
    public bool IsClose => Chosen is null || Chosen != curve.LastOrDefault(cell => Qualifies(cell, doubt: 0.3));

    // Without limits, the true best cannot be passed wrongly, and needs no share of the risk.
    private double Confidence
    {
        get
        {
            bool hasLimits = tolerances is not { MaxGroundViolation: null, MaxOutage: null };
            return 1 - (Risk / Math.Max(1, testCount ?? curve.Length - (hasLimits ? 0 : 1)));
        }
    }

    public double LossOf(CellResult cell) => Best.Rate(Goal) > 0 ? 1 - (cell.Rate(Goal) / Best.Rate(Goal)) : 0;

    /// <param name="cell">One of the curve's.</param>
    /// <param name="doubt">1 takes each figure at the bad end of its interval, and 0 at its mean.</param>
    private bool Qualifies(CellResult cell, double doubt)
    {
        double Margin(Estimate estimate) => doubt * (estimate.Margin(Confidence) ?? 0);

        // The loss is within L exactly when the mean of rate − (1 − L) · other rate, paired by seed, is not negative.
        bool HoldsAgainst(CellResult other) =>
            cell.RateAbove(other, 1 - tolerances.MaxLoss, Goal) is var spare && spare.Mean >= Margin(spare);

        bool harmsTooMuch = cell.GroundViolation.Mean + Margin(cell.GroundViolation) > tolerances.MaxGroundViolation;
        bool dropsTooMuch = cell.Outage.Mean + Margin(cell.Outage) > tolerances.MaxOutage;
        return !harmsTooMuch && !dropsTooMuch && curve.Where(other => other != cell).All(HoldsAgainst);
    }
}
