namespace MobilitySim.Optimization.Feedback;

/// <summary>
/// The balance rule around planned levels. Much of what a turn measures is fading that is gone by the next, so the trim also
/// shrinks back towards the plan; without that, it adds more noise than balance.
/// </summary>
internal sealed class TrimRule() : BalanceRule(meanLevelDb: 0)
{
    private const double KeptShare = 0.8;

    protected override void Step(double[] levelsDb, double[] sinrDb, double[] standingDb, double worstGroundDb)
    {
        for (int uav = 0; uav < levelsDb.Length; uav++)
        {
            levelsDb[uav] *= KeptShare;
        }

        base.Step(levelsDb, sinrDb, standingDb, worstGroundDb);
    }
}
