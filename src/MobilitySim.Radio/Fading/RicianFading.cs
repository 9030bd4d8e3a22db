using System.Buffers;
using System.Numerics;
using MobilitySim.Radio.Propagation;

namespace MobilitySim.Radio.Fading;

/// <summary>
/// h̄ = √(K / (K + 1)) a + √(1 / (K + 1)) g, with a the array's steering vector and g Doppler scatter. With K = 0, or on
/// a link without line of sight, it is Rayleigh fading. The line of sight's carrier phase, common to all antennas, is left out.
/// Where only some stations hear the user, the scatter at the others is not worked out.
/// </summary>
internal sealed class RicianFading(
    Station[] stations,
    int[] antennaCounts,
    double kFactor,
    RandomStream random,
    WavePrecision precision = WavePrecision.Single,
    int[]? heardAt = null
) : IUserFading
{
    private readonly int _stride = antennaCounts.Max();
    private readonly double _steadyAmplitude = Math.Sqrt(kFactor / (kFactor + 1));
    private readonly double _scatteredPower = 1 / (kFactor + 1);
    private readonly DopplerScatter _scatter = new(
        heardAt ?? [.. Enumerable.Range(0, stations.Length)],
        antennaCounts.Max(),
        random,
        precision
    );

    public bool HasSteadyPart => kFactor > 0;

    /// <summary>The scatter of users whom all stations hear, and who always have flown equally far, one after another.</summary>
    public static DopplerScatter JoinedScatter(RicianFading[] users) => new(Array.ConvertAll(users, user => user._scatter));

    public void Describe(Position position, IPropagation propagation, Span<Complex> steady, Span<double> scatteredPowers)
    {
        steady.Clear();
        scatteredPowers.Fill(1);
        bool hasLineOfSight = false;
        for (int station = 0; kFactor > 0 && station < stations.Length; station++)
        {
            // Sectors of one mast share it.
            bool isSameMast = station > 0 && stations[station].Position == stations[station - 1].Position;
            hasLineOfSight = isSameMast ? hasLineOfSight : propagation.HasLineOfSight(station, position);
            if (hasLineOfSight)
            {
                scatteredPowers[station] = _scatteredPower;
                stations[station].Steer(position, _steadyAmplitude, steady.Slice(station * _stride, antennaCounts[station]));
            }
        }
    }

    public void Scatter(double travelledWavelengths, Span<Complex> scattered)
    {
        if (heardAt is null)
        {
            _scatter.Sample(travelledWavelengths, scattered);
            return;
        }

        Complex[] heard = ArrayPool<Complex>.Shared.Rent(heardAt.Length * _stride);
        _scatter.Sample(travelledWavelengths, heard.AsSpan(0, heardAt.Length * _stride));
        for (int place = 0; place < heardAt.Length; place++)
        {
            heard.AsSpan(place * _stride, _stride).CopyTo(scattered[(heardAt[place] * _stride)..]);
        }

        ArrayPool<Complex>.Shared.Return(heard);
    }

    /// <summary>The scatter at one station, for a user whom all hear.</summary>
    public void ScatterAt(int station, double travelledWavelengths, Span<Complex> scattered) =>
        _scatter.Sample(travelledWavelengths, scattered, station * _stride);

    /// <summary>A hint that this will be asked for soon.</summary>
    public void PrefetchAt(int station) => _scatter.Prefetch(station * _stride, _stride);

    public double Autocorrelation(double wavelengths) => DopplerScatter.Autocorrelation(wavelengths);
}
