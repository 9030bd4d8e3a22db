using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MobilitySim.Radio.Vectors;

/// <summary>Functions of every value of a span, right to the last digit or two.</summary>
internal static class Elementwise
{
    private interface IFunction
    {
        static abstract TLanes Of<TLanes>(TLanes values)
            where TLanes : unmanaged, ILanes<TLanes>;

        static abstract double Of(double value);
    }

    public static void Exp(Span<double> values) => Apply<Exponential>(values);

    public static void Log(Span<double> values) => Apply<Logarithm>(values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> sums = default;
        foreach (Vector<double> some in vectors)
        {
            sums += some;
        }

        double sum = Vector.Sum(sums);
        foreach (double value in values[(vectors.Length * Vector<double>.Count)..])
        {
            sum += value;
        }

        return sum;
    }

    private static void Apply<TFunction>(Span<double> values)
        where TFunction : IFunction
    {
        if (Lanes.PayToWiden<double>(values.Length))
        {
            Apply<TFunction, WideLanes<double>>(values);
        }
        else
        {
            Apply<TFunction, UsualLanes<double>>(values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apply<TFunction, TLanes>(Span<double> values)
        where TFunction : IFunction
        where TLanes : unmanaged, ILanes<TLanes>
    {
        int index = 0;
        for (; index + TLanes.Count <= values.Length; index += TLanes.Count)
        {
            ref TLanes some = ref Lanes.At<TLanes>(values, index);
            some = TFunction.Of(some);
        }

        foreach (ref double value in values[index..])
        {
            value = TFunction.Of(value);
        }
    }

    private readonly struct Exponential : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TLanes Of<TLanes>(TLanes values)
            where TLanes : unmanaged, ILanes<TLanes> => TLanes.Exp(values);

        public static double Of(double value) => Math.Exp(value);
    }

    private readonly struct Logarithm : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TLanes Of<TLanes>(TLanes values)
            where TLanes : unmanaged, ILanes<TLanes> => TLanes.Log(values);

        public static double Of(double value) => Math.Log(value);
    }
}
