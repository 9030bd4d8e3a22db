namespace MobilitySim.Radio.Fading;

internal static class Bessel
{
    // The series loses digits past here, and the asymptotic form has gained them.
    private const double SeriesLimit = 13;

    // Each term of the asymptotic form over the one before, times x.
    private static readonly double[] TermRatios =
    [
        .. Enumerable
            .Range(1, (2 * (int)SeriesLimit) - 1)
            .Select(k => (k % 2 == 1 ? -1 : 1) * Math.Pow((2 * k) - 1, 2) / (8 * k)),
    ];

    /// <summary>
    /// J0, right to 1e-11. Forecasts need millions, and the general complex routine takes thirty times as long.
    /// </summary>
    public static double J0(double x)
    {
        x = Math.Abs(x);
        return x <= SeriesLimit ? Series(x) : Asymptotic(x);
    }

    /// <summary>Σ (−x² / 4)^k / k!².</summary>
    private static double Series(double x)
    {
        (double sum, double term) = (1, 1);
        for (int k = 1; Math.Abs(term) > 1e-17; k++)
        {
            term *= -x * x / (4 * k * k);
            sum += term;
        }

        return sum;
    }

    /// <summary>Hankel's √(2 / πx) (P cos χ − Q sin χ), with χ = x − π / 4, summed while its terms still shrink.</summary>
    private static double Asymptotic(double x)
    {
        (double p, double q, double term) = (1, 0, 1);
        double inverse = 1 / x;
        for (int k = 0; k < TermRatios.Length && Math.Abs(term) > 1e-13; k++)
        {
            term *= TermRatios[k] * inverse;
            (p, q) = k % 2 == 0 ? (p, q + term) : (p + term, q);
        }

        (double sin, double cos) = Math.SinCos(x - (Math.PI / 4));
        return Math.Sqrt(2 / Math.PI * inverse) * ((p * cos) - (q * sin));
    }
}
