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
    private const double SurelyMetDeviations = -4.5;

    /// <summary>
    /// For a channel drawn as a known part plus white noise. The SINR is proportional to the channel's squared length, whose
    /// law given the direction is gamma: exactly with no known part, and at its peak otherwise.
    /// </summary>
    /// <param name="antennaCount">The channel's size.</param>
    /// <param name="squaredLength">As drawn.</param>
    /// <param name="knownAlong">The known part's length along the drawn direction.</param>
    /// <param name="noisePower">Per antenna.</param>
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

    /// <summary>The chance of being under the target, and how fast it falls with log SINR.</summary>
    public (double Chance, double Slope) Miss(double sinr, double target)
    {
        // The cube root of a gamma variable is close to normal (Wilson and Hilferty).
        double sharpness = 3 * Math.Sqrt(Shape);
        double centre = 1 - (1 / (9 * Shape));
        double ratio = target / Math.Max(sinr * Mean, 1e-30);
        double safeRoot = centre + (SurelyMetDeviations / sharpness);
        if (ratio <= Math.Max(0, safeRoot * safeRoot * safeRoot))
        {
            return (0, 0);
        }

        // A logistic curve in a cubic is within 0.00015 of the normal distribution.
        double root = Math.Cbrt(ratio);
        double z = (root - centre) * sharpness;
        double chance = 1 / (1 + Math.Exp(-z * (1.5976 + (0.070566 * z * z))));
        return (chance, chance * (1 - chance) * (1.5976 + (0.211698 * z * z)) * sharpness * root / 3);
    }
}
