namespace MobilitySim.Radio.Fading;

/// <summary>
/// What becomes of a link's scatter over a stretch of path: g' = k g + n, where n is new. The scatter's power may change on the
/// way, where line of sight is won or lost.
/// </summary>
/// <param name="Correlation">c, the fading's autocorrelation over that stretch.</param>
/// <param name="PowerBefore">s.</param>
/// <param name="PowerAfter">s'.</param>
internal readonly record struct Ageing(double Correlation, double PowerBefore = 1, double PowerAfter = 1)
{
    /// <summary>k = c √(s' / s).</summary>
    public double Carried => Correlation * Math.Sqrt(Growth);

    private double Growth => PowerBefore > 0 ? PowerAfter / PowerBefore : 0;

    /// <summary>The variance of g' given an estimate of g that has an error of variance v: (1 − c²) s' + k² v.</summary>
    public double UnknownPower(double errorVariance = 0)
    {
        double kept = Correlation * Correlation;
        return double.MaxNative(0, ((1 - kept) * PowerAfter) + (kept * Growth * errorVariance));
    }
}
