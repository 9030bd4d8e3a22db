using MobilitySim.Radio;
using MobilitySim.Radio.Maps;
using MobilitySim.Scenarios.Maps;

namespace MobilitySim.Reporting.RadioMaps;

/// <summary>A map at one height, row by row from the south.</summary>
/// <param name="HeightM">Above the ground.</param>
/// <param name="LevelDb">The strongest.</param>
/// <param name="Cell">Whose that is.</param>
/// <param name="MarginDb">Half the width of its 90 % interval.</param>
/// <param name="IsCovered">1 within the measurements, else 0.</param>
/// <param name="Measured">East and north of some of the points near this height.</param>
internal sealed record MapLayer(
    double HeightM,
    double[][] LevelDb,
    int[][] Cell,
    double[][] MarginDb,
    int[][] IsCovered,
    double[][] Measured
);

/// <summary>Samples a radio map on a grid at a few heights, for its page.</summary>
internal sealed class MapLayers
{
    private const int StepsAlongLongerSide = 90;
    private const int MostHeights = 9;
    private const int MostPointsDrawn = 3000;
    private const double LeastHeightStepM = 10;

    private readonly StoredMap _stored;

    public MapLayers(StoredMap stored)
    {
        _stored = stored;
        (Position low, Position high) = (stored.Map.Trends.Lowest, stored.Map.Trends.Highest);
        double stepM = (Math.Max(high.X - low.X, high.Y - low.Y) + (2 * Kriging.RangeM)) / StepsAlongLongerSide;
        double[] Steps(double fromM, double toM)
        {
            int count = 1 + (int)Math.Ceiling((toM - fromM + (2 * Kriging.RangeM)) / stepM);
            return [.. Enumerable.Range(0, count).Select(step => Math.Round(fromM - Kriging.RangeM + (step * stepM), 1))];
        }

        (EastM, NorthM) = (Steps(low.X, high.X), Steps(low.Y, high.Y));
        Layers = [.. HeightsM().Select(LayerAt)];
    }

    public double[] EastM { get; }

    public double[] NorthM { get; }

    public MapLayer[] Layers { get; }

    /// <summary>The measured heights and those halfway between, if they are few. Otherwise even steps from the lowest to the highest.</summary>
    private IEnumerable<double> HeightsM()
    {
        (double lowestM, double highestM) = _stored.Map.MeasuredHeights;
        IEnumerable<double> allM = _stored
            .Map.Points.Select(point => point.Place.Z)
            .Where(heightM => heightM >= lowestM && heightM <= highestM);
        double[] measuredM = [.. allM.Select(heightM => Math.Round(heightM)).Distinct().Order()];
        if ((2 * measuredM.Length) - 1 <= MostHeights)
        {
            return measuredM.Union(measuredM.Zip(measuredM.Skip(1), (below, above) => Math.Round((below + above) / 2))).Order();
        }

        int stepCount = Math.Min(MostHeights - 1, (int)Math.Round((highestM - lowestM) / LeastHeightStepM));
        return Enumerable
            .Range(0, stepCount + 1)
            .Select(step => Math.Round(double.Lerp(lowestM, highestM, stepCount == 0 ? 0.5 : (double)step / stepCount)));
    }

    private MapLayer LayerAt(double heightM)
    {
        RadioMap map = _stored.Map;
        var levelsDb = new double[map.CellCount];
        (double LevelDb, int Cell, double MarginDb, bool IsCovered) Sample(Position place)
        {
            double spread = map.Predict(place, levelsDb);
            int cell = Array.IndexOf(levelsDb, levelsDb.Max());
            return (levelsDb[cell], cell, _stored.Document.IntervalFactor * spread * map.DeviationsDb[cell], map.Covers(place));
        }

        var grid = Array.ConvertAll(NorthM, north => Array.ConvertAll(EastM, east => Sample(new Position(east, north, heightM))));
        T[][] Each<T>(Converter<(double LevelDb, int Cell, double MarginDb, bool IsCovered), T> figure) =>
            Array.ConvertAll(grid, row => Array.ConvertAll(row, figure));

        MapPoint[] near = Array.FindAll(map.Points, point =>
            Math.Abs(point.Place.Z - heightM) * Kriging.HeightFactor <= Kriging.RangeM
        );
        int stride = 1 + (near.Length / MostPointsDrawn);
        return new MapLayer(
            heightM,
            Each(sample => Math.Round(sample.LevelDb, 1)),
            Each(sample => sample.Cell),
            Each(sample => Math.Round(sample.MarginDb, 1)),
            Each(sample => sample.IsCovered ? 1 : 0),
            [
                .. near.Where((_, index) => index % stride == 0)
                    .Select(point => new[] { Math.Round(point.Place.X), Math.Round(point.Place.Y) }),
            ]
        );
    }
}
