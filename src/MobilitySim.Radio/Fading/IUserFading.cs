using System.Numerics;

namespace MobilitySim.Radio.Fading;

/// <summary>What the network may know of a user's fading without sounding it.</summary>
internal interface IFadingStatistics
{
    /// <summary>The share of the power in the scattered part, which decorrelates with motion.</summary>
    double ScatteredPower { get; }

    /// <summary>The part of h̄ that does not decorrelate, at every antenna, one station after another.</summary>
    void Steady(Position position, Span<Complex> steady);

    /// <summary>The scattered part's normalised autocorrelation over a stretch of path.</summary>
    double Autocorrelation(double wavelengths);
}

/// <summary>
/// One user's small-scale channel h̄, of unit mean power: the steady part plus the scattered part. It is a function of
/// the user's motion alone, so sampling it more often, or not at all, changes nothing.
/// </summary>
internal interface IUserFading : IFadingStatistics
{
    /// <param name="travelledWavelengths">The integral of the user's Doppler shift v·f/c over time.</param>
    /// <param name="scattered">Receives the scattered part.</param>
    void Scatter(double travelledWavelengths, Span<Complex> scattered);
}
