using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;

namespace MobilitySim.Radio.Fading;

/// <summary>Maps a Rayleigh sample to the Nakagami-m sample of the same quantile and phase.</summary>
internal sealed class NakagamiEnvelope
{
    private const int NodeCount = 400,
        TermCount = 48,
        QuadratureSteps = 4000;
    private const double LargestPower = 36;

    private readonly double _shape;
    private readonly CubicSpline _amplitude;
    private readonly double[] _seriesWeights;

    public NakagamiEnvelope(double shape)
    {
        _shape = shape;

        // The amplitude is smooth in u^(1/2m), u being the Rayleigh power, and linear in it in deep fades.
        double[] nodes = Generate.LinearSpaced(NodeCount, 0, Math.Pow(LargestPower, 0.5 / shape));
        _amplitude = CubicSpline.InterpolateNaturalSorted(
            nodes,
            [.. nodes.Select(node => MatchingAmplitude(Math.Pow(node, 2 * shape)))]
        );
        _seriesWeights = SeriesWeights();
    }

    public Complex Reshape(Complex rayleigh)
    {
        double power = ComplexSpans.Power(rayleigh);
        return power == 0 ? rayleigh : rayleigh * (Amplitude(power) / Math.Sqrt(power));
    }

    /// <summary>The reshaped process's autocorrelation, Σ_k a_k c^(2k+1), where the Rayleigh process has c.</summary>
    public double Autocorrelation(double rayleighCorrelation) =>
        rayleighCorrelation == 1
            ? 1
            : rayleighCorrelation * Polynomial.Evaluate(rayleighCorrelation * rayleighCorrelation, _seriesWeights);

    private double Amplitude(double rayleighPower) => _amplitude.Interpolate(Math.Pow(rayleighPower, 0.5 / _shape));

    private double MatchingAmplitude(double rayleighPower)
    {
        // Each tail is matched through its own probability, which keeps its digits where 1 − P would not.
        double Excess(double amplitude) =>
            rayleighPower < 1
                ? SpecialFunctions.GammaLowerRegularized(_shape, _shape * amplitude * amplitude)
                    + SpecialFunctions.Expm1(-rayleighPower)
                : Math.Exp(-rayleighPower) - SpecialFunctions.GammaUpperRegularized(_shape, _shape * amplitude * amplitude);

        return rayleighPower == 0 ? 0 : Bisection.FindRoot(Excess, 0, 10, accuracy: 1e-12);
    }

    /// <summary>a_k = E[f(u) √u L_k¹(u)]² / (k + 1): the map f expanded in Laguerre polynomials, u being exponential.</summary>
    private double[] SeriesWeights()
    {
        var projections = new double[TermCount];
        double step = Math.Sqrt(LargestPower) / QuadratureSteps;
        for (int index = 0; index < QuadratureSteps; index++)
        {
            double radius = (index + 0.5) * step,
                power = radius * radius;
            double weight = Amplitude(power) * 2 * power * Math.Exp(-power) * step;
            double previous = 0,
                laguerre = 1;
            for (int k = 0; k < TermCount; k++)
            {
                projections[k] += weight * laguerre;
                (previous, laguerre) = (laguerre, (((2 * k) + 2 - power) * laguerre / (k + 1)) - previous);
            }
        }

        double[] weights = [.. projections.Select((projection, k) => projection * projection / (k + 1))];

        // The weights sum to the unit power; the last takes the series' tail.
        weights[^1] += 1 - weights.Sum();
        return weights;
    }
}
