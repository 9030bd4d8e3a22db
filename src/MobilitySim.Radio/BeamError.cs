using System.Numerics;

namespace MobilitySim.Radio;

/// <summary>z^H C z: the estimation error that a beam z at a station picks up from each link, per unit of power received.</summary>
internal readonly ref struct BeamError(Uplink uplink, int station, ReadOnlySpan<Complex> beam)
{
    private readonly ReadOnlySpan<Complex> _beam = beam;

    public double SquaredNorm { get; } = ComplexSpans.SquaredNorm(beam);

    /// <summary>The Toeplitz part, which is the same for every link.</summary>
    public double OfEveryLink { get; } = uplink.Error.PowerThrough(beam);

    public double Of(int user) =>
        OfEveryLink
        + (SquaredNorm * uplink.Channel.StaleVariance(station, user))
        + ComplexSpans.WeightedPower(_beam, uplink.Channel.ModeErrors(station, user));
}
