using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Reference;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Optimization;

public class BilayerTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(2, 6, 0, 2)]
    [InlineData(4, 4, 0.0125, 1)]
    public void It_reaches_97_percent_of_exact_and_is_never_below_nearest(
        int groundPerStation,
        int uavs,
        double errorVariance,
        double target
    )
    {
        var shape = new RandomProblem(3, 8, groundPerStation, uavs)
        {
            Error = new(errorVariance, 0.6),
            GroundSinrTarget = target,
        };
        double bilayerSum = 0,
            exactSum = 0;
        foreach (Problem problem in Enumerable.Range(0, 100).Select(shape.Draw))
        {
            Solution bilayer = Solve(SolverKind.Bilayer, problem),
                exact = Solve(SolverKind.Exact, problem);
            ShouldBeSound(problem, bilayer);
            bilayer.CutShort.Should().BeFalse();
            bilayer.MinUavRateBpsHz.Should().BeLessThan(exact.MinUavRateBpsHz.Value + 1e-9);
            (bilayerSum, exactSum) = (bilayerSum + bilayer.MinUavRateBpsHz.Value, exactSum + exact.MinUavRateBpsHz.Value);
        }

        output.WriteLine($"bilayer reaches {bilayerSum / exactSum:P2} of exact");
        (bilayerSum / exactSum).Should().BeGreaterThan(0.97);
    }

    [Fact]
    public void Tight_antennas_power_caps_and_singular_errors_give_sound_answers() => SolverTests.Cases.ForAll(150, example =>
        {
            Problem problem = example.Shape.Draw(example.Seed);

            ShouldBeSound(problem, Solve(SolverKind.Bilayer, problem));
        });

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Dead_or_identical_channels_give_no_NaN(double entry)
    {
        Problem problem = new RandomProblem
        {
            FreeHeights = true,
            GroundSinrTarget = 0,
            Error = default,
        }.Draw(1);
        Enumerable.Range(0, 16).ToList().ForEach(user => problem.Uplink.Channel.Estimates(user).Fill(entry));

        foreach (Solution solution in new[] { SolverKind.Bilayer, SolverKind.Exact }.Select(kind => Solve(kind, problem)))
        {
            solution
                .UavSinr.Concat(solution.GroundSinr)
                .Concat(solution.HeightsM)
                .Should()
                .OnlyContain(value => double.IsFinite(value) && value >= 0);
        }
    }

    [Fact]
    public void The_trace_rises_to_the_answer()
    {
        Solution solution = Solve(SolverKind.Bilayer, new RandomProblem { FreeHeights = true, GroundSinrTarget = 0.3 }.Draw(4));

        solution.Trace.Select(step => step.Step).Distinct().Should().Equal("bisection", "heights");
        solution.Trace.Select(step => step.BestSinr).Should().BeInAscendingOrder().And.EndWith(solution.UavSinr.Min());
    }

    private static Solution Solve(SolverKind kind, Problem problem) => Solvers.Create(kind).Solve(problem);

    private static void ShouldBeSound(Problem problem, Solution solution)
    {
        Solution nearest = Solve(SolverKind.Nearest, problem);
        (double[] ground, double[] uavs) = BruteForce.Sinrs(problem.Uplink, solution.Association);
        BruteForce.Fits(problem.Uplink, solution.Association).Should().BeTrue();
        solution.UavSinr.ShouldMatch(uavs, 1e-8);
        solution.Feasible.Should().Be(ground.All(sinr => sinr >= problem.GroundSinrTarget));
        solution.ProvenOptimal.Should().BeFalse();
        nearest.Beats(solution).Should().BeFalse();
    }

    [Fact]
    public void The_papers_single_start_takes_fewer_passes_and_gives_less_on_average()
    {
        Problem[] problems = [.. Enumerable.Range(0, 25).Select(new RandomProblem { GroundSinrTarget = 0 }.Draw)];
        Solution[] Solve(bool restarts) =>
            Array.ConvertAll(problems, Solvers.Create(SolverKind.Bilayer, new() { BilayerRestarts = restarts }).Solve);

        (Solution[] single, Solution[] restarted) = (Solve(false), Solve(true));

        single.Sum(solution => solution.Passes).Should().BeLessThan(restarted.Sum(solution => solution.Passes));
        single
            .Average(solution => solution.MinUavRateBpsHz.Value)
            .Should()
            .BeLessThan(restarted.Average(solution => solution.MinUavRateBpsHz.Value));
    }
}
