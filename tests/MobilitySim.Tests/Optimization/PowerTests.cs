using CsCheck;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Radio;
using MobilitySim.Reference;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Optimization;

public class PowerTests
{
    private static readonly SolverOptions Free = new() { FreesPowers = true };

    private static readonly Gen<(RandomProblem Shape, double Boost, int Seed)> Tight =
        from stations in Gen.Int[2, 3]
        from ground in Gen.Int[0, 2]
        from spare in Gen.Int[1, 2]
        from uavs in Gen.Int[1, Math.Min(4, stations * spare)]
        from error in Gen.OneOf(0.0125, 0.1)
        from target in Gen.OneOf(0, 0.3, 1)
        from maxDbm in Gen.OneOf(-42.0, -36, 23)
        from boost in Gen.OneOf(1.0, 4, 100)
        from seed in Gen.Int[0, 1_000_000]
        select (
            new RandomProblem(stations, ground + spare, ground, uavs)
            {
                Error = new(error, 0.6),
                GroundSinrTarget = target,
                AirMaxDbm = maxDbm,
            },
            boost,
            seed
        );

    [Fact]
    public void The_joint_optimum_keeps_every_limit_and_no_association_can_beat_it()
    {
        int branched = 0;
        Tight.ForAll(150, example =>
        {
            Problem drawn = example.Shape.Draw(example.Seed);
            Problem problem = drawn with { Uplink = drawn.Uplink with { MostBoost = example.Boost } };
            Uplink uplink = problem.Uplink;

            Solution solution = Solvers.Create(SolverKind.Exact, Free).Solve(problem);

            double[] powersMw = uplink.TransmitPowersMw(solution.Association, solution.Levels)[uplink.GroundCount..];
            double[] inSilence = PlainPowers.Sinrs(uplink, solution.Association, new double[powersMw.Length]).Ground;
            double[] targets = Array.ConvertAll(inSilence, sinr =>
                sinr >= problem.GroundSinrTarget ? problem.GroundSinrTarget : 0
            );
            (double[] ground, double[] uavs) = PlainPowers.Sinrs(uplink, solution.Association, powersMw);
            solution.ProvenOptimal.Should().BeTrue();
            solution.Feasible.Should().Be(inSilence.All(sinr => sinr >= problem.GroundSinrTarget));
            solution.UavSinr.ShouldMatch(uavs, 1e-6);
            BruteForce.Fits(uplink, solution.Association).Should().BeTrue();
            ground.Zip(targets).Should().NotContain(user => user.First < user.Second);
            powersMw.Index().Should().OnlyContain(uav => uav.Item <= PlainPowers.CapMw(uplink, uav.Index) * (1 + 1e-12));
            PlainPowers
                .CanReach(uplink, solution.Association, 0.99 * uavs.Min(), targets)
                .Should()
                .BeTrue("the check must be able to pass");
            BruteForce
                .FittingAssociations(uplink)
                .Should()
                .NotContain(association => PlainPowers.CanReach(uplink, association, 1.001 * uavs.Min(), targets));
            branched += solution.Passes > 20 ? 1 : 0;
        });

        branched.Should().BeGreaterThan(10, "the antenna limits must bind in some cases");
    }

    [Theory]
    [InlineData("Nearest")]
    [InlineData("Bilayer")]
    [InlineData("Exhaustive")]
    public void Other_solvers_keep_their_association_and_get_the_best_powers_for_it(string name)
    {
        SolverKind kind = Enum.Parse<SolverKind>(name);
        Problem problem = new RandomProblem().Draw(3);

        Solution open = Solvers.Create(kind).Solve(problem);
        Solution free = Solvers.Create(kind, Free).Solve(problem);

        free.Association.Should().Equal(open.Association);
        free.UavSinr.Min().Should().BeGreaterThan(open.UavSinr.Min());
        PlainPowers
            .CanReach(problem.Uplink, free.Association, 1.001 * free.UavSinr.Min(), [.. free.GroundSinr.Select(_ => 1.0)])
            .Should()
            .BeFalse();
    }

    [Fact]
    public void A_search_that_runs_out_of_passes_gives_an_answer_that_fits_and_says_so()
    {
        Problem problem = new RandomProblem(Stations: 7, Antennas: 3, GroundPerStation: 1, Uavs: 14)
        {
            GroundSinrTarget = 0.1,
        }.Draw(1);

        Solution solution = Solvers.Create(SolverKind.Exact, Free with { PassBudget = 5 }).Solve(problem);

        (solution.CutShort, solution.ProvenOptimal, BruteForce.Fits(problem.Uplink, solution.Association))
            .Should()
            .Be((true, false, true));
    }

    [Fact]
    public void Free_heights_never_lose_against_the_present_ones()
    {
        var shape = new RandomProblem { UavHeightM = 180 };
        ISolver solver = Solvers.Create(SolverKind.Exact, Free);

        double[] gains =
        [
            .. Enumerable
                .Range(0, 10)
                .Select(seed =>
                    solver.Solve((shape with { FreeHeights = true }).Draw(seed)).UavSinr.Min()
                    / solver.Solve(shape.Draw(seed)).UavSinr.Min()
                ),
        ];

        gains.Min().Should().BeGreaterThan(1 - 1e-9);
        gains.Max().Should().BeGreaterThan(1.01);
    }
}
