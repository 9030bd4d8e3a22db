using System.Numerics;
using System.Runtime.CompilerServices;

namespace MobilitySim.Radio.Fading;

/// <summary>
/// The scatter's sum of waves, quickly. The waves at θ and π − θ have the phases A − B and −A − B, with A = along · cos θ and
/// B = across · sin θ, so they add up to 2 cos A · exp(−jB). Only the phases need double precision.
/// </summary>
internal static class PairedWaves
{
    // With M waves the power's distribution is within 0.12 / M of the exponential.
    public const int WaveCount = 32;

    /// <summary>In wavelengths.</summary>
    public const double LongestPath = 1 << 27;

    // Adding this puts the fraction of a turn into a double's lowest 24 bits.
    private const double FractionInLowBits = 1.5 * (1 << 28);

    /// <summary>The waves at 0 and at π / 2 have no partner, and make one pair of their own.</summary>
    private static readonly (double Sin, double Cos)[] PairAngles =
    [
        .. Enumerable.Range(1, (WaveCount / 2) - 1).Select(wave => double.SinCosPi((double)wave / WaveCount)),
    ];

    /// <param name="travelledWavelengths">Added to every start.</param>
    /// <param name="starts">This and the next two have one for each value, and a vector's worth more.</param>
    /// <param name="offsetCos">Of each element's own angle.</param>
    /// <param name="offsetSin">Likewise.</param>
    /// <param name="values">Receives the sums, at unit power.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sum(
        double travelledWavelengths,
        double[] starts,
        double[] offsetCos,
        double[] offsetSin,
        Span<Complex> values
    )
    {
        int half = Vector<double>.Count;
        Span<float> sums = stackalloc float[2 * Vector<float>.Count];
        float scale = 1 / MathF.Sqrt(WaveCount);
        for (int first = 0; first < values.Length; first += Vector<float>.Count)
        {
            Vector<double> lowPath = new Vector<double>(starts, first) + Vector.Create(travelledWavelengths);
            Vector<double> highPath = new Vector<double>(starts, first + half) + Vector.Create(travelledWavelengths);
            Vector<double> lowAlong = lowPath * new Vector<double>(offsetCos, first);
            Vector<double> highAlong = highPath * new Vector<double>(offsetCos, first + half);
            Vector<double> lowAcross = lowPath * new Vector<double>(offsetSin, first);
            Vector<double> highAcross = highPath * new Vector<double>(offsetSin, first + half);
            (Vector<float> real, Vector<float> negatedImaginary) = (default, default);
            foreach ((double sin, double cos) in PairAngles)
            {
                Vector<float> a = Turns(lowAlong, highAlong, cos);
                Vector<float> b = Turns(lowAcross, highAcross, sin);
                Vector<float> amplitude = Cos(a);
                real = Vector.FusedMultiplyAdd(amplitude, Cos(b), real);
                negatedImaginary = Vector.FusedMultiplyAdd(amplitude, Sin(b), negatedImaginary);
            }

            Vector<float> along = Turns(lowAlong, highAlong, 1);
            Vector<float> across = Turns(lowAcross, highAcross, 1);
            ((real + real + Cos(along) + Cos(across)) * scale).CopyTo(sums);
            ((Sin(along) - Sin(across) - negatedImaginary - negatedImaginary) * scale).CopyTo(sums[Vector<float>.Count..]);
            Unzip(sums, values.Slice(first, Math.Min(Vector<float>.Count, values.Length - first)));
        }
    }

    /// <summary>The products' fractions of a turn, in [−½, ½), with the two halves' lanes taking turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Turns(Vector<double> low, Vector<double> high, double factor)
    {
        Vector<ulong> lowBits = Vector.AsVectorUInt64(
            Vector.FusedMultiplyAdd(low, Vector.Create(factor), Vector.Create(FractionInLowBits))
        );
        Vector<ulong> highBits = Vector.AsVectorUInt64(
            Vector.FusedMultiplyAdd(high, Vector.Create(factor), Vector.Create(FractionInLowBits))
        );
        Vector<int> both = Vector.AsVectorInt32((lowBits & Vector.Create((ulong)uint.MaxValue)) | (highBits << 32));
        return Vector.ConvertToSingle(both << 8) * (1f / (1L << 32));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Unzip(ReadOnlySpan<float> sums, Span<Complex> values)
    {
        for (int index = 0; index < values.Length; index++)
        {
            int lane = (2 * (index % Vector<double>.Count)) + (index / Vector<double>.Count);
            values[index] = new Complex(sums[lane], sums[Vector<float>.Count + lane]);
        }
    }

    /// <summary>cos 2πx, fitted at Chebyshev points, and right to 4e-5.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Cos(Vector<float> x) =>
        Polynomial(x * x, 0.999959021f, -19.7309424f, 64.6714418f, -82.3908063f, 45.6210511f);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Sin(Vector<float> x) =>
        x * Polynomial(x * x, 6.28305409f, -41.3311229f, 81.3654986f, -74.4709775f, 32.7689024f);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Polynomial(Vector<float> x, float c0, float c1, float c2, float c3, float c4)
    {
        Vector<float> sum = Vector.FusedMultiplyAdd(x, Vector.Create(c4), Vector.Create(c3));
        sum = Vector.FusedMultiplyAdd(x, sum, Vector.Create(c2));
        sum = Vector.FusedMultiplyAdd(x, sum, Vector.Create(c1));
        return Vector.FusedMultiplyAdd(x, sum, Vector.Create(c0));
    }
}
