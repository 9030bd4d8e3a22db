using System.Numerics;
using MobilitySim.Radio.Propagation;

namespace MobilitySim.Radio.Fading;

/// <summary>
/// h = a + √s R^½ g, given by mode. Independent scatter looks the same in any basis, so g is taken as drawn by mode, and only
/// the steady part is rotated.
/// </summary>
/// <param name="independent">Has a, s and g.</param>
/// <param name="modes">Each station's.</param>
internal sealed class CorrelatedFading(IUserFading independent, AntennaModes[] modes) : IUserFading
{
    private readonly int _stride = modes.Max(ofStation => ofStation.Count);

    public bool HasSteadyPart => independent.HasSteadyPart;

    public void Describe(Position position, IPropagation propagation, Span<Complex> steady, Span<double> scatteredPowers)
    {
        independent.Describe(position, propagation, steady, scatteredPowers);
        for (int station = 0; station < modes.Length; station++)
        {
            // Without line of sight there is nothing to rotate.
            if (steady[station * _stride] != Complex.Zero)
            {
                modes[station].ToModes(steady[(station * _stride)..]);
            }
        }
    }

    public void DescribeScatter(Position position, IPropagation propagation, Span<Complex> spare, Span<double> scatteredPowers) =>
        independent.Describe(position, propagation, spare, scatteredPowers);

    public void Scatter(double travelledWavelengths, Span<Complex> scattered)
    {
        independent.Scatter(travelledWavelengths, scattered);
        for (int station = 0; station < modes.Length; station++)
        {
            double[] amplitudes = modes[station].Amplitudes;
            Span<Complex> atStation = scattered.Slice(station * _stride, amplitudes.Length);
            for (int mode = 0; mode < atStation.Length; mode++)
            {
                atStation[mode] = new Complex(
                    amplitudes[mode] * atStation[mode].Real,
                    amplitudes[mode] * atStation[mode].Imaginary
                );
            }
        }
    }

    public double Autocorrelation(double wavelengths) => independent.Autocorrelation(wavelengths);
}
