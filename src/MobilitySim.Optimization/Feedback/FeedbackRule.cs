using MobilitySim.Radio;

namespace MobilitySim.Optimization.Feedback;

/// <summary>Steers the UAVs' powers from the SINRs that the receivers achieve, with no model of the channel.</summary>
internal abstract class FeedbackRule
{
    public const double LowestLevelDb = -30;

    // A UAV that has a cell to itself must not be turned down so far that it falls off the rate curve.
    private const double MostShareDb = 6;

    /// <summary>Where a UAV begins.</summary>
    public virtual double FirstLevelDb => 0;

    /// <summary>Takes one turn, and returns the new levels, between the lowest and each UAV's cap.</summary>
    /// <param name="problem">Only its gains and the ground target are read.</param>
    /// <param name="association">Each UAV's station.</param>
    /// <param name="levelsDb">As the last turn left them, over the planned ones.</param>
    /// <param name="sinrs">Linear: the ground users', and then the UAVs'.</param>
    /// <param name="planned">Linear levels that the rule's own come on top of; null for open loop.</param>
    /// <param name="shares">The UAVs' blocks; null without a scheduler.</param>
    public double[] Turn(
        Problem problem,
        int[] association,
        double[] levelsDb,
        double[] sinrs,
        double[]? planned = null,
        CellShares? shares = null
    )
    {
        if (levelsDb.Length == 0)
        {
            return [];
        }

        Uplink uplink = problem.Uplink;
        int groundCount = uplink.GroundCount;
        double[] sinrDb = Array.ConvertAll(sinrs[groundCount..], InDb);
        double worstGroundDb =
            groundCount == 0 ? double.PositiveInfinity : InDb(sinrs[..groundCount].Min() / problem.GroundSinrTarget);
        double[] next = [.. levelsDb];
        Step(next, sinrDb, shares is null ? sinrDb : WithShares(sinrDb, shares), worstGroundDb);
        for (int uav = 0; uav < next.Length; uav++)
        {
            int user = groundCount + uav;
            double plannedDb = planned is null ? 0 : InDb(planned[uav]);
            double capDb = InDb(uplink.MostLevel(user, association[uav]));
            next[uav] = Math.Min(Math.Max(next[uav], Math.Min(0, LowestLevelDb - plannedDb)), capDb - plannedDb);
        }

        return next;
    }

    /// <summary>Moves the levels of one UAV or more.</summary>
    /// <param name="levelsDb">Each UAV's.</param>
    /// <param name="sinrDb">Each UAV's.</param>
    /// <param name="standingDb">How well each does beside the others, which is its SINR unless the UAVs have shares.</param>
    /// <param name="worstGroundDb">The worst ground user's SINR over its target.</param>
    protected abstract void Step(double[] levelsDb, double[] sinrDb, double[] standingDb, double worstGroundDb);

    /// <summary>At a low SINR, a rate follows the SINR times the blocks. A silent UAV counts as having the others' mean share.</summary>
    private static double[] WithShares(double[] sinrDb, CellShares shares)
    {
        double[] sharesDb = [.. sinrDb.Select((_, uav) => Decibels.FromLinear(shares.AvailableShare(uav)))];
        double meanDb = sharesDb.Where(double.IsFinite).DefaultIfEmpty().Average();
        double OverMean(double shareDb) => double.IsFinite(shareDb) ? Math.Clamp(shareDb - meanDb, -MostShareDb, MostShareDb) : 0;
        return [.. sinrDb.Zip(sharesDb, (ownDb, shareDb) => ownDb + OverMean(shareDb))];
    }

    private static double InDb(double ratio) => Decibels.FromLinear(Math.Max(ratio, 1e-30));
}
