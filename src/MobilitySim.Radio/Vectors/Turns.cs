using System.Numerics;
using System.Runtime.CompilerServices;

namespace MobilitySim.Radio.Vectors;

/// <summary>Angles in whole turns, which are reduced exactly, and several times as fast as radians.</summary>
internal static class Turns
{
    /// <summary>cos 2πx, right to 1e-15.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Cos(Vector<double> turns)
    {
        // It is the sine of an angle within ±π/2, where ten terms of Taylor's series are enough.
        Vector<double> angle = (new Vector<double>(0.25) - Vector.Abs(turns - Vector.Round(turns))) * Math.Tau;
        Vector<double> square = angle * angle;
        var sum = new Vector<double>(-1.0 / 121_645_100_408_832_000);
        sum = Step(sum, square, 1.0 / 355_687_428_096_000);
        sum = Step(sum, square, -1.0 / 1_307_674_368_000);
        sum = Step(sum, square, 1.0 / 6_227_020_800);
        sum = Step(sum, square, -1.0 / 39_916_800);
        sum = Step(sum, square, 1.0 / 362_880);
        sum = Step(sum, square, -1.0 / 5040);
        sum = Step(sum, square, 1.0 / 120);
        sum = Step(sum, square, -1.0 / 6);
        return angle * Step(sum, square, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Step(Vector<double> sum, Vector<double> square, double coefficient) =>
        Vector.MultiplyAddEstimate(sum, square, new Vector<double>(coefficient));
}
