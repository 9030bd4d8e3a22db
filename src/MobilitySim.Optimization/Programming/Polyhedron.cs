using MathNet.Numerics.LinearAlgebra.Double;

namespace MobilitySim.Optimization.Programming;

/// <summary>
/// The points with normal · x ≤ limit for every row. Rows are scaled to unit length, so one tolerance fits all.
/// </summary>
internal sealed class Polyhedron(int dimension)
{
    public const double Tolerance = 1e-9;

    private readonly List<(DenseVector Normal, double Limit)> _rows = [];

    public int Dimension => dimension;

    public IReadOnlyList<(DenseVector Normal, double Limit)> Rows => _rows;

    /// <summary>Takes over the array.</summary>
    public void Add(double[] normal, double limit)
    {
        var row = new DenseVector(normal);
        double length = Math.Sqrt(row.DotProduct(row)),
            scale = length > 0 ? 1 / length : 1;
        for (int index = 0; index < normal.Length; index++)
        {
            normal[index] *= scale;
        }

        _rows.Add((row, limit * scale));
    }

    /// <summary>Requires least ≤ x[index] ≤ most; either may be infinite.</summary>
    public void Bound(int index, double least, double most)
    {
        foreach ((double sign, double limit) in (ReadOnlySpan<(double, double)>)[(-1, -least), (1, most)])
        {
            if (double.IsFinite(limit))
            {
                var normal = new double[dimension];
                normal[index] = sign;
                _rows.Add((new DenseVector(normal), limit));
            }
        }
    }
}
