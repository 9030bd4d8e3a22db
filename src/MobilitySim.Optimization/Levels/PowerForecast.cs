using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio;

namespace MobilitySim.Optimization.Levels;

/// <summary>What the time for which levels are held might bring.</summary>
/// <param name="Draws">Channels. A UAV with no gain in one is off the air then.</param>
/// <param name="Spreads">For each draw and ground user, what that draw leaves open.</param>
/// <param name="UavSpread">The standard deviation of a UAV's log SINR that the draws do not show.</param>
internal sealed record PowerForecast(Uplink[] Draws, GroundSpread[][] Spreads, double UavSpread);

/// <summary>
/// A ground user's SINR as its value in a draw times a gamma variable. Misses are rare, so a few draws hold almost none;
/// with this, each draw gives a chance of missing, which is smooth in the powers.
/// </summary>
/// <param name="Mean">The variable's mean.</param>
/// <param name="Shape">Its shape, which is its mean squared over its variance.</param>
internal readonly record struct GroundSpread(double Mean, double Shape)
{
    // About 0.2 dB, which leaves a slope to follow where the channel is certain.
    private const double SharpestShape = 500;

    /// <summary>
    /// For a channel drawn as a known part plus white noise. The SINR is proportional to the channel's squared length, whose
    /// law given the direction is gamma: exactly with no known part, and at its peak otherwise.
    /// </summary>
    /// <param name="antennaCount">The channel's size.</param>
    /// <param name="squaredLength">As drawn.</param>
    /// <param name="knownAlong">The known part's length along the drawn direction.</param>
    /// <param name="noisePower">Per antenna.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static GroundSpread GivenDirection(int antennaCount, double squaredLength, double knownAlong, double noisePower)
    {
        if (noisePower < 1e-12)
        {
            return new GroundSpread(1, SharpestShape);
        }

        double peak = (knownAlong + Math.Sqrt((knownAlong * knownAlong) + (4 * antennaCount * noisePower))) / 2;
        double shape = antennaCount + (peak * knownAlong / (2 * noisePower));
        return new GroundSpread(peak * peak / squaredLength, Math.Clamp(shape, 1, SharpestShape));
    }

    /// <summary>The same where each entry has a variance of its own. Along the drawn direction, that acts as one white noise.</summary>
    /// <param name="drawn">The channel. An entry that is zero has no power at all, and does not count.</param>
    /// <param name="known">Each entry's mean.</param>
    /// <param name="variances">Each entry's.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static GroundSpread GivenDirection(
        ReadOnlySpan<Complex> drawn,
        ReadOnlySpan<Complex> known,
        ReadOnlySpan<double> variances
    )
    {
        (int count, double squaredLength, double precision, double weightedKnown) = (0, 0, 0, 0);
        for (int entry = 0; entry < drawn.Length; entry++)
        {
            double power = ComplexSpans.Power(drawn[entry]);
            double weight = 1 / double.MaxNative(1e-30, variances[entry]);
            count += power > 0 ? 1 : 0;
            squaredLength += power;
            precision += weight * power;
            weightedKnown += weight * (Complex.Conjugate(drawn[entry]) * known[entry]).Real;
        }

        return count == 0
            ? new GroundSpread(1, SharpestShape)
            : GivenDirection(
                count,
                squaredLength,
                weightedKnown * Math.Sqrt(squaredLength) / precision,
                squaredLength / precision
            );
    }
}
