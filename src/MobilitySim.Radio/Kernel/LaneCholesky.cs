using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// Cholesky algebra on one Hermitian matrix per vector lane. A matrix Q is stored as the conjugate of its lower
/// triangle, packed row by row. Factoring Q = L L^H leaves L's conjugate there, with 1 / L_ii on the diagonal.
/// Storing conjugates makes a row of the factor and a forward solve the same sum. The hottest loops check their bounds once.
/// </summary>
internal static class LaneCholesky<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    // A larger matrix outgrows the nearest cache, and is factored four columns to a trip.
    private const int LargestInCache = 16;

    /// <summary>Where a row starts, which is also the packed length of the rows above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int RowStart(int row) => (row * (row + 1)) >> 1;

    /// <summary>b^H Q⁻¹ b for four columns. They share the factor's loads, and none waits for its own last step.</summary>
    /// <param name="factor">As <see cref="Factor"/> left it.</param>
    /// <param name="columns">The four b.</param>
    /// <param name="scratch">Four columns long. It receives each L⁻¹ b, row by row.</param>
    /// <param name="forms">Receives the four.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forms(
        Span<ComplexLanes<TLanes>> factor,
        in FourColumns<ComplexLanes<TLanes>> columns,
        Span<ComplexLanes<TLanes>> scratch,
        Span<TLanes> forms
    )
    {
        ref ComplexLanes<TLanes> entry = ref factor[..RowStart(columns.Length)][0];
        ref ComplexLanes<TLanes> solved = ref scratch[..(4 * columns.Length)][0];
        (bool hasSecondPair, nint size) = (columns.HasSecondPair, columns.Length);
        TLanes formA = default;
        TLanes formB = default;
        TLanes formC = default;
        TLanes formD = default;
        for (nint row = 0; row < size; row++)
        {
            ComplexLanes<TLanes> a = Unsafe.Add(ref columns.A, row);
            ComplexLanes<TLanes> b = Unsafe.Add(ref columns.B, row);
            ComplexLanes<TLanes> c = Unsafe.Add(ref columns.C, row);
            ComplexLanes<TLanes> d = Unsafe.Add(ref columns.D, row);
            ref ComplexLanes<TLanes> known = ref solved;
            for (nint column = 0; column < row; column++)
            {
                ComplexLanes<TLanes> l = entry;
                a.SubtractConjugateProduct(l, known);
                b.SubtractConjugateProduct(l, Unsafe.Add(ref known, 1));
                if (hasSecondPair)
                {
                    c.SubtractConjugateProduct(l, Unsafe.Add(ref known, 2));
                    d.SubtractConjugateProduct(l, Unsafe.Add(ref known, 3));
                }

                known = ref Unsafe.Add(ref known, 4);
                entry = ref Unsafe.Add(ref entry, 1);
            }

            TLanes inversePivot = entry.Re;
            entry = ref Unsafe.Add(ref entry, 1);
            a = a.Times(inversePivot);
            b = b.Times(inversePivot);
            c = c.Times(inversePivot);
            d = d.Times(inversePivot);
            known = a;
            Unsafe.Add(ref known, 1) = b;
            Unsafe.Add(ref known, 2) = c;
            Unsafe.Add(ref known, 3) = d;
            formA += a.Power;
            formB += b.Power;
            formC += c.Power;
            formD += d.Power;
        }

        forms[0] = formA;
        forms[1] = formB;
        forms[2] = formC;
        forms[3] = formD;
    }

    /// <summary>Factors in place a matrix that is at least the identity. The scratch is four columns long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Factor(Span<ComplexLanes<TLanes>> matrix, int size, Span<ComplexLanes<TLanes>> scratch)
    {
        int done = 0;
        for (; size - done > LargestInCache; done += 4)
        {
            FactorColumns(matrix, size, done, done + 4);
            TakeFromRest(matrix, size, done, scratch);
        }

        FactorColumns(matrix, size, done, size);
    }

    /// <summary>Turns the four L⁻¹ b that <see cref="Forms"/> left into Q⁻¹ b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SolveBackward(
        Span<ComplexLanes<TLanes>> factor,
        Span<ComplexLanes<TLanes>> scratch,
        int size,
        bool hasSecondPair
    )
    {
        ref ComplexLanes<TLanes> first = ref factor[..RowStart(size)][0];
        ref ComplexLanes<TLanes> solved = ref scratch[..(4 * size)][0];
        for (int column = size - 1; column >= 0; column--)
        {
            ref ComplexLanes<TLanes> unknown = ref Unsafe.Add(ref solved, 4 * column);
            ComplexLanes<TLanes> a = unknown;
            ComplexLanes<TLanes> b = Unsafe.Add(ref unknown, 1);
            ComplexLanes<TLanes> c = Unsafe.Add(ref unknown, 2);
            ComplexLanes<TLanes> d = Unsafe.Add(ref unknown, 3);
            for (int row = size - 1; row > column; row--)
            {
                ComplexLanes<TLanes> l = Unsafe.Add(ref first, RowStart(row) + column);
                ref ComplexLanes<TLanes> known = ref Unsafe.Add(ref solved, 4 * row);
                a.SubtractProduct(l, known);
                b.SubtractProduct(l, Unsafe.Add(ref known, 1));
                if (hasSecondPair)
                {
                    c.SubtractProduct(l, Unsafe.Add(ref known, 2));
                    d.SubtractProduct(l, Unsafe.Add(ref known, 3));
                }
            }

            TLanes inversePivot = Unsafe.Add(ref first, RowStart(column) + column).Re;
            unknown = a.Times(inversePivot);
            Unsafe.Add(ref unknown, 1) = b.Times(inversePivot);
            Unsafe.Add(ref unknown, 2) = c.Times(inversePivot);
            Unsafe.Add(ref unknown, 3) = d.Times(inversePivot);
        }
    }

    /// <summary>Factors some columns, from which all those before them have been taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FactorColumns(Span<ComplexLanes<TLanes>> matrix, int size, int start, int end)
    {
        // Column by column, because the entries of one column do not wait for each other, as those of one row do.
        ref ComplexLanes<TLanes> first = ref matrix[..RowStart(size)][0];
        for (int column = start; column < end; column++)
        {
            ref ComplexLanes<TLanes> above = ref Unsafe.Add(ref first, RowStart(column));
            TLanes pivot = Unsafe.Add(ref above, column).Re;
            for (nint index = start; index < column; index++)
            {
                pivot -= Unsafe.Add(ref above, index).Power;
            }

            // Q ⪰ I keeps every pivot at 1 or more; only rounding could take it below.
            TLanes inverse = TLanes.All(1) / TLanes.SquareRoot(TLanes.Max(pivot, TLanes.All(1)));
            Unsafe.Add(ref above, column) = new ComplexLanes<TLanes>(inverse, default);
            for (int row = column + 1; row < size; row += 2)
            {
                // An odd row out is paired with itself.
                ref ComplexLanes<TLanes> upper = ref Unsafe.Add(ref first, RowStart(row));
                ref ComplexLanes<TLanes> lower = ref Unsafe.Add(ref first, RowStart(Math.Min(row + 1, size - 1)));
                ComplexLanes<TLanes> upperRest = Unsafe.Add(ref upper, column);
                ComplexLanes<TLanes> lowerRest = Unsafe.Add(ref lower, column);
                for (nint index = start; index < column; index++)
                {
                    ComplexLanes<TLanes> l = Unsafe.Add(ref above, index);
                    upperRest.SubtractConjugateProduct(l, Unsafe.Add(ref upper, index));
                    lowerRest.SubtractConjugateProduct(l, Unsafe.Add(ref lower, index));
                }

                Unsafe.Add(ref upper, column) = upperRest.Times(inverse);
                Unsafe.Add(ref lower, column) = lowerRest.Times(inverse);
            }
        }
    }

    /// <summary>Takes the outer products of four finished columns from the corner beyond them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TakeFromRest(Span<ComplexLanes<TLanes>> matrix, int size, int start, Span<ComplexLanes<TLanes>> scratch)
    {
        int length = size - start - 4;
        for (int row = 0; row < length; row++)
        {
            Span<ComplexLanes<TLanes>> entries = matrix.Slice(RowStart(start + 4 + row) + start, 4);
            for (int place = 0; place < 4; place++)
            {
                scratch[(place * length) + row] = new(entries[place].Re, default(TLanes) - entries[place].Im);
            }
        }

        TLanes minusOne = TLanes.All(-1);
        LaneOuterProducts<TLanes>.Add(matrix, size, new(scratch, length, [0, 1, 2, 3]), [minusOne, minusOne, minusOne, minusOne]);
    }
}
