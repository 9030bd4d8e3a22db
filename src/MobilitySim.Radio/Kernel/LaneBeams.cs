using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>What passes through four beams in each lane. They lie antenna by antenna, as the solves leave them.</summary>
internal static class LaneBeams<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>|z^H h|² for each of the four, or of the first two if there is room for no more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ProjectedPowers(
        Span<ComplexLanes<TLanes>> beams,
        ReadOnlySpan<ComplexLanes<TLanes>> channel,
        Span<TLanes> powers
    )
    {
        ref ComplexLanes<TLanes> weight = ref beams[..(4 * channel.Length)][0];
        ComplexLanes<TLanes> a = default;
        ComplexLanes<TLanes> b = default;
        ComplexLanes<TLanes> c = default;
        ComplexLanes<TLanes> d = default;
        foreach (ComplexLanes<TLanes> h in channel)
        {
            a.AddConjugateProduct(h, weight);
            b.AddConjugateProduct(h, Unsafe.Add(ref weight, 1));
            if (powers.Length > 2)
            {
                c.AddConjugateProduct(h, Unsafe.Add(ref weight, 2));
                d.AddConjugateProduct(h, Unsafe.Add(ref weight, 3));
            }

            weight = ref Unsafe.Add(ref weight, 4);
        }

        powers[0] = a.Power;
        powers[1] = b.Power;
        if (powers.Length > 2)
        {
            powers[2] = c.Power;
            powers[3] = d.Power;
        }
    }

    /// <summary>For one of the four, <see cref="EstimationError.PowerThrough"/> and the squared norm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (TLanes Error, TLanes Norm) ErrorAndNorm(Span<ComplexLanes<TLanes>> beams, int place, EstimationError error)
    {
        TLanes correlation = TLanes.All(error.Correlation);
        ComplexLanes<TLanes> tail = default;
        TLanes innovations = default;
        TLanes norm = default;
        for (int index = beams.Length - 4 + place; index >= 0; index -= 4)
        {
            ComplexLanes<TLanes> weight = beams[index];
            innovations += tail.Power;
            norm += weight.Power;
            tail.Re = TLanes.AddProduct(weight.Re, correlation, tail.Re);
            tail.Im = TLanes.AddProduct(weight.Im, correlation, tail.Im);
        }

        TLanes newShare = TLanes.All(1 - (error.Correlation * error.Correlation));
        return (TLanes.All(error.Variance) * TLanes.AddProduct(tail.Power, newShare, innovations), norm);
    }
}
