using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace MobilitySim.Radio.Fading;

/// <summary>
/// Independent unit-power Rayleigh processes with Clarke's autocorrelation J0(2π s), s being the path flown in
/// wavelengths: g(s) = Σ_m exp(j 2π (s + s_0) cos(π m / M + δ)) / √M. Each antenna has its own δ, uniform in
/// (0, π / M), which spreads the arrival angles evenly, and its own distant start s_0, which randomises the phases.
/// </summary>
internal sealed class DopplerScatter
{
    // With M waves the power's distribution is within 0.12 / M of the exponential.
    private const int WaveCount = 32;
    private const double StartSpreadWavelengths = 1e6;

    private static readonly (double Sin, double Cos)[] WaveAngles =
        [.. Enumerable.Range(0, WaveCount).Select(wave => double.SinCosPi((double)wave / WaveCount))];

    private readonly double[] _offsetCos;
    private readonly double[] _offsetSin;
    private readonly double[] _starts;

    public DopplerScatter(int stationCount, int antennaCount, RandomStream random)
    {
        int paddedCount = (stationCount * antennaCount) + Vector<double>.Count;
        _offsetCos = new double[paddedCount];
        _offsetSin = new double[paddedCount];
        _starts = new double[paddedCount];
        for (int station = 0, element = 0; station < stationCount; station++)
        {
            RandomStream link = random.Fork(station);
            for (int antenna = 0; antenna < antennaCount; antenna++, element++)
            {
                (_offsetSin[element], _offsetCos[element]) = double.SinCosPi(link.NextDouble() / WaveCount);
                _starts[element] = (1 + link.NextDouble()) * StartSpreadWavelengths;
            }
        }
    }

    public static double Autocorrelation(double wavelengths) =>
        wavelengths == 0 ? 1 : SpecialFunctions.BesselJ(0, 2 * Math.PI * wavelengths);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(double travelledWavelengths, Span<Complex> values)
    {
        double scale = 1 / Math.Sqrt(WaveCount);
        for (int first = 0; first < values.Length; first += Vector<double>.Count)
        {
            Vector<double> path = new Vector<double>(_starts, first) + Vector.Create(travelledWavelengths);
            Vector<double> along = path * new Vector<double>(_offsetCos, first), across = path * new Vector<double>(_offsetSin, first);
            Vector<double> re = default, im = default;
            foreach ((double sin, double cos) in WaveAngles)
            {
                Vector<double> turns = (along * cos) - (across * sin);
                (Vector<double> waveIm, Vector<double> waveRe) = Vector.SinCos((turns - Vector.Round(turns)) * Math.Tau);
                re += waveRe;
                im += waveIm;
            }

            for (int lane = 0; lane < Vector<double>.Count && first + lane < values.Length; lane++)
            {
                values[first + lane] = new Complex(re[lane] * scale, im[lane] * scale);
            }
        }
    }
}
