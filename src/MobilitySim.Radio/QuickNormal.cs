using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace MobilitySim.Radio;

/// <summary>
/// Normal numbers for forecasts, which need millions: each is one of 4,096 quantiles, scaled to unit variance. They reach
/// 3.7 deviations, and cost a twentieth of exact ones.
/// </summary>
internal static class QuickNormal
{
    private const int Bits = 12;
    private const int Mask = (1 << Bits) - 1;
    private const int PairsAtOnce = 16;

    private static readonly double[] Quantiles = Tabulate();

    /// <summary>The real and the imaginary parts each have unit variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(RandomStream random, Span<Complex> values)
    {
        // The mask keeps every index within the table.
        ref double quantiles = ref Quantiles[0];
        Span<ulong> batch = stackalloc ulong[PairsAtOnce];
        for (int first = 0; first + 1 < values.Length; first += 2 * PairsAtOnce)
        {
            int pairCount = Math.Min(PairsAtOnce, (values.Length - first) / 2);
            random.NextBits(pairCount, batch);
            ref Complex pair = ref values[first];
            foreach (ulong bits in batch[..pairCount])
            {
                pair = Pick(ref quantiles, bits);
                Unsafe.Add(ref pair, 1) = Pick(ref quantiles, bits >> (2 * Bits));
                pair = ref Unsafe.Add(ref pair, 2);
            }
        }

        if (values.Length % 2 == 1)
        {
            values[^1] = Pick(ref quantiles, random.NextBits());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Pick(ref double quantiles, ulong bits) =>
        new(Unsafe.Add(ref quantiles, (nuint)(bits & Mask)), Unsafe.Add(ref quantiles, (nuint)((bits >> Bits) & Mask)));

    private static double[] Tabulate()
    {
        double[] quantiles = [.. Enumerable.Range(0, Mask + 1).Select(step => Normal.InvCDF(0, 1, (step + 0.5) / (Mask + 1)))];
        double deviation = Math.Sqrt(quantiles.Average(value => value * value));
        return Array.ConvertAll(quantiles, value => value / deviation);
    }
}
