using MobilitySim.Studies.Statistics;

namespace MobilitySim.Studies.Sweeps;

/// <summary>How far a longer period, or a simpler controller, may fall behind the best.</summary>
/// <param name="Goal">The figure that is protected.</param>
/// <param name="MaxLoss">The share of a rate that may be lost. A need may instead lose one point of the flight.</param>
internal sealed record Allowance(RateGoal Goal, double MaxLoss)
{
    public const double NeedPoint = 0.01;

    /// <summary>In the terms of <see cref="LossOf"/>.</summary>
    public double Size => Goal == RateGoal.Need ? NeedPoint : MaxLoss;

    /// <summary>
    /// A rate must be shown to be within its loss. One point of a share is finer than a few dozen seeds can show, so there the
    /// means decide.
    /// </summary>
    public bool NeedsProof => Goal != RateGoal.Need;

    /// <summary>Where none of these meets the need for even a point, the shares tell nothing, and the mean rate decides.</summary>
    public Allowance Among(IEnumerable<CellResult> cells) =>
        Goal == RateGoal.Need && cells.All(cell => cell.Rate(Goal) <= NeedPoint) ? this with { Goal = RateGoal.Mean } : this;

    /// <summary>What a cell has in hand against another, paired by seed. It is within the allowance unless that is negative.</summary>
    public Estimate Spare(CellResult cell, CellResult other)
    {
        if (Goal != RateGoal.Need)
        {
            return cell.RateAbove(other, 1 - MaxLoss, Goal);
        }

        Estimate above = cell.RateAbove(other, goal: Goal);
        return above with { Mean = Math.Round(above.Mean + NeedPoint, digits: 12) };
    }

    /// <summary>As a share of the other's rate or, for a need, of the flight.</summary>
    public double LossOf(CellResult cell, CellResult other) =>
        other.Rate(Goal) > 0 ? (other.Rate(Goal) - cell.Rate(Goal)) / (Goal == RateGoal.Need ? 1 : other.Rate(Goal)) : 0;
}
