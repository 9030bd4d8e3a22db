using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio;

/// <summary>
/// Turns a linear SINR into a rate. Solvers compare SINRs, so a model's rate must never fall as the SINR rises.
/// </summary>
internal abstract class RateModel
{
    public static RateModel Shannon { get; } = new ShannonRate();

    public abstract double RateBpsHz(double sinr);

    /// <summary>The least SINR that gives a rate.</summary>
    public abstract double SinrFor(double rateBpsHz);

    /// <summary>The rate's slope against the natural log of the SINR.</summary>
    public abstract double SlopeBpsHz(double sinr);

    /// <summary>Replaces each SINR by its rate.</summary>
    public virtual void ToRatesBpsHz(Span<double> sinrs)
    {
        foreach (ref double value in sinrs)
        {
            value = RateBpsHz(value);
        }
    }

    public abstract double SumBpsHz(ReadOnlySpan<double> sinrs);

    /// <summary>Null if there are no links.</summary>
    public double? LeastRateBpsHz(double[] sinrs) => sinrs.Length == 0 ? null : RateBpsHz(sinrs.Min());

    /// <summary>log₂(1 + SINR), with no floor, ceiling or overhead.</summary>
    private sealed class ShannonRate : RateModel
    {
        public override double RateBpsHz(double sinr) => Math.Log2(1 + sinr);

        public override double SinrFor(double rateBpsHz) => double.Exp2(rateBpsHz) - 1;

        public override double SlopeBpsHz(double sinr) => sinr / (1 + sinr) / Math.Log(2);

        public override void ToRatesBpsHz(Span<double> sinrs)
        {
            foreach (ref double value in sinrs)
            {
                value += 1;
            }

            Elementwise.Log(sinrs);
            foreach (ref double value in sinrs)
            {
                value *= 1 / Math.Log(2);
            }
        }

        /// <summary>A sum of logs is the log of a product, which needs a log only before it would overflow.</summary>
        public override double SumBpsHz(ReadOnlySpan<double> sinrs)
        {
            (double sum, double product) = (0, 1);
            foreach (double sinr in sinrs)
            {
                product *= 1 + sinr;
                if (product > 1e200)
                {
                    (sum, product) = (sum + Math.Log2(product), 1);
                }
            }

            return sum + Math.Log2(product);
        }
    }
}
