namespace MobilitySim.Radio;

/// <summary>
/// An antenna as sites have them: elements one above the other, with fixed phases that tilt its main lobe down.
/// </summary>
/// <param name="Elements">K.</param>
/// <param name="SpacingWavelengths">d.</param>
internal readonly record struct AntennaColumn(int Elements, double SpacingWavelengths)
{
    // 30 dB under the peak, for the scatter that fills a real antenna's nulls.
    private const double NullDepth = 1e-3;

    /// <summary>The array factor sin²(K x) / (K sin² x), with x = π d (sin elevation + sin tilt).</summary>
    public double Gain(double sinElevation, double sinTilt)
    {
        double halfTurns = SpacingWavelengths * (sinElevation + sinTilt);
        double below = double.SinPi(halfTurns);
        double ratio = Math.Abs(below) < 1e-9 ? Elements : double.SinPi(Elements * halfTurns) / below;
        return Math.Max(ratio * ratio / Elements, NullDepth * Elements);
    }
}
