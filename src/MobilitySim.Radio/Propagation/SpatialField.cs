using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace MobilitySim.Radio.Propagation;

/// <summary>
/// A smooth random function of place, close to standard normal, with the correlation exp(−(d / D)²): a sum of plane waves.
/// The reports' exp(−d / D) also falls to 1/e at D, but is rough at every scale, so a threshold on it would flicker.
/// </summary>
internal sealed class SpatialField
{
    private const int WaveCount = 32;

    private readonly double _decorrelationM;
    private readonly double[] _east = new double[WaveCount];
    private readonly double[] _north = new double[WaveCount];
    private readonly double[] _up = new double[WaveCount];
    private readonly double[] _phases = new double[WaveCount];

    public SpatialField(double decorrelationM, RandomStream random)
    {
        double WaveNumber() => Normal.Sample(random, 0, Math.Sqrt(2) / decorrelationM);

        _decorrelationM = decorrelationM;
        for (int wave = 0; wave < WaveCount; wave++)
        {
            (_east[wave], _north[wave], _up[wave], _phases[wave]) = (
                WaveNumber(),
                WaveNumber(),
                WaveNumber(),
                Math.Tau * random.NextDouble()
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(Position place)
    {
        Vector<double> sum = default;
        for (int wave = 0; wave < WaveCount; wave += Vector<double>.Count)
        {
            Vector<double> level = (new Vector<double>(_east, wave) * place.X) + (new Vector<double>(_north, wave) * place.Y);
            sum += Cos(level + (new Vector<double>(_up, wave) * place.Z) + new Vector<double>(_phases, wave));
        }

        return Vector.Sum(sum) * Math.Sqrt(2.0 / WaveCount);
    }

    /// <summary>A draw of the value at a distance from where it is known, from a standard normal surprise.</summary>
    public double Guess(double distanceM, double knownValue, double surprise)
    {
        double ratio = distanceM / _decorrelationM;
        double correlation = Math.Exp(-ratio * ratio);
        return (correlation * knownValue) + (Math.Sqrt(1 - (correlation * correlation)) * surprise);
    }

    /// <summary>As 1 − 2 sin²(x / 2), by the sine's series, to 1e-12. The library's cosine took a tenth of a whole run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Cos(Vector<double> angle)
    {
        Vector<double> turns = angle * (1 / Math.Tau);
        Vector<double> half = (turns - Vector.Round(turns)) * Math.PI;
        Vector<double> square = half * half;
        Vector<double> sum = new(1 / 355_687_428_096_000.0);
        sum = Next(sum, square, -1 / 1_307_674_368_000.0);
        sum = Next(sum, square, 1 / 6_227_020_800.0);
        sum = Next(sum, square, -1 / 39_916_800.0);
        sum = Next(sum, square, 1 / 362_880.0);
        sum = Next(sum, square, -1 / 5040.0);
        sum = Next(sum, square, 1 / 120.0);
        sum = Next(sum, square, -1 / 6.0);
        sum = Next(sum, square, 1);
        return Next(sum * sum, square * -2, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Next(Vector<double> sum, Vector<double> factor, double term) =>
        Vector.MultiplyAddEstimate(sum, factor, new Vector<double>(term));
}
