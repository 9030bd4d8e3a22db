using System.Runtime.CompilerServices;

namespace MobilitySim.Radio.Kernel;

/// <summary>The starts of four columns of one table, checked once to lie within it. Some may be the same.</summary>
internal readonly ref struct FourColumns
{
    public readonly ref ComplexLanes A;
    public readonly ref ComplexLanes B;
    public readonly ref ComplexLanes C;
    public readonly ref ComplexLanes D;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FourColumns(Span<ComplexLanes> table, int length, int a, int b, int c, int d)
    {
        Length = length;
        A = ref table.Slice(a * length, length)[0];
        B = ref table.Slice(b * length, length)[0];
        C = ref table.Slice(c * length, length)[0];
        D = ref table.Slice(d * length, length)[0];
    }

    public int Length { get; }
}
