using System.Numerics;

namespace MobilitySim.Radio.Fading;

/// <summary>
/// One user's small-scale channel h̄ at every antenna of every station, of unit mean power. It is a function of the
/// user's motion alone, so sampling it more often, or not at all, changes nothing.
/// </summary>
internal interface IUserFading
{
    /// <summary>The share of the power in the scattered part, which decorrelates with motion.</summary>
    double ScatteredPower { get; }

    /// <summary>Fills in the two parts whose sum is h̄, one station after another.</summary>
    /// <param name="position">Where the user is.</param>
    /// <param name="travelledWavelengths">The integral of the user's Doppler shift v·f/c over time.</param>
    /// <param name="steady">The part that an ageing estimate keeps.</param>
    /// <param name="scattered">The part that an ageing estimate forgets.</param>
    void Sample(Position position, double travelledWavelengths, Span<Complex> steady, Span<Complex> scattered);

    /// <summary>The scattered part's normalised autocorrelation over a stretch of path.</summary>
    double Autocorrelation(double wavelengths);
}
