using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MobilitySim.Radio.Vectors;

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

    /// <summary>So many elements may be read past the last.</summary>
    public const int Padding = 16;

    /// <summary>The waves at 0 and at π / 2 have no partner, and come last, as one pair of their own.</summary>
    private static readonly (double Sin, double Cos)[] PairAngles =
    [
        .. Enumerable.Range(1, (WaveCount / 2) - 1).Select(wave => double.SinCosPi((double)wave / WaveCount)),
        (1, 1),
    ];

    /// <param name="travelledWavelengths">Added to every start.</param>
    /// <param name="starts">This and the next two have one for each value, and the padding.</param>
    /// <param name="offsetCos">Of each element's own angle.</param>
    /// <param name="offsetSin">Likewise.</param>
    /// <param name="values">Receives the sums, at unit power. They do not depend on the vectors' width.</param>
    public static void Sum(
        double travelledWavelengths,
        ReadOnlySpan<double> starts,
        ReadOnlySpan<double> offsetCos,
        ReadOnlySpan<double> offsetSin,
        Span<Complex> values
    )
    {
        if (Lanes.PayToWiden<float>(values.Length))
        {
            InLanes<WideLanes<float>, WideLanes<double>, WideWaveLanes>.Sum(
                PairAngles,
                travelledWavelengths,
                starts,
                offsetCos,
                offsetSin,
                values
            );
        }
        else
        {
            InLanes<UsualLanes<float>, UsualLanes<double>, UsualWaveLanes>.Sum(
                PairAngles,
                travelledWavelengths,
                starts,
                offsetCos,
                offsetSin,
                values
            );
        }
    }

    private static class InLanes<TSingle, TDouble, TSteps>
        where TSingle : unmanaged, ILanes<TSingle>
        where TDouble : unmanaged, ILanes<TDouble>
        where TSteps : IWaveLanes<TSingle, TDouble>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static void Sum(
            (double Sin, double Cos)[] pairAngles,
            double travelledWavelengths,
            ReadOnlySpan<double> starts,
            ReadOnlySpan<double> offsetCos,
            ReadOnlySpan<double> offsetSin,
            Span<Complex> values
        )
        {
            Span<Complex> last = stackalloc Complex[Padding];
            TSingle scale = TSingle.All(1 / MathF.Sqrt(WaveCount));
            for (int first = 0; first < values.Length; first += TSingle.Count)
            {
                int second = first + TDouble.Count;
                TDouble lowPath = Load(starts, first) + TDouble.All(travelledWavelengths);
                TDouble highPath = Load(starts, second) + TDouble.All(travelledWavelengths);
                TDouble lowAlong = lowPath * Load(offsetCos, first);
                TDouble highAlong = highPath * Load(offsetCos, second);
                TDouble lowAcross = lowPath * Load(offsetSin, first);
                TDouble highAcross = highPath * Load(offsetSin, second);
                TSingle real = default;
                TSingle negatedImaginary = default;

                // Each round finds the next one's phases, so that its polynomials need not wait for them.
                TSingle a = Turns(lowAlong, highAlong, pairAngles[0].Cos);
                TSingle b = Turns(lowAcross, highAcross, pairAngles[0].Sin);
                foreach ((double sin, double cos) in pairAngles.AsSpan(1))
                {
                    TSingle nextA = Turns(lowAlong, highAlong, cos);
                    TSingle nextB = Turns(lowAcross, highAcross, sin);
                    TSingle amplitude = Cos(a);
                    real = TSingle.AddProduct(real, amplitude, Cos(b));
                    negatedImaginary = TSingle.AddProduct(negatedImaginary, amplitude, Sin(b));
                    a = nextA;
                    b = nextB;
                }

                real = (real + real + Cos(a) + Cos(b)) * scale;
                TSingle imaginary = (Sin(a) - Sin(b) - negatedImaginary - negatedImaginary) * scale;
                bool isWhole = first + TSingle.Count <= values.Length;
                TSteps.Store(real, imaginary, isWhole ? values[first..] : last);
            }

            int rest = values.Length % TSingle.Count;
            last[..rest].CopyTo(values[^rest..]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static TDouble Load(ReadOnlySpan<double> values, int first) =>
            MemoryMarshal.Read<TDouble>(MemoryMarshal.AsBytes(values.Slice(first, TDouble.Count)));

        /// <summary>The products' fractions of a turn, in [−½, ½).</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static TSingle Turns(TDouble low, TDouble high, double factor)
        {
            TDouble shift = TDouble.All(FractionInLowBits);
            TDouble scale = TDouble.All(factor);
            return TSteps.LowestBits(TDouble.AddProduct(shift, low, scale), TDouble.AddProduct(shift, high, scale))
                * TSingle.All(1.0 / (1L << 32));
        }

        /// <summary>cos 2πx, fitted at Chebyshev points, and right to 4e-5.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static TSingle Cos(TSingle x) =>
            Polynomial(x * x, 0.999959021f, -19.7309424f, 64.6714418f, -82.3908063f, 45.6210511f);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static TSingle Sin(TSingle x) =>
            x * Polynomial(x * x, 6.28305409f, -41.3311229f, 81.3654986f, -74.4709775f, 32.7689024f);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static TSingle Polynomial(TSingle x, float c0, float c1, float c2, float c3, float c4)
        {
            TSingle sum = TSingle.AddProduct(TSingle.All(c3), x, TSingle.All(c4));
            sum = TSingle.AddProduct(TSingle.All(c2), x, sum);
            sum = TSingle.AddProduct(TSingle.All(c1), x, sum);
            return TSingle.AddProduct(TSingle.All(c0), x, sum);
        }
    }
}
