using System.Reactive.Linq;

namespace MobilitySim.Tests.Simulation;

/// <summary>The examples of docs/library.md, which a test holds to this file. They use public types only.</summary>
public class LibraryExamples
{
    [Fact]
    public async Task Subscribing()
    {
        var simulator = new Simulator().With("Flight:Files:0", "builtin:survey").With("Optimizer:Period", "5s");

        double? meanRate = await simulator.Rates().Average(sample => sample.MinRateBpsHz);

        meanRate
            .Should()
            .BeApproximately(
                Support.Replay.MeanMinRate(Support.Replay.Run("Flight:Files:0=builtin:survey Optimizer:Period=5")),
                1e-12
            );
    }

    [Fact]
    public async Task Events()
    {
        IList<Handover> handovers = await new Simulator().Events().OfType<Handover>().ToList();

        handovers.Should().HaveCount((int)Support.Replay.Summary("").Handovers).And.NotBeEmpty();
    }

    [Fact]
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Usage", "xUnit1051", Justification = "It stands as it is in the docs.")]
    public void Own_controller()
    {
        var simulator = new Simulator().WithController(() => new Strongest());

        SweepResult sweep = simulator.Sweep(solvers: ["nearest"], periods: ["1s", "5s"], seeds: 8);

        string Figures(SweepRow row) => $"{row.Period} {row.MeanMinRateBpsHz.Mean} {row.GroundHarm.Mean} {row.HandoversPerMin}";
        sweep.Rows.Select(row => row.Solver).Should().Equal("own", "own", "nearest", "nearest");
        sweep.Rows.Take(2).Select(Figures).Should().Equal(sweep.Rows.Skip(2).Select(Figures));
        sweep.Rows[0].GainOverNearest.Value.Mean.Should().BeApproximately(0, 0.02, "it is tuned nearest, looking less often");
    }

    [Fact]
    public async Task Pushed_positions()
    {
        // One UAV flies 300 m east in 20 s. A Subject that your own feed pushes into does as well.
        PositionFix[] fixes =
        [
            new(uav: 0, new UavPosition(-150, 40, 120), TimeSpan.Zero),
            new(uav: 0, new UavPosition(150, 40, 120), TimeSpan.FromSeconds(20)),
        ];
        var simulator = new Simulator().WithPositions(fixes.ToObservable());

        IList<RateSample> samples = await simulator.Rates().ToList();

        // On its first tick, a pushed UAV has no velocity yet.
        Support.Numbers.ShouldMatch(
            samples.Skip(1).Select(sample => sample.MinRateBpsHz.Value),
            Support
                .Replay.Run("", Support.Replay.Line(-150, 150, 40, 20, z: 120))
                .Skip(1)
                .Select(result => result.MinUavRateBpsHz.Value),
            1e-4
        );
    }

    [Fact]
    public async Task Own_solver()
    {
        // Put all UAVs on the one station that gives the best least rate.
        var simulator = new Simulator().WithSolver(problem =>
            Enumerable
                .Range(0, problem.Capacities.Count)
                .Select(station => Enumerable.Repeat(station, problem.UavCount).ToArray())
                .OrderByDescending(association => problem.Evaluate(association).MinRateBpsHz)
                .First()
        );

        IList<RateSample> samples = await simulator.Rates().ToList();

        samples.Should().HaveCount(600).And.OnlyContain(sample => sample.Uavs.DistinctBy(uav => uav.Station).Count() == 1);
    }

    [Fact]
    public async Task Own_trigger()
    {
        var simulator = new Simulator().WithTrigger(sample => sample.MinRateBpsHz < 1);

        IList<RateSample> samples = await simulator.Rates().ToList();

        samples
            .Select(sample => sample.Updated)
            .Should()
            .Equal(samples.SkipLast(1).Select(sample => sample.MinRateBpsHz < 1).Prepend(true));
    }

    [Fact]
    public async Task Own_positions()
    {
        // Two UAVs fly east at 12 m/s, for as long as anyone listens.
        var simulator = new Simulator().WithPositions(uavCount: 2, (uav, time) =>
            new UavPosition(-300 + (12 * time.TotalSeconds), 100 * uav, 120)
        );

        RateSample afterTenSeconds = await simulator.Rates().FirstAsync(sample => sample.Time.TotalSeconds >= 10);

        afterTenSeconds
            .Uavs.Select(uav => uav.Position)
            .Should()
            .Equal(new UavPosition(-180, 0, 120), new UavPosition(-180, 100, 120));
    }

    [Fact]
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Usage",
        "xUnit1051",
        Justification = "The example stands as it is in the docs."
    )]
    public void Studies()
    {
        var simulator = new Simulator().With("Simulation:Duration", "10s");

        SweepResult sweep = simulator.Sweep(solvers: ["exact", "nearest"], periods: ["1s", "5s"], seeds: 8);
        SweepRow best = sweep.Rows.MaxBy(row => row.MeanMinRateBpsHz.Mean);

        TuningResult tuning = simulator.Tune(maxLoss: 0.1, mostSeeds: 5);
        IObservable<RateSample> rates = tuning.Recommended.Rates();

        sweep.Rows.Should().HaveCount(4);
        best.MeanMinRateBpsHz.Mean.Should()
            .BeApproximately(
                Enumerable
                    .Range(1, 8)
                    .Average(seed =>
                        Support
                            .Replay.Summary(
                                $"Simulation:Duration=10 Simulation:Seed={seed} Optimizer:Phase=random "
                                    + $"Optimizer:Solver={best.Solver} Optimizer:Period={best.Period.Value.TotalSeconds}"
                            )
                            .MeanMinUavRate.Value
                    ),
                1e-9
            );
        rates.ToEnumerable().Should().HaveCount(100);
        Enumerable
            .Range(11, 5)
            .Average(seed =>
                tuning
                    .Recommended.With("Simulation:Seed", $"{seed}")
                    .Rates()
                    .ToEnumerable()
                    .Average(sample => sample.MinRateBpsHz)
            )
            .Should()
            .BeApproximately(tuning.MeanMinRateBpsHz.Mean, 1e-9, "seeds 1 to 10 made the choice");
    }

    [Fact]
    public async Task Mistakes_are_named_and_warnings_delivered()
    {
        FluentActions
            .Invoking(() => new Simulator().With("Optimizer:Peroid", "1"))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*did you mean 'Optimizer:Period'?");
        await FluentActions
            .Awaiting(async () => await new Simulator().WithSolver(_ => [0]).Rates())
            .Should()
            .ThrowAsync<ArgumentException>()
            .WithMessage("*does not give 4 UAVs a station*");
        (await new Simulator().With("Flight:Files:0", "builtin:delivery").Rates().SelectMany(sample => sample.Warnings).ToList())
            .Should()
            .ContainSingle()
            .Which.Should()
            .Contain("height");
    }
}

internal sealed class Strongest : IController
{
    public Decision Decide(Observation observation)
    {
        int[] room = [.. observation.Capacities];
        var stations = new int[observation.Uavs.Count];
        for (int uav = 0; uav < stations.Length; uav++)
        {
            stations[uav] = Enumerable
                .Range(0, room.Length)
                .Where(station => room[station] > 0)
                .MaxBy(station => observation.Gain(uav, station));
            room[stations[uav]]--;
        }

        return new Decision { Stations = stations };
    }
}
