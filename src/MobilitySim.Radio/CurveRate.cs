namespace MobilitySim.Radio;

/// <summary>
/// The uplink curve of TR 38.921: a share of Shannon's rate, which stands for the losses of a real link. It is zero under the
/// least SINR, and flat from the most.
/// </summary>
internal sealed class CurveRate(double factor, double leastSinr, double mostSinr) : RateModel
{
    public override double RateBpsHz(double sinr) => factor * Math.Log2(1 + Usable(sinr));

    /// <summary>For a rate over the ceiling, it is where the ceiling begins.</summary>
    public override double SinrFor(double rateBpsHz) =>
        rateBpsHz <= 0 ? 0 : Math.Clamp(Shannon.SinrFor(rateBpsHz / factor), leastSinr, mostSinr);

    /// <summary>Under the floor it is that of the uncut curve, so that a search there still finds the way up.</summary>
    public override double SlopeBpsHz(double sinr) => sinr < mostSinr ? factor * Shannon.SlopeBpsHz(sinr) : 0;

    public override double SumBpsHz(ReadOnlySpan<double> sinrs)
    {
        Span<double> usable = sinrs.Length <= 1024 ? stackalloc double[sinrs.Length] : new double[sinrs.Length];
        for (int index = 0; index < usable.Length; index++)
        {
            usable[index] = Usable(sinrs[index]);
        }

        return factor * Shannon.SumBpsHz(usable);
    }

    private double Usable(double sinr) => sinr < leastSinr ? 0 : Math.Min(sinr, mostSinr);
}
