using System.Numerics;

namespace MobilitySim.Radio.Beams;

/// <summary>
/// What errors by mode cost one link through its beam. They do so twice: every user's error adds to the noise and interference,
/// and the link's own is also missing from its signal.
/// </summary>
/// <param name="uplink">The band.</param>
/// <param name="powersMw">Every user's.</param>
/// <param name="station">The link's.</param>
/// <param name="user">The link's.</param>
/// <param name="beam">The one that receives it.</param>
/// <param name="budget">What comes out of that beam.</param>
internal sealed class ErrorCost(Uplink uplink, double[] powersMw, int station, int user, Complex[] beam, LinkBudget budget)
{
    private const double LeastPower = 1e-30;

    private readonly double _beamPower = Math.Max(LeastPower, ComplexSpans.SquaredNorm(beam));
    private readonly double _knownPower = Math.Max(LeastPower, ComplexSpans.SquaredNorm(uplink.Channel.Estimate(station, user)));
    private readonly double _noiseAndInterference = 1 + budget.UavInterference + budget.GroundInterference;

    public int Station => station;

    /// <summary>About how many times as high the SINR would be without any error.</summary>
    public double SinrFactor =>
        (1 + (uplink.Channel.ModeErrorPower(station, user) / _knownPower))
        * (1 + (budget.EstimationError / _noiseAndInterference));

    /// <summary>What these errors in some user's link add to that factor, to the first order.</summary>
    public double Of(int other, double[] modeErrors)
    {
        double throughBeam =
            uplink.Received(station, other, powersMw[other]) * ComplexSpans.WeightedPower(beam, modeErrors) / _beamPower;
        double lostSignal = other == user ? modeErrors.Sum() / _knownPower : 0;
        return (throughBeam / _noiseAndInterference) + lostSignal;
    }
}
