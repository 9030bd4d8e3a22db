using CsCheck;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Radio;
using MobilitySim.Reference;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Optimization;

public class SolverTests
{
    // Few free antennas and a cap that bites, so that most cases branch or tie.
    internal static readonly Gen<(RandomProblem Shape, int Seed)> Cases =
        from stations in Gen.Int[1, 4]
        from ground in Gen.Int[0, 3]
        from free in Gen.OneOf(1, 1, 2, 2, 3, 6)
        from uavs in Gen.Int[1, 6]
        from variance in Gen.OneOf(0, 0.0125, 0.1)
        from correlation in Gen.OneOf(0, 0.6, 1)
        from maxDbm in Gen.OneOf(23.0, -37, -42)
        from target in Gen.OneOf(0.05, 0.3, 1)
        from stale in Gen.OneOf(0, 0, 0.2)
        from seed in Gen.Int.Positive
        select (
            new RandomProblem(stations, ground + free, ground, Math.Min(uavs, stations * free))
            {
                Error = new(variance, correlation),
                AirMaxDbm = maxDbm,
                GroundSinrTarget = target,
                StaleVariance = stale,
            },
            seed
        );

    [Fact]
    public void Exact_equals_exhaustive()
    {
        ISolver exact = Solvers.Create(SolverKind.Exact),
            exhaustive = Solvers.Create(SolverKind.Exhaustive);
        int infeasible = 0,
            improved = 0;
        Cases.ForAll(4000, example =>
        {
            Problem problem = example.Shape.Draw(example.Seed);
            Solution found = exact.Solve(problem),
                best = exhaustive.Solve(problem);

            found.ProvenOptimal.Should().BeTrue();
            found.Feasible.Should().Be(best.Feasible);
            found.UavSinr.Min().Should().BeApproximately(best.UavSinr.Min(), 1e-9 * best.UavSinr.Min());
            BruteForce.Fits(problem.Uplink, found.Association).Should().BeTrue();
            infeasible += found.Feasible ? 0 : 1;
            improved += found.Association.SequenceEqual(LowestPowerAssociation.Find(problem.Uplink)) ? 0 : 1;
        });

        Math.Min(infeasible, improved).Should().BeGreaterThan(300, "the cases must exercise both the fall-back and the search");
    }

    [Fact]
    public void Exact_equals_a_brute_force_that_shares_no_code_with_it() =>
        Cases
            .Where(example => example.Shape.Uavs <= 4)
            .ForAll(200, example =>
            {
                Problem problem = example.Shape.Draw(example.Seed);
                Solution found = Solvers.Create(SolverKind.Exact).Solve(problem);
                double? best = BruteForce.BestLeastSinr(problem);
                (double[] ground, double[] uavs) = BruteForce.Sinrs(problem.Uplink, found.Association);

                found.Feasible.Should().Be(best.HasValue);
                found.UavSinr.ShouldMatch(uavs, 1e-9);
                found.GroundSinr.ShouldMatch(ground, 1e-9);
                if (best is double sinr)
                {
                    uavs.Min().Should().BeApproximately(sinr, 1e-9 * sinr);
                }
            });

    [Theory]
    [InlineData("Exact")]
    [InlineData("Nearest")]
    [InlineData("Exhaustive")]
    public void An_unreachable_target_gives_the_lowest_power_association_that_fits(string solver) => Cases.ForAll(400, example =>
        {
            RandomProblem shape = example.Shape with
            {
                Antennas = example.Shape.Antennas + 1,
                GroundPerStation = example.Shape.GroundPerStation + 1,
                GroundSinrTarget = 1e9,
            };
            Problem problem = shape.Draw(example.Seed);
            double TotalMw(int[] association) => problem.Uplink.TransmitPowersMw(association)[problem.Uplink.GroundCount..].Sum();

            Solution solution = Solvers.Create(Enum.Parse<SolverKind>(solver)).Solve(problem);

            solution.Feasible.Should().BeFalse();
            BruteForce.Fits(problem.Uplink, solution.Association).Should().BeTrue();
            TotalMw(solution.Association)
                .Should()
                .BeLessThan(BruteForce.FittingAssociations(problem.Uplink).Min(TotalMw) * (1 + 1e-8));
        });

    [Fact]
    public void A_spent_budget_gives_a_fitting_answer_that_is_not_called_optimal()
    {
        Problem problem = Crowded();
        Solution cut = Solvers.Create(SolverKind.Exact, new() { PassBudget = 5 }).Solve(problem);

        (cut.ProvenOptimal, cut.Passes, cut.Feasible).Should().Be((false, 5, true));
        BruteForce.Fits(problem.Uplink, cut.Association).Should().BeTrue();
        cut.UavSinr.Min()
            .Should()
            .BeInRange(
                Solvers.Create(SolverKind.Nearest).Solve(problem).UavSinr.Min(),
                Solvers.Create(SolverKind.Exact).Solve(problem).UavSinr.Min()
            );
    }

    [Fact]
    public void More_passes_allocate_nothing_more()
    {
        Problem problem = Crowded();
        long Allocated(int passBudget)
        {
            ISolver solver = Solvers.Create(SolverKind.Exact, new() { PassBudget = passBudget });
            solver.Solve(problem).Passes.Should().Be(passBudget);
            long before = GC.GetAllocatedBytesForCurrentThread();
            solver.Solve(problem);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // Less than the smallest object for each extra pass.
        (Allocated(101) - Allocated(1)).Should().BeLessThan(100 * 8);
    }

    [Fact]
    public void No_UAVs_and_a_dead_link_are_ordinary_problems()
    {
        Solution empty = Solvers.Create(SolverKind.Exact).Solve(new RandomProblem(Uavs: 0).Draw(1));
        Problem dead = new RandomProblem(GroundPerStation: 0).Draw(1);
        dead.Uplink.Channel.Estimates(0).Clear();

        (empty.MinUavRateBpsHz, empty.ProvenOptimal, empty.GroundSinr.Length).Should().Be((null, true, 12));
        Solvers.Create(SolverKind.Exact).Solve(dead).MinUavRateBpsHz.Should().Be(0);
    }

    private static Problem Crowded() => new RandomProblem(7, 4, 2, 14) { GroundSinrTarget = 0.01 }.Draw(2);
}
