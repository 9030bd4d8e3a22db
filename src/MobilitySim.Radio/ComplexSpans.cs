using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MobilitySim.Radio;

internal static class ComplexSpans
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Power(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    public static double SquaredNorm(ReadOnlySpan<Complex> values)
    {
        double sum = 0;
        foreach (Complex value in values)
        {
            sum += Power(value);
        }

        return sum;
    }

    /// <summary>|z^H h|².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ProjectedPower(ReadOnlySpan<Complex> beam, ReadOnlySpan<Complex> channel) =>
        Power(InnerProduct(beam, channel));

    /// <summary>z^H h.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex InnerProduct(ReadOnlySpan<Complex> beam, ReadOnlySpan<Complex> channel)
    {
        // A complex number is one pair of lanes, on any processor.
        ReadOnlySpan<Vector128<double>> z = MemoryMarshal.Cast<Complex, Vector128<double>>(beam);
        ReadOnlySpan<Vector128<double>> h = MemoryMarshal.Cast<Complex, Vector128<double>>(channel)[..z.Length];
        (Vector128<double> straight, Vector128<double> crossed) = (default, default);
        for (int antenna = 0; antenna < z.Length; antenna++)
        {
            straight += z[antenna] * h[antenna];
            crossed += z[antenna] * Vector128.Shuffle(h[antenna], Vector128.Create(1L, 0L));
        }

        return new Complex(straight[0] + straight[1], crossed[0] - crossed[1]);
    }

    /// <summary>target += scale · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<Complex> target, double scale, ReadOnlySpan<Complex> source)
    {
        Span<Vector128<double>> sums = MemoryMarshal.Cast<Complex, Vector128<double>>(target);
        ReadOnlySpan<Vector128<double>> terms = MemoryMarshal.Cast<Complex, Vector128<double>>(source)[..sums.Length];
        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] += terms[index] * scale;
        }
    }
}
