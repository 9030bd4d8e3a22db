using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace MobilitySim.Radio.Vectors;

/// <summary>Asks for memory before it is needed. A large network's channel is several times the size of the caches.</summary>
internal static class Prefetch
{
    private const int LineBytes = 64;

    /// <summary>Only a hint, which reads nothing, so it does no harm if the collector has moved the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void All<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        if (!Sse.IsSupported)
        {
            return;
        }

        byte* start = (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(values));
        for (nint offset = 0; offset < values.Length * sizeof(T); offset += LineBytes)
        {
            Sse.Prefetch1(start + offset);
        }
    }

    /// <summary>The two lines that lie so many bytes past a value. They need not belong to anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void TwoLines<T>(ref T value, nint aheadBytes)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            byte* start = (byte*)Unsafe.AsPointer(ref value) + aheadBytes;
            Sse.Prefetch1(start);
            Sse.Prefetch1(start + LineBytes);
        }
    }
}
