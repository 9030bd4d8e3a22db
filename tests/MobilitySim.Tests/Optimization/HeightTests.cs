using System.Collections.Concurrent;
using CsCheck;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;
using MobilitySim.Radio.Propagation;
using MobilitySim.Reference;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Optimization;

public class HeightTests(ITestOutputHelper output)
{
    // The solvers mostly agree on the association, and a grid is slow.
    private static readonly ConcurrentDictionary<(int Seed, string Association), double?> GridBests = [];

    [Theory]
    [InlineData("Exact", 1)]
    [InlineData("Exact", 2)]
    [InlineData("Exact", 3)]
    [InlineData("Bilayer", 2)]
    [InlineData("Bilayer", 3)]
    [InlineData("Nearest", 3)]
    public void Heights_come_close_to_a_dense_grid_at_the_same_association(string solver, int uavs)
    {
        List<double> shortfalls = [];
        for (int seed = 0; seed < 40; seed++)
        {
            Problem problem = new RandomProblem(Uavs: uavs) { FreeHeights = true, UavHeightM = 180 }.Draw(seed);
            Solution solution = Solvers.Create(Enum.Parse<SolverKind>(solver)).Solve(problem);
            (int, string) key = (seed, string.Join(' ', solution.Association));
            if (solution.Feasible && GridBests.GetOrAdd(key, _ => BestOnGrid(problem, solution.Association)) is double best)
            {
                shortfalls.Add(Math.Max(0, best - solution.MinUavRateBpsHz.Value));
            }
        }

        output.WriteLine(
            $"{solver}, {uavs} UAVs: mean shortfall {shortfalls.Average():0.00000}, worst {shortfalls.Max():0.00000}"
        );
        shortfalls.Should().HaveCountGreaterThan(30);
        shortfalls.Average().Should().BeLessThan(0.005);
        shortfalls.Max().Should().BeLessThan(0.05);
    }

    [Theory]
    [InlineData("Exact", 400)]
    [InlineData("Nearest", 400)]
    [InlineData("Bilayer", 80)]
    public void Heights_never_lower_the_rate_or_break_a_ground_target(string solver, int count) =>
        SolverTests
            .Cases.Select(Gen.OneOf(100.0, 170, 300))
            .ForAll(count, example =>
            {
                Problem problem = (example.Item1.Shape with { FreeHeights = true, UavHeightM = example.Item2 }).Draw(
                    example.Item1.Seed
                );
                Solution free = Solvers.Create(Enum.Parse<SolverKind>(solver)).Solve(problem),
                    asGiven = Solvers.Create(Enum.Parse<SolverKind>(solver)).Solve(problem with { Heights = null });
                (double[] ground, double[] uavs) = BruteForce.Sinrs(At(problem, free.HeightsM), free.Association);

                asGiven.Beats(free).Should().BeFalse();
                free.ProvenOptimal.Should().BeFalse();
                free.HeightsM.Should().OnlyContain(heightM => heightM >= 100 && heightM <= 300);
                free.UavSinr.ShouldMatch(uavs, 1e-8);
                free.Feasible.Should().Be(ground.All(sinr => sinr >= problem.GroundSinrTarget * (1 - 1e-12)));
            });

    [Fact]
    public void A_step_in_the_gains_does_not_fool_the_search()
    {
        Problem problem = new RandomProblem(Uavs: 2)
        {
            FreeHeights = true,
            GroundSinrTarget = 0.1,
            AirMaxDbm = -20,
        }.Draw(1);
        HeightFreedom stepped = problem.Heights with
        {
            Propagations = [.. problem.Heights.Propagations.Select(inner => new BlockedBelow240(inner))],
        };
        Enumerable.Range(0, 2).ToList().ForEach(uav => stepped.Gains(uav, 100, problem.Uplink.Channel.Gains(12 + uav)));

        Solvers
            .Create(SolverKind.Exact)
            .Solve(problem with { Heights = stepped })
            .HeightsM.Should()
            .OnlyContain(heightM => heightM > 240);
    }

    private static double? BestOnGrid(Problem problem, int[] association)
    {
        int steps = association.Length == 3 ? 20 : 60;
        ChannelState[] channelsByStep =
        [
            .. from step in Enumerable.Range(0, steps + 1)
            let heightM = 100 + (200.0 / steps * step)
            select At(problem, [.. association.Select(_ => heightM)]).Channel,
        ];
        var moved = new Problem(At(problem, [.. association.Select(_ => 100.0)]), problem.GroundSinrTarget);
        var kernel = new VectorKernel();

        // The UAVs before this one have their heights already.
        double? BestFrom(int uav)
        {
            if (uav == association.Length)
            {
                Solution trial = Promises.UnderMmse(moved, association, kernel);
                return trial.Feasible ? trial.MinUavRateBpsHz : null;
            }

            int user = problem.Uplink.GroundCount + uav;
            return channelsByStep.Max(channel =>
            {
                channel.Gains(user).CopyTo(moved.Uplink.Channel.Gains(user));
                return BestFrom(uav + 1);
            });
        }

        return BestFrom(0);
    }

    private static Uplink At(Problem problem, double[] heightsM)
    {
        ChannelState channel = problem.Uplink.Channel.WithOwnGains();
        foreach ((int uav, Position place) in problem.Heights.Uavs.Index())
        {
            problem
                .Heights.Stations.Select(station => RandomProblem.AirLaw.Gain(station, place with { Z = heightsM[uav] }))
                .ToArray()
                .CopyTo(channel.Gains(problem.Uplink.GroundCount + uav));
        }

        return problem.Uplink with
        {
            Channel = channel,
        };
    }

    private sealed class BlockedBelow240(IPropagation smooth) : IPropagation
    {
        public void Gains(Position user, Span<double> gains)
        {
            smooth.Gains(user, gains);
            foreach (ref double gain in gains)
            {
                gain *= user.Z > 240 ? 1 : 1e-4;
            }
        }

        public bool HasLineOfSight(int station, Position user) => user.Z > 240;
    }
}
