using System.Numerics;
using MobilitySim.Radio.Propagation;

namespace MobilitySim.Radio.Fading;

/// <summary>What the network may know of a user's fading without sounding it. It is safe on any thread.</summary>
internal interface IFadingStatistics
{
    /// <summary>False if all of the power is scattered, wherever the user is.</summary>
    bool HasSteadyPart { get; }

    /// <param name="position">Where the user is.</param>
    /// <param name="propagation">Says which links have line of sight.</param>
    /// <param name="steady">
    /// Receives the part of h̄ that does not decorrelate, at every antenna, one station after another.
    /// </param>
    /// <param name="scatteredPowers">Receives the share of the power in the rest, at each station.</param>
    void Describe(Position position, IPropagation propagation, Span<Complex> steady, Span<double> scatteredPowers);

    /// <summary>The same for the scattered powers alone. What it leaves in the spare buffer has no meaning.</summary>
    void DescribeScatter(Position position, IPropagation propagation, Span<Complex> spare, Span<double> scatteredPowers) =>
        Describe(position, propagation, spare, scatteredPowers);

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
    /// <param name="scattered">Receives the scattered part at unit power, at every station that hears the user.</param>
    void Scatter(double travelledWavelengths, Span<Complex> scattered);
}
