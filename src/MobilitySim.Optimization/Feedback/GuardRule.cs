namespace MobilitySim.Optimization.Feedback;

/// <summary>Balances the UAVs, and raises or lowers them all until the worst ground user is just over its target.</summary>
/// <param name="marginDb">How far over it that user is held.</param>
/// <param name="periodS">A slower loop acts on older news, and so more gently.</param>
internal sealed class GuardRule(double marginDb, double periodS) : FeedbackRule
{
    private const double BalanceGain = 0.5;

    // No UAV is backed off below this, which keeps its control link.
    private const double LeastSinrDb = -2;

    private static readonly (double PeriodS, double Gain) Fast = (0.005, 1.6);
    private static readonly (double PeriodS, double Gain) Slow = (0.02, 1);

    private readonly double _groundGain = double.Lerp(
        Fast.Gain,
        Slow.Gain,
        Math.Clamp((periodS - Fast.PeriodS) / (Slow.PeriodS - Fast.PeriodS), 0, 1)
    );

    protected override void Step(double[] levelsDb, double[] sinrDb, double[] standingDb, double worstGroundDb)
    {
        double meanDb = standingDb.Average();
        double commonDb = _groundGain * (worstGroundDb - marginDb);
        for (int uav = 0; uav < levelsDb.Length; uav++)
        {
            levelsDb[uav] += Math.Max((BalanceGain * (meanDb - standingDb[uav])) + commonDb, LeastSinrDb - sinrDb[uav]);
        }
    }
}
