using System.Numerics;
using MobilitySim.Radio.Propagation;

namespace MobilitySim.Radio.Fading;

/// <summary>Doppler scatter whose envelope is reshaped to Nakagami-m. All of it decorrelates with motion.</summary>
internal sealed class NakagamiFading(
    int stationCount,
    int antennaCount,
    NakagamiEnvelope envelope,
    RandomStream random,
    WavePrecision precision = WavePrecision.Single
) : IUserFading
{
    private readonly DopplerScatter _scatter = new(stationCount, antennaCount, random, precision);

    public bool HasSteadyPart => false;

    public void Describe(Position position, IPropagation propagation, Span<Complex> steady, Span<double> scatteredPowers)
    {
        steady.Clear();
        scatteredPowers.Fill(1);
    }

    public void Scatter(double travelledWavelengths, Span<Complex> scattered)
    {
        _scatter.Sample(travelledWavelengths, scattered);
        foreach (ref Complex value in scattered)
        {
            value = envelope.Reshape(value);
        }
    }

    public double Autocorrelation(double wavelengths) => envelope.Autocorrelation(DopplerScatter.Autocorrelation(wavelengths));
}
