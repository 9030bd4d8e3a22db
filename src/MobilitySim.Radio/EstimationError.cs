using System.Numerics;

namespace MobilitySim.Radio;

/// <summary>The error of a fresh channel estimate, with covariance σ_e² R and R_mn = ρ^|m−n|. ρ = 1 is legal.</summary>
internal readonly record struct EstimationError(double Variance, double Correlation)
{
    /// <summary>No eigenvalue of the covariance is under this, at any array size.</summary>
    public double LeastEigenvalue => Variance * (1 - Correlation) / (1 + Correlation);

    /// <summary>Fills in the Toeplitz covariance's first column: entry k is σ_e² ρ^k.</summary>
    public void CovarianceByLag(Span<double> byLag)
    {
        double value = Variance;
        for (int lag = 0; lag < byLag.Length; lag++)
        {
            byLag[lag] = value;
            value *= Correlation;
        }
    }

    /// <summary>z^H σ_e² R z: the error power that a beam picks up.</summary>
    public double PowerThrough(ReadOnlySpan<Complex> beam)
    {
        // R is the covariance of a first-order autoregression, so the form is a sum of N squares and cannot go negative.
        Complex tail = Complex.Zero;
        double innovations = 0;
        for (int antenna = beam.Length - 1; antenna >= 0; antenna--)
        {
            innovations += ComplexSpans.Power(tail);
            tail = new Complex(
                beam[antenna].Real + (Correlation * tail.Real),
                beam[antenna].Imaginary + (Correlation * tail.Imaginary)
            );
        }

        return Variance * (ComplexSpans.Power(tail) + ((1 - (Correlation * Correlation)) * innovations));
    }
}
