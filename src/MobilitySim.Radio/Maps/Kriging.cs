namespace MobilitySim.Radio.Maps;

/// <summary>
/// Simple kriging on the nearest points: w = (K + 0.4 I)⁻¹ k, with k = exp(−d / 150 m) and d = √(Δx² + Δy² + (6 Δz)²). The weights
/// depend on the places alone, so one solve serves all cells. It is safe on any thread.
/// </summary>
internal sealed class Kriging
{
    public const int MostNeighbours = 24;
    public const double RangeM = 150;

    /// <summary>Levels change this many times as fast with height as over the ground.</summary>
    public const double HeightFactor = 6;

    // The variance of a point's own noise, against that of the field.
    private const double Nugget = 0.4;

    private readonly Position[] _stretched;
    private readonly NearestPoints _nearest;

    public Kriging(IEnumerable<Position> places)
    {
        _stretched = [.. places.Select(Stretched)];
        _nearest = new NearestPoints(_stretched);
    }

    public int NeighbourCount => Math.Min(MostNeighbours, _stretched.Length);

    /// <summary>Whether some point is within the range.</summary>
    public bool Reaches(Position place)
    {
        Span<double> squaredM2 = stackalloc double[1];
        _nearest.Find(Stretched(place), stackalloc int[1], squaredM2);
        return squaredM2[0] <= RangeM * RangeM;
    }

    /// <summary>Fills in the points and their weights, <see cref="NeighbourCount"/> of each.</summary>
    /// <returns>√(1.4 − w·k): the deviation of the error there, against that of the residuals.</returns>
    public double Weigh(Position place, Span<int> points, Span<double> weights)
    {
        int count = points.Length;
        _nearest.Find(Stretched(place), points, weights);
        Span<double> factor = stackalloc double[count * count];
        Factor(points, factor);

        // With L Lᵀ = K + 0.4 I and v = L⁻¹ k, w·k is |v|², and w is L⁻ᵀ v.
        for (int row = 0; row < count; row++)
        {
            double correlation = Correlation(Math.Sqrt(weights[row]));
            weights[row] = (correlation - Dot(factor.Slice(row * count, row), weights)) / factor[(row * count) + row];
        }

        double explained = Dot(weights, weights);
        for (int row = count - 1; row >= 0; row--)
        {
            weights[row] /= factor[(row * count) + row];
            for (int column = 0; column < row; column++)
            {
                weights[column] -= factor[(row * count) + column] * weights[row];
            }
        }

        return Math.Sqrt(1 + Nugget - explained);
    }

    private static Position Stretched(Position place) => place with { Z = HeightFactor * place.Z };

    private static double Correlation(double distanceM) => Math.Exp(-distanceM / RangeM);

    /// <summary>Over the length of the first.</summary>
    private static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int index = 0; index < first.Length; index++)
        {
            sum += first[index] * second[index];
        }

        return sum;
    }

    /// <summary>Cholesky's lower factor of K + 0.4 I, row by row.</summary>
    private void Factor(ReadOnlySpan<int> points, Span<double> factor)
    {
        int count = points.Length;
        for (int row = 0; row < count; row++)
        {
            Span<double> own = factor.Slice(row * count, row + 1);
            for (int column = 0; column < row; column++)
            {
                double correlation = Correlation(_stretched[points[row]].DistanceM(_stretched[points[column]]));
                own[column] = (correlation - Dot(factor.Slice(column * count, column), own)) / factor[(column * count) + column];
            }

            own[row] = Math.Sqrt(1 + Nugget - Dot(own[..row], own));
        }
    }
}
