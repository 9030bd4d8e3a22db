using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MobilitySim.Radio.Vectors;

/// <summary>
/// Vectors that start on a cache line. In a plain array they would straddle two, and every load would cost twice.
/// </summary>
internal readonly struct AlignedArray<T>
    where T : unmanaged
{
    private const int LineBytes = 64;

    private readonly long[] _words;
    private readonly int _firstWord;

    public AlignedArray(int length)
    {
        _words = GC.AllocateArray<long>(
            checked((int)((((long)length * Unsafe.SizeOf<T>()) + LineBytes) / sizeof(long))),
            pinned: true
        );
        _firstWord = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_words, 0) & (LineBytes - 1)) / sizeof(long);
        Length = length;
    }

    public int Length { get; }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            MemoryMarshal.CreateSpan(
                ref Unsafe.As<long, T>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_words), _firstWord)),
                Length
            );
    }

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Span[index];
    }
}
