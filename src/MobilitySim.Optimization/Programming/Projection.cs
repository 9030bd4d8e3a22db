using MathNet.Numerics.LinearAlgebra.Double;

namespace MobilitySim.Optimization.Programming;

/// <summary>
/// The quadratic program min ‖x − p‖² over a polyhedron, by Goldfarb and Idnani's dual active-set method: start at p,
/// and take in the most violated row until none is left, releasing rows whose multipliers reach zero.
/// </summary>
internal sealed class Projection
{
    private readonly DenseVector _point;

    // The active normals are basis · triangle. The rest of the orthonormal basis spans the directions still free.
    private readonly DenseVector[] _basis;
    private readonly List<double[]> _triangleColumns = [];
    private readonly List<double> _multipliers = [];
    private int _stepsLeft;

    private Projection(Polyhedron region, double[] target)
    {
        _point = new DenseVector([.. target]);
        _basis = new DenseVector[region.Dimension];
        for (int index = 0; index < _basis.Length; index++)
        {
            _basis[index] = new DenseVector(region.Dimension) { [index] = 1 };
        }

        _stepsLeft = 20 * (region.Rows.Count + region.Dimension);
    }

    /// <summary>The nearest point, or null if the region is empty or the method stalls.</summary>
    public static double[]? Onto(Polyhedron region, double[] target, CancellationToken stopping)
    {
        var projection = new Projection(region, target);
        while (true)
        {
            (int worst, double worstExcess) = (-1, Polyhedron.Tolerance);
            for (int row = 0; row < region.Rows.Count; row++)
            {
                double excess = region.Rows[row].Normal.DotProduct(projection._point) - region.Rows[row].Limit;
                if (double.IsNaN(excess))
                {
                    return null;
                }

                (worst, worstExcess) = excess > worstExcess ? (row, excess) : (worst, worstExcess);
            }

            if (worst < 0)
            {
                return projection._point.Values;
            }

            if (!projection.TakeIn(region.Rows[worst].Normal, worstExcess, stopping))
            {
                return null;
            }
        }
    }

    private static void Rotate(double[] first, double[] second, double cos, double sin)
    {
        for (int index = 0; index < first.Length; index++)
        {
            (first[index], second[index]) = (
                (cos * first[index]) + (sin * second[index]),
                (cos * second[index]) - (sin * first[index])
            );
        }
    }

    private bool TakeIn(DenseVector normal, double excess, CancellationToken stopping)
    {
        for (double multiplier = 0; _stepsLeft-- > 0; )
        {
            stopping.ThrowIfCancellationRequested();
            int active = _multipliers.Count;
            double[] coordinates = Array.ConvertAll(_basis, normal.DotProduct);
            double free = GatherFreePart(coordinates, active);
            double[] shares = SolveTriangle(coordinates);
            (int blocking, double step) = (-1, Math.Abs(free) > 1e-10 ? excess / (free * free) : double.PositiveInfinity);
            for (int index = 0; index < active; index++)
            {
                (blocking, step) =
                    shares[index] > 1e-14 && _multipliers[index] / shares[index] < step
                        ? (index, _multipliers[index] / shares[index])
                        : (blocking, step);
            }

            if (double.IsPositiveInfinity(step))
            {
                return false;
            }

            for (int index = 0; index < active; index++)
            {
                _multipliers[index] -= step * shares[index];
            }

            for (int index = 0; active < _basis.Length && index < _basis.Length; index++)
            {
                _point.Values[index] -= step * free * _basis[active].Values[index];
            }

            (multiplier, excess) = (multiplier + step, excess - (step * free * free));
            if (blocking < 0)
            {
                _triangleColumns.Add(coordinates);
                _multipliers.Add(multiplier);
                return true;
            }

            Release(blocking);
        }

        return false;
    }

    /// <summary>Turns the free basis vectors so that only the first has a part of the normal, and returns that part.</summary>
    private double GatherFreePart(double[] coordinates, int active)
    {
        for (int index = active + 1; index < coordinates.Length; index++)
        {
            if (coordinates[index] != 0)
            {
                double length = double.Hypot(coordinates[active], coordinates[index]);
                Rotate(_basis[active].Values, _basis[index].Values, coordinates[active] / length, coordinates[index] / length);
                (coordinates[active], coordinates[index]) = (length, 0);
            }
        }

        return active < coordinates.Length ? coordinates[active] : 0;
    }

    /// <summary>The normal's part in the active normals' span, as a combination of them.</summary>
    private double[] SolveTriangle(double[] coordinates)
    {
        double[] shares = coordinates[.._triangleColumns.Count];
        for (int column = shares.Length - 1; column >= 0; column--)
        {
            double[] entries = _triangleColumns[column];
            shares[column] /= entries[column];
            for (int row = 0; row < column; row++)
            {
                shares[row] -= shares[column] * entries[row];
            }
        }

        return shares;
    }

    /// <summary>Removes an active row, and restores the triangle with Givens rotations.</summary>
    private void Release(int released)
    {
        _triangleColumns.RemoveAt(released);
        _multipliers.RemoveAt(released);
        for (int row = released; row < _triangleColumns.Count; row++)
        {
            double length = double.Hypot(_triangleColumns[row][row], _triangleColumns[row][row + 1]);
            (double cos, double sin) = (_triangleColumns[row][row] / length, _triangleColumns[row][row + 1] / length);
            Rotate(_basis[row].Values, _basis[row + 1].Values, cos, sin);
            for (int column = row; column < _triangleColumns.Count; column++)
            {
                double[] entries = _triangleColumns[column];
                (entries[row], entries[row + 1]) = (
                    (cos * entries[row]) + (sin * entries[row + 1]),
                    (cos * entries[row + 1]) - (sin * entries[row])
                );
            }
        }
    }
}
