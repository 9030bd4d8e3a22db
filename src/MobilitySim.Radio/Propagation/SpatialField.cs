using MathNet.Numerics.Distributions;

namespace MobilitySim.Radio.Propagation;

/// <summary>
/// A smooth random function of place, close to standard normal, with the correlation exp(−(d / D)²): a sum of plane waves.
/// The reports' exp(−d / D) also falls to 1/e at D, but is rough at every scale, so a threshold on it would flicker.
/// </summary>
internal sealed class SpatialField(double decorrelationM, RandomStream random)
{
    private const int WaveCount = 32;

    private readonly (double X, double Y, double Z, double Phase)[] _waves =
    [
        .. Enumerable
            .Range(0, WaveCount)
            .Select(_ =>
                (
                    WaveNumber(decorrelationM, random),
                    WaveNumber(decorrelationM, random),
                    WaveNumber(decorrelationM, random),
                    Math.Tau * random.NextDouble()
                )
            ),
    ];

    public double At(Position place)
    {
        double sum = 0;
        foreach ((double x, double y, double z, double phase) in _waves)
        {
            sum += Math.Cos((x * place.X) + (y * place.Y) + (z * place.Z) + phase);
        }

        return sum * Math.Sqrt(2.0 / WaveCount);
    }

    /// <summary>A draw of the value at a place given only the value at another, from a standard normal surprise.</summary>
    public double Guess(Position place, Position known, double surprise)
    {
        double correlation = Math.Exp(-Math.Pow(place.DistanceM(known) / decorrelationM, 2));
        return (correlation * At(known)) + (Math.Sqrt(1 - (correlation * correlation)) * surprise);
    }

    private static double WaveNumber(double decorrelationM, RandomStream random) =>
        Normal.Sample(random, 0, Math.Sqrt(2) / decorrelationM);
}
