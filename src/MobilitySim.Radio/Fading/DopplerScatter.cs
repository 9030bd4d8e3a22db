using System.Numerics;
using System.Runtime.CompilerServices;

namespace MobilitySim.Radio.Fading;

internal enum WavePrecision
{
    /// <summary>Right to 0.0001, and three times as fast.</summary>
    Single,

    /// <summary>Format 1's, which keeps near ties in its stored runs from falling the other way.</summary>
    Double,
}

/// <summary>
/// Independent unit-power Rayleigh processes with Clarke's autocorrelation J0(2π s), s being the path flown in
/// wavelengths: g(s) = Σ_m exp(j 2π (s + s_0) cos(π m / M + δ)) / √M. Each antenna has its own δ, uniform in
/// (0, π / M), which spreads the arrival angles evenly, and its own distant start s_0, which randomises the phases.
/// </summary>
internal sealed class DopplerScatter
{
    private const int WaveCount = PairedWaves.WaveCount;
    private const double StartSpreadWavelengths = 1e6;

    private static readonly (double Sin, double Cos)[] WaveAngles =
    [
        .. Enumerable.Range(0, WaveCount).Select(wave => double.SinCosPi((double)wave / WaveCount)),
    ];

    private readonly double[] _offsetCos;
    private readonly double[] _offsetSin;
    private readonly double[] _starts;

    private readonly WavePrecision _precision;

    public DopplerScatter(int stationCount, int antennaCount, RandomStream random, WavePrecision precision = WavePrecision.Single)
        : this([.. Enumerable.Range(0, stationCount)], antennaCount, random, precision) { }

    /// <summary>For some stations only, one after another. Each has the same values as among all.</summary>
    public DopplerScatter(int[] stations, int antennaCount, RandomStream random, WavePrecision precision)
    {
        _precision = precision;
        int paddedCount = (stations.Length * antennaCount) + PairedWaves.Padding;
        _offsetCos = new double[paddedCount];
        _offsetSin = new double[paddedCount];
        _starts = new double[paddedCount];
        int element = 0;
        foreach (int station in stations)
        {
            RandomStream link = random.Fork(station);
            for (int antenna = 0; antenna < antennaCount; antenna++, element++)
            {
                (_offsetSin[element], _offsetCos[element]) = double.SinCosPi(link.NextDouble() / WaveCount);
                _starts[element] = (1 + link.NextDouble()) * StartSpreadWavelengths;
            }
        }
    }

    /// <summary>The elements of all these, one after another. They must have one precision.</summary>
    public DopplerScatter(DopplerScatter[] parts)
    {
        double[] Joined(Func<DopplerScatter, double[]> values) =>
            [.. parts.SelectMany(part => values(part).SkipLast(PairedWaves.Padding)), .. new double[PairedWaves.Padding]];

        _precision = parts[0]._precision;
        _offsetCos = Joined(part => part._offsetCos);
        _offsetSin = Joined(part => part._offsetSin);
        _starts = Joined(part => part._starts);
    }

    public static double Autocorrelation(double wavelengths) => Bessel.J0(2 * Math.PI * wavelengths);

    /// <summary>Of as many elements as there are values, from the first that is named.</summary>
    public void Sample(double travelledWavelengths, Span<Complex> values, int firstElement = 0)
    {
        if (
            _precision == WavePrecision.Single
            && Math.Abs(travelledWavelengths) + (2 * StartSpreadWavelengths) < PairedWaves.LongestPath
        )
        {
            PairedWaves.Sum(
                travelledWavelengths,
                _starts.AsSpan(firstElement),
                _offsetCos.AsSpan(firstElement),
                _offsetSin.AsSpan(firstElement),
                values
            );
        }
        else
        {
            SumInDouble(travelledWavelengths, values, firstElement);
        }
    }

    /// <summary>A hint that these elements will be sampled soon.</summary>
    public void Prefetch(int firstElement, int count)
    {
        Vectors.Prefetch.All<double>(_starts.AsSpan(firstElement, count));
        Vectors.Prefetch.All<double>(_offsetCos.AsSpan(firstElement, count));
        Vectors.Prefetch.All<double>(_offsetSin.AsSpan(firstElement, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumInDouble(double travelledWavelengths, Span<Complex> values, int firstElement)
    {
        double scale = 1 / Math.Sqrt(WaveCount);
        for (int first = 0; first < values.Length; first += Vector<double>.Count)
        {
            Vector<double> path = new Vector<double>(_starts, firstElement + first) + Vector.Create(travelledWavelengths);
            Vector<double> along = path * new Vector<double>(_offsetCos, firstElement + first),
                across = path * new Vector<double>(_offsetSin, firstElement + first);

            // exp(j 2x) = 1 − 2 sin² x + j 2 sin x cos x, and the half angle needs only short series.
            Vector<double> sinSquared = default,
                sinCos = default;
            foreach ((double sin, double cos) in WaveAngles)
            {
                Vector<double> turns = Vector.FusedMultiplyAdd(along, Vector.Create(cos), across * -sin);
                (Vector<double> halfSin, Vector<double> halfCos) = SinCosPi(turns - Vector.Round(turns));
                sinSquared = Vector.FusedMultiplyAdd(halfSin, halfSin, sinSquared);
                sinCos = Vector.FusedMultiplyAdd(halfSin, halfCos, sinCos);
            }

            for (int lane = 0; lane < Vector<double>.Count && first + lane < values.Length; lane++)
            {
                values[first + lane] = new Complex((WaveCount - (2 * sinSquared[lane])) * scale, 2 * sinCos[lane] * scale);
            }
        }
    }

    /// <summary>
    /// Taylor series, right to 4e-6 for |x| ≤ ½. The library's full-precision routine took half of a replay's time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double> Sin, Vector<double> Cos) SinCosPi(Vector<double> x)
    {
        const double P = Math.PI,
            P2 = P * P,
            P4 = P2 * P2,
            P8 = P4 * P4;
        Vector<double> square = x * x,
            sin = Vector.Create(P8 * P / 362_880),
            cos = Vector.Create(-P8 * P2 / 3_628_800);
        (sin, cos) = (Next(sin, square, -P4 * P2 * P / 5040), Next(cos, square, P8 / 40_320));
        (sin, cos) = (Next(sin, square, P4 * P / 120), Next(cos, square, -P4 * P2 / 720));
        (sin, cos) = (Next(sin, square, -P2 * P / 6), Next(cos, square, P4 / 24));
        (sin, cos) = (Next(sin, square, P), Next(cos, square, -P2 / 2));
        return (sin * x, Next(cos, square, 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Next(Vector<double> sum, Vector<double> square, double coefficient) =>
        Vector.FusedMultiplyAdd(sum, square, Vector.Create(coefficient));
}
