using MobilitySim.Studies.Statistics;

namespace MobilitySim.Studies.Sweeps;

/// <summary>What the user can accept, each as a share.</summary>
internal sealed record Tolerances(
    double MaxLoss = 0.05,
    double? MaxGroundViolation = null,
    double? MaxOutage = null,
    double NeedShare = 0.99
);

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

    // About how much of today's doubt further seeds would leave.
    private const double LastingDoubt = 0.3;

    public RateGoal Goal { get; init; }

    public Allowance Allowance => new Allowance(Goal, tolerances.MaxLoss).Among(curve);

    /// <summary>The highest on the means.</summary>
    public CellResult Best => curve.MaxBy(cell => cell.Rate(Allowance.Goal)) ?? curve[0];

    /// <summary>The longest period that qualifies, with proof where the allowance asks for that.</summary>
    public CellResult? Chosen => Longest(doubt: Allowance.NeedsProof ? 1 : 0);

    /// <summary>The longest that qualifies on the means alone.</summary>
    public CellResult? Hopeful => Longest(doubt: 0);

    /// <summary>Whether more seeds could well move the choice.</summary>
    public bool IsClose =>
        Chosen is null || Chosen != Longest(LastingDoubt) || (!Allowance.NeedsProof && Chosen != Longest(-LastingDoubt));

    // Without limits, the true best cannot be passed wrongly, and needs no share of the risk.
    private double Confidence
    {
        get
        {
            bool hasLimits = tolerances is not { MaxGroundViolation: null, MaxOutage: null };
            return 1 - (Risk / Math.Max(1, testCount ?? curve.Length - (hasLimits ? 0 : 1)));
        }
    }

    public double LossOf(CellResult cell) => Allowance.LossOf(cell, Best);

    /// <summary>The most that the seeds leave open that a cell loses. It qualifies if this is within the allowance.</summary>
    public double MostLossOf(CellResult cell)
    {
        double bestRate = Best.Rate(Allowance.Goal);
        return Allowance.NeedsProof && bestRate > 0
            ? Math.Max(LossOf(cell), Allowance.Size - (LeastSpare(cell, doubt: 1) / bestRate))
            : LossOf(cell);
    }

    /// <param name="doubt">1 takes each figure at the bad end of its interval, and 0 at its mean.</param>
    private CellResult? Longest(double doubt) => curve.LastOrDefault(cell => Qualifies(cell, doubt));

    private bool Qualifies(CellResult cell, double doubt)
    {
        bool harmsTooMuch = cell.GroundViolation.Mean + Margin(cell.GroundViolation, doubt) > tolerances.MaxGroundViolation;
        bool dropsTooMuch = cell.Outage.Mean + Margin(cell.Outage, doubt) > tolerances.MaxOutage;
        return !harmsTooMuch && !dropsTooMuch && LeastSpare(cell, doubt) >= 0;
    }

    private double LeastSpare(CellResult cell, double doubt) =>
        curve
            .Where(other => other != cell)
            .Select(other => Allowance.Spare(cell, other))
            .Select(spare => spare.Mean - Margin(spare, doubt))
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();

    private double Margin(Estimate estimate, double doubt) => doubt * (estimate.Margin(Confidence) ?? 0);
}
