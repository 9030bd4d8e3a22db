namespace MobilitySim.Radio.Pilots;

/// <summary>The rate of a link that carries data for only a share of the time.</summary>
internal sealed class PartTimeRate(RateModel fullTime, double dataShare) : RateModel
{
    // No link comes near this, and it keeps the SINR finite however little time is left.
    private const double MostRateBpsHz = 100;

    public override double RateBpsHz(double sinr) => dataShare * fullTime.RateBpsHz(sinr);

    public override double SinrFor(double rateBpsHz) => fullTime.SinrFor(Math.Min(MostRateBpsHz, rateBpsHz / dataShare));

    public override double SlopeBpsHz(double sinr) => dataShare * fullTime.SlopeBpsHz(sinr);

    public override void ToRatesBpsHz(Span<double> sinrs)
    {
        fullTime.ToRatesBpsHz(sinrs);
        foreach (ref double rateBpsHz in sinrs)
        {
            rateBpsHz *= dataShare;
        }
    }

    public override double SumBpsHz(ReadOnlySpan<double> sinrs) => dataShare * fullTime.SumBpsHz(sinrs);
}
