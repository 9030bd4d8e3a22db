using System.Numerics;
using System.Runtime.CompilerServices;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// Cholesky algebra on one Hermitian matrix per vector lane. A matrix Q is stored as the conjugate of its lower
/// triangle, packed row by row. Factoring Q = L L^H leaves L's conjugate there, with 1 / L_ii on the diagonal.
/// Storing conjugates makes a row of the factor and a forward solve the same sum. The hottest loops check their bounds once.
/// </summary>
internal static class LaneCholesky
{
    /// <summary>Where a row starts, which is also the packed length of the rows above it.</summary>
    public static int RowStart(int row) => row * (row + 1) / 2;

    /// <summary>
    /// Q += Σ w h h^H over four columns. Four at a time is what the registers hold, and quarters the trips through Q.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddOuterProducts(Span<ComplexLanes> matrix, in FourColumns columns, ReadOnlySpan<Vector<double>> weights)
    {
        ref ComplexLanes entry = ref matrix[..RowStart(columns.Length)][0];
        ref ComplexLanes a = ref columns.A;
        ref ComplexLanes b = ref columns.B;
        ref ComplexLanes c = ref columns.C;
        ref ComplexLanes d = ref columns.D;
        for (nint row = 0; row < columns.Length; row++)
        {
            ComplexLanes aWeighted = Unsafe.Add(ref a, row).Times(weights[0]);
            ComplexLanes bWeighted = Unsafe.Add(ref b, row).Times(weights[1]);
            ComplexLanes cWeighted = Unsafe.Add(ref c, row).Times(weights[2]);
            ComplexLanes dWeighted = Unsafe.Add(ref d, row).Times(weights[3]);
            for (nint column = 0; column <= row; column++)
            {
                entry = entry
                    .PlusConjugateProduct(aWeighted, Unsafe.Add(ref a, column))
                    .PlusConjugateProduct(bWeighted, Unsafe.Add(ref b, column))
                    .PlusConjugateProduct(cWeighted, Unsafe.Add(ref c, column))
                    .PlusConjugateProduct(dWeighted, Unsafe.Add(ref d, column));
                entry = ref Unsafe.Add(ref entry, 1);
            }
        }
    }

    /// <summary>b^H Q⁻¹ b for four columns. They share the factor's loads, and none waits for its own last step.</summary>
    /// <param name="factor">As <see cref="Factor"/> left it.</param>
    /// <param name="columns">The four b.</param>
    /// <param name="scratch">Four columns long.</param>
    /// <param name="forms">Receives the four.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forms(
        Span<ComplexLanes> factor,
        in FourColumns columns,
        Span<ComplexLanes> scratch,
        Span<Vector<double>> forms
    )
    {
        ref ComplexLanes entry = ref factor[..RowStart(columns.Length)][0];
        ref ComplexLanes solved = ref scratch[..(4 * columns.Length)][0];
        forms[..4].Clear();
        for (nint row = 0; row < columns.Length; row++)
        {
            ComplexLanes a = Unsafe.Add(ref columns.A, row);
            ComplexLanes b = Unsafe.Add(ref columns.B, row);
            ComplexLanes c = Unsafe.Add(ref columns.C, row);
            ComplexLanes d = Unsafe.Add(ref columns.D, row);
            ref ComplexLanes known = ref solved;
            for (nint column = 0; column < row; column++)
            {
                ComplexLanes l = entry;
                a = a.MinusConjugateProduct(l, known);
                b = b.MinusConjugateProduct(l, Unsafe.Add(ref known, 1));
                c = c.MinusConjugateProduct(l, Unsafe.Add(ref known, 2));
                d = d.MinusConjugateProduct(l, Unsafe.Add(ref known, 3));
                known = ref Unsafe.Add(ref known, 4);
                entry = ref Unsafe.Add(ref entry, 1);
            }

            Vector<double> inversePivot = entry.Re;
            entry = ref Unsafe.Add(ref entry, 1);
            forms[0] += (known = a.Times(inversePivot)).Power;
            forms[1] += (Unsafe.Add(ref known, 1) = b.Times(inversePivot)).Power;
            forms[2] += (Unsafe.Add(ref known, 2) = c.Times(inversePivot)).Power;
            forms[3] += (Unsafe.Add(ref known, 3) = d.Times(inversePivot)).Power;
        }
    }

    /// <summary>Factors in place a matrix that is at least the identity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Factor(Span<ComplexLanes> matrix, int size)
    {
        // Column by column, because the entries of one column do not wait for each other, as those of one row do.
        ref ComplexLanes first = ref matrix[..RowStart(size)][0];
        for (int column = 0; column < size; column++)
        {
            ref ComplexLanes above = ref Unsafe.Add(ref first, RowStart(column));
            Vector<double> pivot = Unsafe.Add(ref above, column).Re;
            for (nint index = 0; index < column; index++)
            {
                pivot -= Unsafe.Add(ref above, index).Power;
            }

            // Q ⪰ I keeps every pivot at 1 or more; only rounding could take it below.
            Vector<double> inverse = Vector<double>.One / Vector.SquareRoot(Vector.MaxNative(pivot, Vector<double>.One));
            Unsafe.Add(ref above, column) = new ComplexLanes(inverse, Vector<double>.Zero);
            for (int row = column + 1; row < size; row += 2)
            {
                // An odd row out is paired with itself.
                ref ComplexLanes upper = ref Unsafe.Add(ref first, RowStart(row));
                ref ComplexLanes lower = ref Unsafe.Add(ref first, RowStart(Math.Min(row + 1, size - 1)));
                ComplexLanes upperRest = Unsafe.Add(ref upper, column);
                ComplexLanes lowerRest = Unsafe.Add(ref lower, column);
                for (nint index = 0; index < column; index++)
                {
                    ComplexLanes l = Unsafe.Add(ref above, index);
                    upperRest = upperRest.MinusConjugateProduct(l, Unsafe.Add(ref upper, index));
                    lowerRest = lowerRest.MinusConjugateProduct(l, Unsafe.Add(ref lower, index));
                }

                Unsafe.Add(ref upper, column) = upperRest.Times(inverse);
                Unsafe.Add(ref lower, column) = lowerRest.Times(inverse);
            }
        }
    }

    /// <summary>Sets x = L⁻¹ b and returns its squared norm, which is b^H Q⁻¹ b. The two may be the same memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> SolveForward(
        ReadOnlySpan<ComplexLanes> factor,
        ReadOnlySpan<ComplexLanes> b,
        Span<ComplexLanes> x
    )
    {
        Vector<double> squaredNorm = Vector<double>.Zero;
        for (int row = 0; row < x.Length; row++)
        {
            ReadOnlySpan<ComplexLanes> entries = factor.Slice(RowStart(row), row + 1);

            // Four sums rather than two, so that no multiply-add waits for the one before it.
            Vector<double> reRe = default,
                imIm = default,
                reIm = default,
                imRe = default;
            for (int column = 0; column < row; column++)
            {
                ComplexLanes entry = entries[column],
                    known = x[column];
                reRe = Vector.MultiplyAddEstimate(entry.Re, known.Re, reRe);
                imIm = Vector.MultiplyAddEstimate(entry.Im, known.Im, imIm);
                reIm = Vector.MultiplyAddEstimate(entry.Re, known.Im, reIm);
                imRe = Vector.MultiplyAddEstimate(entry.Im, known.Re, imRe);
            }

            ComplexLanes solved = new ComplexLanes(b[row].Re - (reRe + imIm), b[row].Im - (reIm - imRe)).Times(entries[row].Re);
            x[row] = solved;
            squaredNorm += solved.Power;
        }

        return squaredNorm;
    }

    /// <summary>Replaces x by L^−H x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SolveBackward(ReadOnlySpan<ComplexLanes> factor, Span<ComplexLanes> x)
    {
        for (int row = x.Length - 1; row >= 0; row--)
        {
            ReadOnlySpan<ComplexLanes> entries = factor.Slice(RowStart(row), row + 1);
            x[row] = x[row].Times(entries[row].Re);
            var negatedConjugate = new ComplexLanes(-x[row].Re, x[row].Im);
            for (int column = 0; column < row; column++)
            {
                x[column] = x[column].PlusConjugateProduct(negatedConjugate, entries[column]);
            }
        }
    }
}
