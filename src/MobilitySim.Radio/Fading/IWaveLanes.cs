using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Fading;

/// <summary>The steps between two vectors of doubles and one of floats, which differ with the width.</summary>
internal interface IWaveLanes<TSingle, TDouble>
{
    /// <summary>Each double's lowest 24 bits, as the top of a signed 32-bit number.</summary>
    static abstract TSingle LowestBits(TDouble low, TDouble high);

    /// <summary>Stores a vector's worth of values, in the order of the doubles that they came from.</summary>
    static abstract void Store(TSingle real, TSingle imaginary, Span<Complex> values);
}

/// <summary>The two halves' lanes take turns, which needs no shuffle.</summary>
internal readonly struct UsualWaveLanes : IWaveLanes<UsualLanes<float>, UsualLanes<double>>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes<float> LowestBits(UsualLanes<double> low, UsualLanes<double> high)
    {
        Vector<ulong> lowBits = Vector.AsVectorUInt64(low.Values) & Vector.Create((ulong)uint.MaxValue);
        Vector<ulong> highBits = Vector.AsVectorUInt64(high.Values) << 32;
        return new(Vector.ConvertToSingle(Vector.AsVectorInt32(lowBits | highBits) << 8));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(UsualLanes<float> real, UsualLanes<float> imaginary, Span<Complex> values)
    {
        int half = Vector<double>.Count;
        for (int index = 0; index < half; index++)
        {
            values[index] = new Complex(Lanes.Get(ref real, 2 * index), Lanes.Get(ref imaginary, 2 * index));
            values[half + index] = new Complex(Lanes.Get(ref real, (2 * index) + 1), Lanes.Get(ref imaginary, (2 * index) + 1));
        }
    }
}

internal readonly struct WideWaveLanes : IWaveLanes<WideLanes<float>, WideLanes<double>>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes<float> LowestBits(WideLanes<double> low, WideLanes<double> high)
    {
        Vector512<int> evens = Vector512.Create(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
        Vector512<int> both = Avx512F.PermuteVar16x32x2(low.Values.AsInt32(), evens, high.Values.AsInt32());
        return new(Vector512.ConvertToSingle(both << 8));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(WideLanes<float> real, WideLanes<float> imaginary, Span<Complex> values)
    {
        Vector512<int> firstHalf = Vector512.Create(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
        Vector512<int> secondHalf = Vector512.Create(8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
        Span<Vector512<double>> quarters = MemoryMarshal.Cast<Complex, Vector512<double>>(values);
        (quarters[0], quarters[1]) = Vector512.Widen(Avx512F.PermuteVar16x32x2(real.Values, firstHalf, imaginary.Values));
        (quarters[2], quarters[3]) = Vector512.Widen(Avx512F.PermuteVar16x32x2(real.Values, secondHalf, imaginary.Values));
    }
}
