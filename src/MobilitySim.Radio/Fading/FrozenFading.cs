using System.Numerics;
using MathNet.Numerics.Distributions;
using MobilitySim.Radio.Propagation;

namespace MobilitySim.Radio.Fading;

/// <summary>One Nakagami-m draw per antenna, of unit power and uniform phase, kept wherever the user goes.</summary>
internal sealed class FrozenFading : IUserFading
{
    private readonly Complex[] _draws;

    public FrozenFading(int stationCount, int antennaCount, double shape, RandomStream random)
    {
        _draws = new Complex[stationCount * antennaCount];
        for (int station = 0, element = 0; station < stationCount; station++)
        {
            RandomStream link = random.Fork(station);
            for (int antenna = 0; antenna < antennaCount; antenna++, element++)
            {
                double power = Gamma.Sample(link, shape, rate: shape);
                _draws[element] = Complex.FromPolarCoordinates(Math.Sqrt(power), Math.Tau * link.NextDouble());
            }
        }
    }

    public bool HasSteadyPart => true;

    public void Describe(Position position, IPropagation propagation, Span<Complex> steady, Span<double> scatteredPowers)
    {
        _draws.CopyTo(steady);
        scatteredPowers.Clear();
    }

    public void Scatter(double travelledWavelengths, Span<Complex> scattered) => scattered.Clear();

    public double Autocorrelation(double wavelengths) => 1;
}
