namespace MobilitySim.Optimization.Feedback;

/// <summary>Moves power from the UAVs that do well to those that do badly, and keeps the mean of their levels.</summary>
internal class BalanceRule(double meanLevelDb) : FeedbackRule
{
    private const double Gain = 0.3;

    public override double FirstLevelDb => meanLevelDb;

    protected override void Step(double[] levelsDb, double[] sinrDb, double[] standingDb, double worstGroundDb)
    {
        // The steps sum to zero, but a cap or a UAV that leaves would shift the mean for good.
        double driftDb = levelsDb.Average() - meanLevelDb;
        double meanDb = standingDb.Average();
        for (int uav = 0; uav < levelsDb.Length; uav++)
        {
            levelsDb[uav] += (Gain * (meanDb - standingDb[uav])) - driftDb;
        }
    }
}
