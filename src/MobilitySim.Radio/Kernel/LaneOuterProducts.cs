using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>The hottest loop of the kernel, on a matrix that is packed as in <see cref="LaneCholesky{TLanes}"/>.</summary>
internal static class LaneOuterProducts<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    // Shorter columns repay neither pairing their rows nor prefetching.
    private const int FewestRowsOfLongColumn = 16;

    /// <summary>
    /// Q += Σ w h h^H over four columns. Four at a time is what the registers hold, and quarters the trips through Q.
    /// Columns that are shorter than Q change its lower right corner.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(
        Span<ComplexLanes<TLanes>> matrix,
        int size,
        in FourColumns<ComplexLanes<TLanes>> columns,
        ReadOnlySpan<TLanes> weights,
        bool prefetchesNext = false
    )
    {
        int skipped = size - columns.Length;
        ref ComplexLanes<TLanes> corner = ref matrix[..LaneCholesky<TLanes>.RowStart(size)][
            LaneCholesky<TLanes>.RowStart(skipped)
        ];
        bool areLong = columns.Length >= FewestRowsOfLongColumn;
        prefetchesNext &= areLong;
        if (Vector512.IsHardwareAccelerated && areLong && columns.Length % 2 == 0)
        {
            AddByPairs(ref corner, skipped, columns, weights, prefetchesNext);
        }
        else
        {
            AddByRows(ref corner, skipped, columns, weights, prefetchesNext);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddByRows(
        ref ComplexLanes<TLanes> entry,
        nint skipped,
        in FourColumns<ComplexLanes<TLanes>> columns,
        ReadOnlySpan<TLanes> weights,
        bool prefetchesNext
    )
    {
        nint stride = Unsafe.SizeOf<ComplexLanes<TLanes>>();
        ref ComplexLanes<TLanes> a = ref columns.A;
        ref ComplexLanes<TLanes> b = ref columns.B;
        ref ComplexLanes<TLanes> c = ref columns.C;
        ref ComplexLanes<TLanes> d = ref columns.D;
        for (nint row = 0, end = columns.Length * stride; row < end; row += stride)
        {
            ComplexLanes<TLanes> aWeighted = Unsafe.AddByteOffset(ref a, row).Times(weights[0]);
            ComplexLanes<TLanes> bWeighted = Unsafe.AddByteOffset(ref b, row).Times(weights[1]);
            ComplexLanes<TLanes> cWeighted = Unsafe.AddByteOffset(ref c, row).Times(weights[2]);
            ComplexLanes<TLanes> dWeighted = Unsafe.AddByteOffset(ref d, row).Times(weights[3]);
            if (prefetchesNext)
            {
                PrefetchNext(columns, row + (4 * end));
            }

            entry = ref Unsafe.Add(ref entry, skipped);
            for (nint column = 0; column <= row; column += stride)
            {
                ComplexLanes<TLanes> sum = entry;
                sum.AddConjugateProduct(aWeighted, Unsafe.AddByteOffset(ref a, column));
                sum.AddConjugateProduct(bWeighted, Unsafe.AddByteOffset(ref b, column));
                sum.AddConjugateProduct(cWeighted, Unsafe.AddByteOffset(ref c, column));
                sum.AddConjugateProduct(dWeighted, Unsafe.AddByteOffset(ref d, column));
                entry = sum;
                entry = ref Unsafe.Add(ref entry, 1);
            }
        }
    }

    /// <summary>AVX-512 has the registers for two rows, which share their loads, at three multiplications a product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddByPairs(
        ref ComplexLanes<TLanes> entry,
        nint skipped,
        in FourColumns<ComplexLanes<TLanes>> columns,
        ReadOnlySpan<TLanes> weights,
        bool prefetchesNext
    )
    {
        nint stride = Unsafe.SizeOf<ComplexLanes<TLanes>>();
        ref ComplexLanes<TLanes> a = ref columns.A;
        ref ComplexLanes<TLanes> b = ref columns.B;
        ref ComplexLanes<TLanes> c = ref columns.C;
        ref ComplexLanes<TLanes> d = ref columns.D;
        for (nint row = 0, end = columns.Length * stride; row < end; row += 2 * stride)
        {
            var aPair = new RowPair(ref Unsafe.AddByteOffset(ref a, row), weights[0]);
            var bPair = new RowPair(ref Unsafe.AddByteOffset(ref b, row), weights[1]);
            var cPair = new RowPair(ref Unsafe.AddByteOffset(ref c, row), weights[2]);
            var dPair = new RowPair(ref Unsafe.AddByteOffset(ref d, row), weights[3]);
            if (prefetchesNext)
            {
                PrefetchNext(columns, row + (4 * end));
                PrefetchNext(columns, row + stride + (4 * end));
            }

            entry = ref Unsafe.Add(ref entry, skipped);
            ref ComplexLanes<TLanes> below = ref Unsafe.Add(ref Unsafe.AddByteOffset(ref entry, row), skipped + 1);
            for (nint column = 0; column <= row; column += stride)
            {
                var upper = new Sum(entry);
                var lower = new Sum(below);
                aPair.AddTimes(Unsafe.AddByteOffset(ref a, column), ref upper, ref lower);
                bPair.AddTimes(Unsafe.AddByteOffset(ref b, column), ref upper, ref lower);
                cPair.AddTimes(Unsafe.AddByteOffset(ref c, column), ref upper, ref lower);
                dPair.AddTimes(Unsafe.AddByteOffset(ref d, column), ref upper, ref lower);
                entry = upper.Total;
                below = lower.Total;
                entry = ref Unsafe.Add(ref entry, 1);
                below = ref Unsafe.Add(ref below, 1);
            }

            // The lower row is one longer, and its last entry is real.
            TLanes diagonal = TLanes.AddProduct(below.Re, weights[0], Unsafe.AddByteOffset(ref a, row + stride).Power);
            diagonal = TLanes.AddProduct(diagonal, weights[1], Unsafe.AddByteOffset(ref b, row + stride).Power);
            diagonal = TLanes.AddProduct(diagonal, weights[2], Unsafe.AddByteOffset(ref c, row + stride).Power);
            below.Re = TLanes.AddProduct(diagonal, weights[3], Unsafe.AddByteOffset(ref d, row + stride).Power);
            entry = ref Unsafe.Add(ref below, 1);
        }
    }

    /// <summary>The next four columns usually follow these in their table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchNext(in FourColumns<ComplexLanes<TLanes>> columns, nint aheadBytes)
    {
        Prefetch.TwoLines(ref columns.A, aheadBytes);
        Prefetch.TwoLines(ref columns.B, aheadBytes);
        Prefetch.TwoLines(ref columns.C, aheadBytes);
        Prefetch.TwoLines(ref columns.D, aheadBytes);
    }

    /// <summary>Gauss's way: conj(u) · v has one product in both its parts, Re u · (Re v + Im v), which is summed apart.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Sum(in ComplexLanes<TLanes> start)
    {
        private TLanes _re = start.Re;
        private TLanes _im = start.Im;
        private TLanes _inBoth;

        public readonly ComplexLanes<TLanes> Total
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => new(_re + _inBoth, _im + _inBoth);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Factor u, in ComplexLanes<TLanes> v, TLanes sumOfV)
        {
            _re = TLanes.AddProduct(_re, u.ImLessRe, v.Im);
            _im = TLanes.SubtractProduct(_im, u.ImPlusRe, v.Re);
            _inBoth = TLanes.AddProduct(_inBoth, u.Re, sumOfV);
        }
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Factor(ComplexLanes<TLanes> u)
    {
        public readonly TLanes Re = u.Re;
        public readonly TLanes ImPlusRe = u.Im + u.Re;
        public readonly TLanes ImLessRe = u.Im - u.Re;
    }

    /// <summary>A column's weighted values in two neighbouring rows.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct RowPair(ref ComplexLanes<TLanes> upperValue, TLanes weight)
    {
        private readonly Factor _upper = new(upperValue.Times(weight));
        private readonly Factor _lower = new(Unsafe.Add(ref upperValue, 1).Times(weight));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddTimes(ComplexLanes<TLanes> value, ref Sum upper, ref Sum lower)
        {
            TLanes sumOfValue = value.Re + value.Im;
            upper.Add(_upper, value, sumOfValue);
            lower.Add(_lower, value, sumOfValue);
        }
    }
}
