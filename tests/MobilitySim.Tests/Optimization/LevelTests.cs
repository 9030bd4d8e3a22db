using System.Numerics;
using MathNet.Numerics.Distributions;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Optimization.Levels;
using MobilitySim.Radio;
using MobilitySim.Reference;

namespace MobilitySim.Tests.Optimization;

public class LevelTests
{
    [Theory]
    [InlineData(8, 0.0, 0.35)]
    [InlineData(4, 0.0, 0.2)]
    [InlineData(8, 0.9, 0.6)]
    [InlineData(8, 0.995, 0.9)]
    public void The_chance_of_a_miss_averages_to_the_share_of_draws_that_miss(int antennas, double correlation, double target)
    {
        const int Draws = 200_000;
        var random = new Random(1);
        double noisePower = 1 - (correlation * correlation);
        (double chances, int misses) = (0, 0);
        for (int draw = 0; draw < Draws; draw++)
        {
            Complex[] channel =
            [
                .. Enumerable
                    .Range(0, antennas)
                    .Select(_ =>
                        correlation
                        + (Math.Sqrt(noisePower / 2) * new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1)))
                    ),
            ];
            double squaredLength = ComplexSpans.SquaredNorm(channel);
            double knownAlong = correlation * channel.Sum(entry => entry.Real) / Math.Sqrt(squaredLength);

            // A beam that has half of the antennas left, after its nulls.
            double sinr = ComplexSpans.SquaredNorm(channel.AsSpan(0, antennas / 2)) / (antennas / 2);
            misses += sinr < target ? 1 : 0;
            var table = new GroundMisses(target);
            table.Load([
                [GroundSpread.GivenDirection(antennas, squaredLength, knownAlong, noisePower)],
            ]);
            chances += table.Expected([sinr], new double[1]);
        }

        (chances / misses).Should().BeApproximately(1, 0.25);
        misses.Should().BeGreaterThan(1000);
    }

    [Fact]
    public void The_slopes_are_those_of_small_changes()
    {
        LevelScorer scorer = Loaded(new RandomProblem(), seed: 0);
        int[] association = [0, 1, 2, 0];
        double[] logLevels = [0.3, -0.2, 0.6, 0];
        LevelScore score = scorer.Score(association, logLevels);

        for (int uav = 0; uav < 4; uav++)
        {
            LevelScore moved = scorer.Score(
                association,
                [.. logLevels.Select((level, other) => level + (other == uav ? 1e-5 : 0))]
            );

            ((moved.SmoothLeastRate - score.SmoothLeastRate) / 1e-5)
                .Should()
                .BeApproximately(score.Benefit[uav] - score.Interference[uav], 3e-3);
            ((moved.Harm - score.Harm) / 1e-5).Should().BeApproximately(score.HarmSlope[uav], 1e-4);
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(40)]
    public void The_search_is_as_good_as_a_fine_grid_of_levels(double price)
    {
        for (int seed = 0; seed < 400; seed += 100)
        {
            LevelScorer scorer = Loaded(new RandomProblem(Uavs: 2), seed);
            double[] grid = [.. Enumerable.Range(0, 46).Select(step => -5 + (0.2 * step))];

            LevelAnswer answer = new LevelSearch(scorer, new LevelGoal(price, FloorBpsHz: 0, PassBudget: 20_000)).Run(
                [0, 1],
                [0, 0]
            );

            double best = grid.SelectMany(
                    first => grid,
                    (first, second) => scorer.Score([0, 1], [first, second], withSlopes: false).Worth(price)
                )
                .Max();
            answer.Score.Worth(price).Should().BeGreaterThan(best - 0.02);
        }
    }

    [Fact]
    public void A_search_that_runs_out_of_passes_says_so() =>
        new LevelSearch(Loaded(new RandomProblem(), 0), new LevelGoal(40, 0, PassBudget: 1))
            .Run([0, 1, 2, 0], [3, -3, 3, -3])
            .CutShort.Should()
            .BeTrue();

    [Fact]
    public void Predictive_examines_few_associations_of_a_large_fleet()
    {
        Problem[] problems =
        [
            .. Enumerable
                .Range(0, 6)
                .Select(
                    new RandomProblem(Stations: 19, Antennas: 8, GroundPerStation: 1, Uavs: 40) { GroundSinrTarget = 0 }.Draw
                ),
        ];

        Solution[] decisions = Array.ConvertAll(problems, Solvers.Create(SolverKind.Predictive).Solve);

        decisions
            .Should()
            .OnlyContain(solution => solution.Passes < 400 && !solution.CutShort, "all pairs would be 7,020 a step");
        decisions
            .Average(solution => solution.MinUavRateBpsHz)
            .Should()
            .BeGreaterThan(problems.Average(problem => Solvers.Create(SolverKind.Nearest).Solve(problem).MinUavRateBpsHz.Value));
    }

    /// <summary>One geometry, with the fading of 32 other problems.</summary>
    private static LevelScorer Loaded(RandomProblem shape, int seed)
    {
        Uplink places = shape.Draw(seed).Uplink;
        Uplink[] draws = [.. Enumerable.Range(seed, 32).Select(other => shape.Draw(other).Uplink)];
        foreach (Uplink draw in draws)
        {
            Enumerable
                .Range(0, draw.Channel.UserCount)
                .ToList()
                .ForEach(user => places.Channel.Gains(user).CopyTo(draw.Channel.Gains(user)));
        }

        var scorer = new LevelScorer(groundSinrTarget: 1);
        scorer.Load(
            new PowerForecast(
                draws,
                [.. draws.Select(draw => draw.GroundStations.Select(_ => new GroundSpread(1, 4)).ToArray())],
                UavSpread: 0
            )
        );
        return scorer;
    }
}
