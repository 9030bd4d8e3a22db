using System.Runtime.CompilerServices;

namespace MobilitySim.Radio.Kernel;

/// <summary>The starts of four columns of one table, checked once to lie within it. Of fewer, the last is repeated.</summary>
internal readonly ref struct FourColumns<T>
{
    public readonly ref T A;
    public readonly ref T B;
    public readonly ref T C;
    public readonly ref T D;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FourColumns(Span<T> table, int length, ReadOnlySpan<int> columns)
    {
        Length = length;
        HasSecondPair = columns.Length > 2;
        A = ref table.Slice(columns[0] * length, length)[0];
        B = ref columns.Length > 1 ? ref table.Slice(columns[1] * length, length)[0] : ref A;
        C = ref columns.Length > 2 ? ref table.Slice(columns[2] * length, length)[0] : ref B;
        D = ref columns.Length > 3 ? ref table.Slice(columns[3] * length, length)[0] : ref C;
    }

    public int Length { get; }

    /// <summary>If not, work on the last two may be left undone.</summary>
    public bool HasSecondPair { get; }
}
