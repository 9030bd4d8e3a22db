using MathNet.Numerics.LinearAlgebra;

namespace MobilitySim.Radio.Maps;

/// <summary>
/// Each cell's plane m(p) = mean + β·u, with u = (p − mean p) / (300, 300, 50 m) and β = (UᵀU + 0.05 n I)⁻¹ Uᵀ(y − mean). It is level
/// outside the points' bounding box.
/// </summary>
internal sealed class Trends
{
    private const double GroundScaleM = 300;
    private const double HeightScaleM = 50;
    private const double Ridge = 0.05;
    private const int AxisCount = 3;

    private readonly Position _middle;
    private readonly double[] _meansDb;
    private readonly Position[] _slopesDb;

    public Trends(MapPoint[] points, int cellCount)
    {
        Position Each(Func<IEnumerable<double>, double> pick) =>
            new(
                pick(points.Select(point => point.Place.X)),
                pick(points.Select(point => point.Place.Y)),
                pick(points.Select(point => point.Place.Z))
            );

        (Lowest, _middle, Highest) = (Each(Enumerable.Min), Each(Enumerable.Average), Each(Enumerable.Max));
        _meansDb = new double[cellCount];
        double[,] gram = new double[AxisCount, AxisCount];
        double[,] moments = new double[AxisCount, cellCount];
        var levelsDb = new double[cellCount];
        foreach (MapPoint point in points)
        {
            point.Levels(levelsDb);
            Position scaled = Scaled(point.Place);
            ReadOnlySpan<double> offsets = [scaled.X, scaled.Y, scaled.Z];
            AddProducts(gram, offsets, offsets);

            // The offsets add up to zero, so the levels need not be centred.
            AddProducts(moments, offsets, levelsDb);
            for (int cell = 0; cell < cellCount; cell++)
            {
                _meansDb[cell] += levelsDb[cell] / points.Length;
            }
        }

        Matrix<double> ridge = Matrix<double>.Build.DenseDiagonal(AxisCount, Ridge * points.Length);
        Matrix<double> slopes = (Matrix<double>.Build.DenseOfArray(gram) + ridge).Solve(
            Matrix<double>.Build.DenseOfArray(moments)
        );
        _slopesDb = [.. slopes.EnumerateColumns().Select(slope => new Position(slope[0], slope[1], slope[2]))];
    }

    /// <summary>This and the next are the corners of the points' bounding box.</summary>
    public Position Lowest { get; }

    public Position Highest { get; }

    /// <summary>u.</summary>
    public Position Scaled(Position place) =>
        new(
            (Math.Clamp(place.X, Lowest.X, Highest.X) - _middle.X) / GroundScaleM,
            (Math.Clamp(place.Y, Lowest.Y, Highest.Y) - _middle.Y) / GroundScaleM,
            (Math.Clamp(place.Z, Lowest.Z, Highest.Z) - _middle.Z) / HeightScaleM
        );

    /// <summary>A weighted sum of the trend at several places, given the sum of the weights and the weighted sum of their u.</summary>
    public double SumDb(int cell, double weight, Position scaled) =>
        (weight * _meansDb[cell])
        + (_slopesDb[cell].X * scaled.X)
        + (_slopesDb[cell].Y * scaled.Y)
        + (_slopesDb[cell].Z * scaled.Z);

    private static void AddProducts(double[,] sums, ReadOnlySpan<double> rows, ReadOnlySpan<double> columns)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                sums[row, column] += rows[row] * columns[column];
            }
        }
    }
}
