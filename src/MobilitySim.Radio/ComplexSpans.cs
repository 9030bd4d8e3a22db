using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MobilitySim.Radio;

internal static class ComplexSpans
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Power(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredNorm(ReadOnlySpan<Complex> values)
    {
        double sum = 0;
        foreach (Complex value in values)
        {
            sum += Power(value);
        }

        return sum;
    }

    /// <summary>Σ e_k |z_k|², over as many entries as there are weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double WeightedPower(ReadOnlySpan<Complex> values, ReadOnlySpan<double> weights)
    {
        double sum = 0;
        for (int index = 0; index < weights.Length; index++)
        {
            sum += weights[index] * Power(values[index]);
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

    /// <summary>target = a · x + b · y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Combine(Span<Complex> target, double a, ReadOnlySpan<Complex> x, double b, ReadOnlySpan<Complex> y)
    {
        Span<Vector<double>> sums = MemoryMarshal.Cast<Complex, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<Complex, Vector<double>>(x)[..sums.Length];
        ReadOnlySpan<Vector<double>> ys = MemoryMarshal.Cast<Complex, Vector<double>>(y)[..sums.Length];
        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] = (xs[index] * a) + (ys[index] * b);
        }

        for (int index = sums.Length * Vector<double>.Count / 2; index < target.Length; index++)
        {
            target[index] = (x[index] * a) + (y[index] * b);
        }
    }

    /// <summary>target += scale · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<Complex> target, double scale, ReadOnlySpan<Complex> source)
    {
        Span<double> sums = MemoryMarshal.Cast<Complex, double>(target);
        ReadOnlySpan<double> terms = MemoryMarshal.Cast<Complex, double>(source[..target.Length]);
        Span<Vector<double>> wholeSums = MemoryMarshal.Cast<double, Vector<double>>(sums);
        ReadOnlySpan<Vector<double>> wholeTerms = MemoryMarshal.Cast<double, Vector<double>>(terms);
        for (int index = 0; index < wholeSums.Length; index++)
        {
            wholeSums[index] += wholeTerms[index] * scale;
        }

        for (int index = wholeSums.Length * Vector<double>.Count; index < sums.Length; index++)
        {
            sums[index] += terms[index] * scale;
        }
    }
}
