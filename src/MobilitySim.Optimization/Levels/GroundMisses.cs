using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Optimization.Levels;

/// <summary>
/// Each ground link's chance of being under the target, given its <see cref="GroundSpread"/>. The cube root of a gamma variable
/// is close to normal (Wilson and Hilferty), and a logistic curve in a cubic is within 0.00015 of the normal distribution.
/// Links are numbered user by user and then draw by draw.
/// </summary>
internal sealed class GroundMisses(double sinrTarget)
{
    private const double SurelyMetDeviations = -4.5;
    private const double Linear = 1.5976;
    private const double Cubic = 0.070566;

    // The logistic curve is 1 long before this, and a larger exponent would take the maths library's slow way.
    private const double MostExponent = 200;

    private Law[] _laws = [];
    private int _linkCount;

    // These have a place for each link that is in doubt.
    private int[] _doubtful = [];
    private double[] _roots = [];
    private double[] _odds = [];

    /// <param name="spreads">By draw and then by user.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(GroundSpread[][] spreads)
    {
        _linkCount = spreads.Length * spreads[0].Length;
        if (_laws.Length < _linkCount)
        {
            (_laws, _doubtful) = (new Law[_linkCount], new int[_linkCount]);
            (_roots, _odds) = (new double[_linkCount], new double[_linkCount]);
        }

        for (int draw = 0; draw < spreads.Length; draw++)
        {
            for (int user = 0; user < spreads[draw].Length; user++)
            {
                _laws[(user * spreads.Length) + draw] = LawOf(spreads[draw][user]);
            }
        }
    }

    /// <summary>The sum of the chances.</summary>
    /// <param name="sinrs">As drawn.</param>
    /// <param name="slopes">Receives how fast each chance falls with log SINR.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Expected(ReadOnlySpan<double> sinrs, Span<double> slopes)
    {
        Span<double> roots = CubeRootsOfDoubtful(sinrs);
        Span<double> odds = _odds.AsSpan(0, roots.Length);
        for (int place = 0; place < roots.Length; place++)
        {
            double z = _laws[_doubtful[place]].Deviations(roots[place]);
            odds[place] = double.MaxNative(-MostExponent, -z * (Linear + (Cubic * z * z)));
        }

        Elementwise.Exp(odds);
        slopes[.._linkCount].Clear();
        double sum = 0;
        for (int place = 0; place < roots.Length; place++)
        {
            ref Law law = ref _laws[_doubtful[place]];
            double z = law.Deviations(roots[place]);
            double chance = 1 / (1 + odds[place]);
            double density = chance * (1 - chance) * (Linear + (3 * Cubic * z * z));
            slopes[_doubtful[place]] = density * law.Sharpness * roots[place] * (1.0 / 3);
            sum += chance;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Law LawOf(GroundSpread spread)
    {
        double sharpness = 3 * Math.Sqrt(spread.Shape);
        double deviation = 1 / sharpness;
        double centre = 1 - (deviation * deviation);
        double safeRoot = centre + (SurelyMetDeviations * deviation);
        return new Law(spread.Mean, centre, sharpness, double.MaxNative(0, safeRoot * safeRoot * safeRoot));
    }

    /// <summary>Of the target over the mean SINR, for each link that is not sure to meet it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> CubeRootsOfDoubtful(ReadOnlySpan<double> sinrs)
    {
        int count = 0;
        for (int link = 0; link < _linkCount; link++)
        {
            double ratio = sinrTarget / double.MaxNative(sinrs[link] * _laws[link].Mean, 1e-30);
            (_doubtful[count], _roots[count]) = (link, ratio);
            count += ratio > _laws[link].SafeRatio ? 1 : 0;
        }

        Span<double> roots = _roots.AsSpan(0, count);
        Elementwise.Log(roots);
        foreach (ref double log in roots)
        {
            log *= 1.0 / 3;
        }

        Elementwise.Exp(roots);
        return roots;
    }

    private readonly record struct Law(double Mean, double Centre, double Sharpness, double SafeRatio)
    {
        public double Deviations(double root) => (root - Centre) * Sharpness;
    }
}
