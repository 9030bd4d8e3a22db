using System.Numerics;
using System.Runtime.CompilerServices;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// Cholesky algebra on one Hermitian matrix per vector lane. A matrix Q is stored as the conjugate of its lower
/// triangle, packed row by row. Factoring Q = L L^H leaves L's conjugate there, with 1 / L_ii on the diagonal.
/// Storing conjugates makes a row of the factor and a forward solve the same loop.
/// </summary>
internal static class LaneCholesky
{
    /// <summary>Where a row starts, which is also the packed length of the rows above it.</summary>
    public static int RowStart(int row) => row * (row + 1) / 2;

    /// <summary>Q += w_g g g^H + w_h h h^H. Two at a time halves the trips through the matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddOuterProducts(
        Span<ComplexLanes> matrix,
        ReadOnlySpan<ComplexLanes> g,
        Vector<double> gWeight,
        ReadOnlySpan<ComplexLanes> h,
        Vector<double> hWeight
    )
    {
        for (int row = 0; row < h.Length; row++)
        {
            ComplexLanes gWeighted = g[row].Times(gWeight),
                hWeighted = h[row].Times(hWeight);
            Span<ComplexLanes> entries = matrix.Slice(RowStart(row), row + 1);
            for (int column = 0; column < entries.Length; column++)
            {
                entries[column] = entries[column]
                    .PlusConjugateProduct(gWeighted, g[column])
                    .PlusConjugateProduct(hWeighted, h[column]);
            }
        }
    }

    /// <summary>Factors in place a matrix that is at least the identity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Factor(Span<ComplexLanes> matrix, int size)
    {
        for (int row = 0; row < size; row++)
        {
            Span<ComplexLanes> entries = matrix.Slice(RowStart(row), row + 1);
            Vector<double> pivot = entries[row].Re - SolveForward(matrix, entries[..row], entries[..row]);

            // Q ⪰ I keeps every pivot at 1 or more; only rounding could take it below.
            pivot = Vector.MaxNative(pivot, Vector<double>.One);
            entries[row] = new ComplexLanes(Vector<double>.One / Vector.SquareRoot(pivot), Vector<double>.Zero);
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
