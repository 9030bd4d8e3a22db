using MathNet.Numerics.LinearAlgebra;
using MobilitySim.Radio;
using MobilitySim.Radio.Maps;

namespace MobilitySim.Tests.Maps;

/// <summary>The fit and the prediction, against plain implementations of the equations in docs/maps.md.</summary>
public class RadioMapTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(400)]
    public void A_prediction_is_the_trend_plus_the_kriged_residuals_of_the_24_nearest_points(int pointCount)
    {
        const int CellCount = 6;
        var random = new Random(pointCount);
        Position Somewhere(double reach) =>
            new(reach * random.NextDouble(), reach * random.NextDouble(), reach / 10 * random.NextDouble());
        CellLevel[] SomeCells() =>
            [
                .. Enumerable
                    .Range(0, CellCount)
                    .Where(_ => random.Next(2) == 0)
                    .Select(cell => new CellLevel(cell, random.Next(-100, -70))),
            ];
        MapPoint[] points =
        [
            .. Enumerable.Range(0, pointCount).Select(_ => new MapPoint(Somewhere(800), random.Next(-110, -100), SomeCells())),
        ];
        var map = new RadioMap(points, CellCount);
        var levelsDb = new double[CellCount];

        foreach (Position place in Enumerable.Range(0, 30).Select(_ => Somewhere(1200)))
        {
            double spread = map.Predict(place, levelsDb);

            var plain = Enumerable.Range(0, CellCount).Select(cell => Plainly(points, cell, place)).ToList();
            levelsDb.Should().Equal(plain, (levelDb, expected) => Math.Abs(levelDb - expected.LevelDb) < 1e-9);
            map.DeviationsDb.Should()
                .Equal(plain, (deviationDb, expected) => Math.Abs(deviationDb - expected.DeviationDb) < 1e-9);
            spread.Should().BeApproximately(plain[0].Spread, 1e-12);
            map.Covers(place).Should().Be(points.Min(point => DistanceM(point.Place, place)) <= 150);
        }
    }

    [Fact]
    public void The_nearest_points_are_found_among_many_that_lie_on_each_other()
    {
        var random = new Random(1);
        Position[] places =
        [
            .. Enumerable.Range(0, 2000).Select(index => new Position(random.Next(8), index < 100 ? 3 : random.Next(30), 5)),
        ];
        var tree = new NearestPoints(places);
        (var indices, var squaresM2) = (new int[24], new double[24]);

        foreach (Position place in places.Take(200).Select(place => place with { X = place.X + random.NextDouble() }))
        {
            tree.Find(place, indices, squaresM2);

            indices.Should().OnlyHaveUniqueItems();
            indices
                .Select(index => places[index].DistanceM(place))
                .Should()
                .Equal(places.Select(place.DistanceM).Order().Take(24));
        }
    }

    [Fact]
    public void A_cell_that_a_scan_lacks_is_weak_and_a_rare_one_is_not_modelled()
    {
        Scan[] both = [.. Enumerable.Repeat(new Scan(new Position(1, 1, 50), [new(0, -80), new(1, -82)]), 20)];
        Scan[] other = [.. Enumerable.Repeat(new Scan(new Position(3, 1, 50), [new(0, -70), new(2, -95)]), 19)];

        MapFit fit = MapFit.Of(
            [
                [.. both, .. other],
                both,
            ],
            mostCells: 256
        );

        var levelsDb = new double[2];
        fit.Cells.Select(cell => cell.Id).Should().Equal(0, 1);
        fit.Map.Points.Should().HaveCount(2, "each log is averaged apart");
        fit.Map.Points[0].Levels(levelsDb);
        levelsDb.Should().Equal(Math.Round(((20 * -80.0) + (19 * -70)) / 39, 2), Math.Round(((20 * -82.0) + (19 * -95)) / 39, 2));
        fit.Map.Points[1].UnheardDb.Should().Be(-86);
    }

    private static double DistanceM(Position first, Position second) =>
        double.Hypot(double.Hypot(first.X - second.X, first.Y - second.Y), 6 * (first.Z - second.Z));

    private static (double LevelDb, double Spread, double DeviationDb) Plainly(MapPoint[] points, int cell, Position place)
    {
        Func<Position, double>[] axes = [each => each.X / 300, each => each.Y / 300, each => each.Z / 50];
        var spans = axes.Select(axis => points.Select(point => axis(point.Place)))
            .Select(all => (Low: all.Min(), High: all.Max(), Mean: all.Average()))
            .ToList();
        Vector<double> Offsets(Position each) =>
            Vector<double>.Build.Dense(3, axis =>
                Math.Clamp(axes[axis](each), spans[axis].Low, spans[axis].High) - spans[axis].Mean
            );

        Vector<double> levels = Vector<double>.Build.DenseOfEnumerable(
            points.Select(point =>
                point
                    .Heard.Where(heard => heard.Cell == cell)
                    .Select(heard => heard.LevelDb)
                    .DefaultIfEmpty(point.UnheardDb)
                    .Single()
            )
        );
        Matrix<double> offsets = Matrix<double>.Build.DenseOfRowVectors(points.Select(point => Offsets(point.Place)));
        Vector<double> slopes =
            (offsets.TransposeThisAndMultiply(offsets) + (0.05 * points.Length * Matrix<double>.Build.DenseIdentity(3))).Inverse()
            * offsets.TransposeThisAndMultiply(levels - levels.Average());
        Vector<double> residuals = levels - levels.Average() - (offsets * slopes);

        int[] near = [.. Enumerable.Range(0, points.Length).OrderBy(index => DistanceM(points[index].Place, place)).Take(24)];
        double Correlation(int rank, Position other) => Math.Exp(-DistanceM(points[near[rank]].Place, other) / 150);
        Vector<double> toPlace = Vector<double>.Build.Dense(near.Length, rank => Correlation(rank, place));
        Matrix<double> among = Matrix<double>.Build.Dense(near.Length, near.Length, (row, column) =>
            Correlation(row, points[near[column]].Place) + (row == column ? 0.4 : 0)
        );
        Vector<double> weights = among.Inverse() * toPlace;
        double levelDb =
            levels.Average() + (slopes * Offsets(place)) + near.Select((index, rank) => weights[rank] * residuals[index]).Sum();
        return (levelDb, Math.Sqrt(1.4 - (weights * toPlace)), Math.Max(1, Math.Sqrt(residuals * residuals / points.Length)));
    }
}
