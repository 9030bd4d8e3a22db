using CsCheck;
using Google.OrTools.LinearSolver;
using MathNet.Numerics.LinearAlgebra.Double;
using MobilitySim.Optimization.Programming;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Optimization;

public class ProgrammingTests
{
    private static readonly Gen<(int Size, int Rows, int Seed)> Cases = Gen.Select(
        Gen.Int[1, 12],
        Gen.Int[1, 20],
        Gen.Int.Positive
    );

    [Fact]
    public void A_projection_is_inside_and_no_point_of_the_region_lies_nearer() => Cases.ForAll(200, example =>
        {
            var random = new Random(example.Seed);
            Polyhedron region = Region(example.Size, example.Rows, random, leastLimit: -0.3);
            double[] target = Uniform(random, example.Size, -2, 3);

            double[] point = Projection.Onto(region, target, CancellationToken.None);

            (point is null).Should().Be(OrToolsMaximum(region, new double[example.Size], "GLOP") is null);
            if (point is not null)
            {
                // x is the projection exactly if it maximises (p − x) · y over the region, which is a linear program.
                double[] outward = [.. target.Zip(point, (p, x) => p - x)];
                region.Rows.Max(row => Dot(row.Normal.Values, point) - row.Limit).Should().BeLessThan(1e-8);
                Dot(outward, point).Should().BeApproximately(OrToolsMaximum(region, outward, "GLOP").Value, 1e-6);
            }
        });

    [Fact]
    public void The_binary_program_matches_OR_Tools() => Cases.ForAll(120, example =>
        {
            var random = new Random(example.Seed);
            Polyhedron region = Region(example.Size, example.Rows / 2, random, leastLimit: -0.3);
            double[] value = Uniform(random, example.Size, -0.5, 1);

            (bool[] point, bool finished) = new BinaryProgram(
                region,
                value,
                value,
                double.PositiveInfinity,
                nodeBudget: 100_000,
                CancellationToken.None
            ).Maximise();

            finished.Should().BeTrue();
            (point?.Zip(value, (bit, entry) => bit ? entry : 0).Sum())
                .Should()
                .BeApproximately(OrToolsMaximum(region, value, "SCIP"), 1e-6);
        });

    [Fact]
    public void The_barrier_method_matches_OR_Tools_on_linear_programs() => Cases.ForAll(100, example =>
        {
            var random = new Random(example.Seed);
            Polyhedron region = Region(example.Size, example.Rows, random, leastLimit: 0.1);
            double[] value = Uniform(random, example.Size, -1, 1);
            ConvexConstraint[] constraints =
            [
                .. region.Rows.Select(row =>
                {
                    var constraint = new ConvexConstraint(-row.Limit);
                    constraint.Linear.AddRange(row.Normal.Values.Index());
                    return constraint;
                }),
            ];

            (double[] point, bool converged) = new BarrierMethod([.. value.Select(entry => -entry)], constraints).Minimise(
                [.. value.Select(_ => 1e-3)],
                1e-6,
                CancellationToken.None
            );

            converged.Should().BeTrue();
            Dot(value, point).Should().BeApproximately(OrToolsMaximum(region, value, "GLOP").Value, 2e-6);
        });

    [Fact]
    public void The_barrier_method_solves_a_geometric_program_with_a_known_answer()
    {
        // max a·b with a + 4b ≤ 8 gives a = 4, b = 1; then the least z with log a ≤ log(1 + z) is 3.
        ConvexConstraint[] constraints =
        [
            new(-8) { Exponentials = { (0, ConvexConstraint.None, 1), (1, ConvexConstraint.None, 4) } },
            new(-100) { Exponentials = { (0, 1, 1) } },
            new(Math.Log(4)) { NegativeLogs = { (2, 1) } },
        ];

        (double[] point, bool converged) = new BarrierMethod([-1, -1, 1], constraints).Minimise(
            [0, 0, 9],
            1e-8,
            CancellationToken.None
        );

        converged.Should().BeTrue();
        new[] { Math.Exp(point[0]), Math.Exp(point[1]), point[2] }.ShouldMatch([4, 1, 3], 1e-5);
    }

    [Fact]
    public void A_singular_system_or_a_spent_budget_is_reported_with_a_usable_point()
    {
        ConvexConstraint[] ignoresSecond = [new(-1) { Linear = { (0, 1) } }];

        new BarrierMethod([-1, -1], ignoresSecond)
            .Minimise([0, 0], 1e-6, CancellationToken.None)
            .Should()
            .BeEquivalentTo((new double[] { 0, 0 }, false));
        new BinaryProgram(
            Region(12, 1, new Random(1), 0.5),
            new double[12],
            new double[12],
            1,
            nodeBudget: 2,
            CancellationToken.None
        )
            .Maximise()
            .Finished.Should()
            .BeFalse();
    }

    private static double Dot(double[] a, double[] b) => new DenseVector(a).DotProduct(new DenseVector(b));

    private static double[] Uniform(Random random, int count, double least, double most) =>
        [.. Enumerable.Range(0, count).Select(_ => least + ((most - least) * random.NextDouble()))];

    private static Polyhedron Region(int size, int rows, Random random, double leastLimit)
    {
        var region = new Polyhedron(size);
        for (int row = 0; row < rows; row++)
        {
            // Some rows come twice, and all at scales far from 1, as they do in the solver.
            (double[] normal, double limit, double scale) = (
                Uniform(random, size, -1, 1),
                leastLimit + (1.5 * random.NextDouble()),
                Math.Pow(10, random.Next(-11, 6))
            );
            for (int copy = 0; copy <= row % 4 / 3; copy++)
            {
                region.Add([.. normal.Select(entry => entry * scale)], limit * scale);
            }
        }

        Enumerable.Range(0, size).ToList().ForEach(index => region.Bound(index, 0, 1));
        return region;
    }

    private static double? OrToolsMaximum(Polyhedron region, double[] value, string backEnd)
    {
        using Solver solver = Solver.CreateSolver(backEnd);
        Variable[] x = [.. value.Select((_, index) => solver.MakeVar(-10, 10, integer: backEnd == "SCIP", $"x{index}"))];
        foreach ((DenseVector normal, double limit) in region.Rows)
        {
            Constraint row = solver.MakeConstraint(double.NegativeInfinity, limit);
            x.Index().ToList().ForEach(variable => row.SetCoefficient(variable.Item, normal[variable.Index]));
        }

        x.Index().ToList().ForEach(variable => solver.Objective().SetCoefficient(variable.Item, value[variable.Index]));
        solver.Objective().SetMaximization();
        return solver.Solve() == Solver.ResultStatus.OPTIMAL ? solver.Objective().Value() : null;
    }
}
