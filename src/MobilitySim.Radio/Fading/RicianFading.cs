using System.Numerics;

namespace MobilitySim.Radio.Fading;

/// <summary>
/// h̄ = √(K / (K + 1)) a + √(1 / (K + 1)) g, with a the array's steering vector and g Doppler scatter.
/// K = 0 is Rayleigh fading. The line of sight's carrier phase, common to all antennas, is left out.
/// </summary>
internal sealed class RicianFading(IReadOnlyList<Station> stations, int antennaCount, double kFactor, RandomStream random) : IUserFading
{
    private readonly DopplerScatter _scatter = new(stations.Count, antennaCount, random);

    public double ScatteredPower => 1 / (kFactor + 1);

    public void Scatter(double travelledWavelengths, Span<Complex> scattered) => _scatter.Sample(travelledWavelengths, Math.Sqrt(ScatteredPower), scattered);

    public void Steady(Position position, Span<Complex> steady)
    {
        if (kFactor == 0)
        {
            steady.Clear();
            return;
        }

        for (int station = 0; station < stations.Count; station++)
        {
            stations[station].Steer(position, Math.Sqrt(1 - ScatteredPower), steady.Slice(station * antennaCount, antennaCount));
        }
    }

    public double Autocorrelation(double wavelengths) => DopplerScatter.Autocorrelation(wavelengths);
}
