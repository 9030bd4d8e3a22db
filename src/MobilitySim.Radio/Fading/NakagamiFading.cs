using System.Numerics;

namespace MobilitySim.Radio.Fading;

/// <summary>Doppler scatter whose envelope is reshaped to Nakagami-m. All of it decorrelates with motion.</summary>
internal sealed class NakagamiFading(int stationCount, int antennaCount, NakagamiEnvelope envelope, RandomStream random) : IUserFading
{
    private readonly DopplerScatter _scatter = new(stationCount, antennaCount, random);

    public double ScatteredPower => 1;

    public void Steady(Position position, Span<Complex> steady) => steady.Clear();

    public void Scatter(double travelledWavelengths, Span<Complex> scattered)
    {
        _scatter.Sample(travelledWavelengths, 1, scattered);
        foreach (ref Complex value in scattered)
        {
            value = envelope.Reshape(value);
        }
    }

    public double Autocorrelation(double wavelengths) => envelope.Autocorrelation(DopplerScatter.Autocorrelation(wavelengths));
}
