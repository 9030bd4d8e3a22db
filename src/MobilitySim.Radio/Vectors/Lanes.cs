using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MobilitySim.Radio.Vectors;

/// <summary>Single lanes of a vector in memory, as doubles, and the choice of a width.</summary>
internal static class Lanes
{
    /// <summary>Whether so many values are worked on faster in <see cref="WideLanes{T}"/>.</summary>
    public static bool PayToWiden<T>(int count) =>
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported && count > Vector<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Get<TLanes>(ref TLanes vector, int lane)
        where TLanes : unmanaged, ILanes<TLanes> =>
        TLanes.Precision == Precision.Single ? As<TLanes, float>(ref vector)[lane] : As<TLanes, double>(ref vector)[lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set<TLanes>(ref TLanes vector, int lane, double value)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        if (TLanes.Precision == Precision.Single)
        {
            As<TLanes, float>(ref vector)[lane] = (float)value;
        }
        else
        {
            As<TLanes, double>(ref vector)[lane] = value;
        }
    }

    /// <summary>The vector of doubles that starts at an index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref TLanes At<TLanes>(Span<double> values, int index)
        where TLanes : unmanaged, ILanes<TLanes> => ref Unsafe.As<double, TLanes>(ref values.Slice(index, TLanes.Count)[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<T> As<TLanes, T>(ref TLanes vector)
        where TLanes : unmanaged, ILanes<TLanes> => MemoryMarshal.CreateSpan(ref Unsafe.As<TLanes, T>(ref vector), TLanes.Count);
}
