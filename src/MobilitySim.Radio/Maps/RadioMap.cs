using MathNet.Numerics.Statistics;

namespace MobilitySim.Radio.Maps;

/// <summary>Every cell's level anywhere: its trend, plus the kriged residuals of the points nearby. It is safe on any thread.</summary>
internal sealed class RadioMap
{
    private const double LeastDeviationDb = 1;

    // A take-off gives a few low points at one place, which say nothing of that height elsewhere.
    private const double StrayHeightShare = 0.05;

    private readonly Kriging _kriging;

    public RadioMap(MapPoint[] points, int cellCount)
    {
        (Points, CellCount) = (points, cellCount);
        Trends = new Trends(points, cellCount);
        _kriging = new Kriging(points.Select(point => point.Place));
        double[] heightsM = [.. points.Select(point => point.Place.Z).Order()];
        double HeightAt(double share) => SortedArrayStatistics.QuantileCustom(heightsM, share, QuantileDefinition.R1);
        MeasuredHeights = (HeightAt(StrayHeightShare), HeightAt(1 - StrayHeightShare));
    }

    public MapPoint[] Points { get; }

    public int CellCount { get; }

    public Trends Trends { get; }

    /// <summary>Nine tenths of the points lie between these.</summary>
    public (double LowestM, double HighestM) MeasuredHeights { get; }

    /// <summary>σ: each cell's residual deviation about its trend.</summary>
    public double[] DeviationsDb => field ??= FindDeviations();

    /// <summary>Whether a place is within the measurements. Further out, the map holds little but its trend.</summary>
    public bool Covers(Position place) => _kriging.Reaches(place);

    /// <summary>Fills in m + w·r for every cell.</summary>
    /// <returns>The error's deviation there, as a multiple of each cell's σ.</returns>
    public double Predict(Position place, Span<double> levelsDb)
    {
        Span<int> nearest = stackalloc int[_kriging.NeighbourCount];
        Span<double> weights = stackalloc double[_kriging.NeighbourCount];
        double spread = _kriging.Weigh(place, nearest, weights);

        // m(p) + Σ w (y − m(p_i)). The trends are linear and most cells of a point share a level, so both are summed only once.
        Position scaled = Trends.Scaled(place);
        double trendWeight = 1;
        double unheardDb = 0;
        levelsDb.Clear();
        for (int rank = 0; rank < nearest.Length; rank++)
        {
            (MapPoint point, double weight) = (Points[nearest[rank]], weights[rank]);
            Position own = Trends.Scaled(point.Place);
            scaled = new Position(scaled.X - (weight * own.X), scaled.Y - (weight * own.Y), scaled.Z - (weight * own.Z));
            trendWeight -= weight;
            unheardDb += weight * point.UnheardDb;
            foreach (CellLevel heard in point.Heard)
            {
                levelsDb[heard.Cell] += weight * (heard.LevelDb - point.UnheardDb);
            }
        }

        for (int cell = 0; cell < CellCount; cell++)
        {
            levelsDb[cell] += unheardDb + Trends.SumDb(cell, trendWeight, scaled);
        }

        return spread;
    }

    private double[] FindDeviations()
    {
        var squaresDb2 = new double[CellCount];
        var levelsDb = new double[CellCount];
        foreach (MapPoint point in Points)
        {
            point.Levels(levelsDb);
            Position scaled = Trends.Scaled(point.Place);
            for (int cell = 0; cell < CellCount; cell++)
            {
                double residualDb = levelsDb[cell] - Trends.SumDb(cell, weight: 1, scaled);
                squaresDb2[cell] += residualDb * residualDb;
            }
        }

        return Array.ConvertAll(squaresDb2, sum => Math.Max(LeastDeviationDb, Math.Sqrt(sum / Points.Length)));
    }
}
