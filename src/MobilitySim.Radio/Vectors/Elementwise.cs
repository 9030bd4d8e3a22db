using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MobilitySim.Radio.Vectors;

/// <summary>Functions of every value of a span, in place, right to the last digit or two.</summary>
internal static class Elementwise
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Exp(Span<double> values)
    {
        foreach (ref Vector512<double> some in Wide(ref values))
        {
            some = Vector512.Exp(some);
        }

        foreach (ref Vector<double> some in Usual(ref values))
        {
            some = Vector.Exp(some);
        }

        foreach (ref double value in values)
        {
            value = Math.Exp(value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Log(Span<double> values)
    {
        foreach (ref Vector512<double> some in Wide(ref values))
        {
            some = Vector512.Log(some);
        }

        foreach (ref Vector<double> some in Usual(ref values))
        {
            some = Vector.Log(some);
        }

        foreach (ref double value in values)
        {
            value = Math.Log(value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector512<double>> Wide(scoped ref Span<double> values) =>
        Vector512.IsHardwareAccelerated ? Take<Vector512<double>>(ref values) : [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> Usual(scoped ref Span<double> values) => Take<Vector<double>>(ref values);

    /// <summary>As many whole vectors as there are, which leaves the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<T> Take<T>(scoped ref Span<double> values)
        where T : struct
    {
        Span<T> vectors = MemoryMarshal.Cast<double, T>(values);
        values = values[MemoryMarshal.Cast<T, double>(vectors).Length..];
        return vectors;
    }
}
