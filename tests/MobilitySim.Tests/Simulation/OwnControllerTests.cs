using System.Reactive.Linq;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Simulation;

public class OwnControllerTests
{
    [Theory]
    [InlineData("")]
    [InlineData("Simulation:Timing=typical Radio:Propagation=uma Csi:Period=30ms Beams:Period=20ms")]
    [InlineData("Simulation:Timing=typical Power:Control=optimize")]
    [InlineData("Power:Control=optimize Power:Period=50ms Simulation:Duration=3")]
    [InlineData("Trigger:Kind=rate Optimizer:Latency=0.2")]
    [InlineData("Csi:Source=pilots Csi:Pilots=8 Power:Control=optimize")]
    [InlineData("Flight:Files:0=builtin:delivery Flight:SpeedFactor=8")]
    public void The_strongest_station_equals_nearest(string settings)
    {
        Simulator simulator = Replay.Simulator($"Flight:SpeedFactor=4 {settings}");

        string[] own = Lines(simulator.WithController(() => new Strongest()));

        own.Should().Equal(Lines(simulator.With("Optimizer:Solver", "nearest")));
        own.Should().Contain(line => line.Contains("handed over from") || settings.Contains("Duration"));
    }

    [Fact]
    public void Levels_are_obeyed_after_the_latency_and_held_when_left_out()
    {
        Simulator simulator = Replay.Simulator("Simulation:Duration=5 Optimizer:Latency=0.5");
        Decision Decide(Observation now) =>
            now.Time == TimeSpan.Zero
                ? new() { LevelsDb = [-6, 0, 3, 0] }
                : new() { Stations = [.. now.Uavs.Select(uav => uav.Station.Value)] };

        RateSample[] steered = Samples(simulator.WithController(() => new Lambda(Decide)));
        RateSample[] held = Samples(simulator.WithController(() => new Lambda(_ => Decision.Hold)));

        double[] Raised(int tick) =>
            [
                .. steered[tick]
                    .Uavs.Zip(held[tick].Uavs, (uav, plain) => Math.Round(uav.TransmitPowerDbm - plain.TransmitPowerDbm, 9)),
            ];
        Raised(4).Should().Equal(0, 0, 0, 0);
        Raised(5).Should().Equal(-6, 0, 3, 0);
        Raised(49).Should().Equal(-6, 0, 3, 0);
        held.Should().NotContain(sample => sample.Updated);
    }

    [Fact]
    public void A_candidate_scores_what_it_then_achieves_on_a_still_channel()
    {
        Promise promise = null;
        Decision Decide(Observation now)
        {
            promise = now.Evaluate([2, 1, 0, 0], [1, -2, 0, 4]);
            return new Decision { Stations = [2, 1, 0, 0], LevelsDb = [1, -2, 0, 4] };
        }

        RateSample first = Samples(
            Replay.Simulator($"{Replay.OnTicks} Simulation:Duration=0.1").WithController(() => new Lambda(Decide))
        )[0];

        promise.UavSinrDb.ShouldMatch(first.Uavs.Select(uav => 10 * Math.Log10(uav.Sinr)), 1e-9);
        promise.MinRateBpsHz.Should().BeApproximately(first.MinRateBpsHz.Value, 1e-9);
    }

    [Fact]
    public void Heights_are_flown_at_the_climb_rate_and_move_no_other_cell_of_a_sweep()
    {
        Simulator plain = Replay.Simulator("Simulation:Duration=10");
        Simulator climbing = plain.WithController(() => new Lambda(_ => new Decision { HeightsM = [200, null, null, null] }));
        double NearestIn(Simulator simulator) => simulator.Sweep(["nearest"], ["2s"], seeds: 2).Rows[^1].MeanMinRateBpsHz.Mean;

        Samples(climbing)[50].Uavs.Select(uav => uav.Position.HeightM).ShouldMatch([115, 110, 120, 130], 1e-9);
        NearestIn(climbing).Should().Be(NearestIn(plain));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_hold_does_not_silence_the_rate_trigger(bool decidesAtFirst)
    {
        List<UpdateCause> causes = [];
        Decision Decide(Observation now)
        {
            causes.Add(now.Cause);
            return decidesAtFirst && now.Time == TimeSpan.Zero ? new Strongest().Decide(now) : Decision.Hold;
        }

        Samples(Replay.Simulator("Trigger:Kind=rate Simulation:Duration=15").WithController(() => new Lambda(Decide)));

        causes.Count(cause => cause is UpdateCause.Rate or UpdateCause.Ground).Should().BeGreaterThan(3);
    }

    [Fact]
    public void A_UAV_that_has_been_away_starts_afresh_and_a_level_is_cut_to_the_cap_that_can_be_observed()
    {
        double capDb = 0;
        Decision Decide(Observation now)
        {
            capDb = now.MostLevelDb(0, 2);
            return now.Time == TimeSpan.Zero
                ? new() { Stations = [2, 2], LevelsDb = [100, -10] }
                : new() { HeightsM = [null, null] };
        }

        Simulator plain = Replay
            .Simulator("Simulation:Duration=3")
            .WithPositions(2, (uav, time) =>
                uav == 1 && time.TotalSeconds is > 1 and < 1.5 ? null : new UavPosition(-150, 50 * uav, 100)
            );

        RateSample[] samples = Samples(plain.WithController(() => new Lambda(Decide)));
        RateSample openLoop = Samples(plain.WithController(() => new Lambda(_ => new() { Stations = [2, 2] })))[^1];

        samples[15].Uavs[1].Station.Should().NotBe(2);
        (samples[^1].Uavs[1].Station, samples[^1].Uavs[1].TransmitPowerDbm)
            .Should()
            .Be((samples[15].Uavs[1].Station, samples[15].Uavs[1].TransmitPowerDbm));
        (samples[^1].Uavs[0].TransmitPowerDbm - openLoop.Uavs[0].TransmitPowerDbm).Should().BeApproximately(capDb, 1e-9);
    }

    [Fact]
    public void Bad_decisions_are_refused_with_their_time_and_cause()
    {
        void Refused(Decision decision, string cause) =>
            FluentActions
                .Invoking(() =>
                    Samples(
                        new Simulator().WithController(() =>
                            new Lambda(now => now.Time.TotalSeconds < 2 ? Decision.Hold : decision)
                        )
                    )
                )
                .Should()
                .Throw<ArgumentException>()
                .WithMessage($"The controller's decision at 2 s: {cause}*");

        Refused(new Decision { Stations = [0, 1] }, "[0, 1] does not give 4 UAVs a station");
        Refused(new Decision { Stations = [0, 1, 2, 3] }, "[0, 1, 2, 3] does not give 4 UAVs a station");
        Refused(new Decision { LevelsDb = [0, double.NaN, 0, 0] }, "[0, NaN, 0, 0] does not give 4 UAVs a level");
        Refused(
            new Decision { HeightsM = [50, null, 100, 100] },
            "[50, null, 100, 100] does not give 4 UAVs a height each from 100 to 300 m"
        );
    }

    [Fact]
    public void An_observation_that_is_kept_says_that_its_channel_is_gone_and_the_controller_is_disposed_of()
    {
        Observation kept = null;
        var controller = new Lambda(now =>
        {
            kept ??= now;
            return Decision.Hold;
        });

        Samples(Replay.Simulator("Simulation:Duration=3").WithController(() => controller));

        FluentActions.Invoking(() => kept.Gain(0, 0)).Should().Throw<InvalidOperationException>().WithMessage("*of 0 s is over*");
        kept.Uavs[0].Position.Should().Be(new UavPosition(-300, -260, 100));
        controller.IsDisposed.Should().BeTrue();
    }

    [Fact]
    public void A_tuning_tries_the_controller_beside_the_simple_rules_and_its_answer_runs_it()
    {
        int madeCount = 0;
        IController Counted()
        {
            Interlocked.Increment(ref madeCount);
            return new Strongest();
        }

        TuningResult tuning = Replay
            .Simulator("Simulation:Duration=6")
            .WithController(Counted)
            .Tune(mostSeeds: 5, cancellation: TestContext.Current.CancellationToken);
        int madeByTuning = madeCount;
        double replayed = Enumerable
            .Range(start: 11, count: 5)
            .Average(freshSeed =>
                Samples(tuning.Recommended.With("Simulation:Seed", $"{freshSeed}")).Average(sample => sample.MinRateBpsHz.Value)
            );

        tuning.ToString().Should().Match("Re-optimise every *, with your controller*");
        replayed.Should().BeApproximately(tuning.MeanMinRateBpsHz.Mean, 1e-9);
        madeCount.Should().Be(madeByTuning + 5);
    }

    private static RateSample[] Samples(Simulator simulator) => [.. simulator.Rates().ToList().Wait()];

    private static string[] Lines(Simulator simulator) =>
        [
            .. simulator
                .Events()
                .Select(happened => $"{happened} {(happened as RatesScored)?.Sample.MinRateBpsHz}")
                .ToList()
                .Wait(),
        ];
}

internal sealed class Lambda(Func<Observation, Decision> decide) : IController, IDisposable
{
    public bool IsDisposed { get; private set; }

    public Decision Decide(Observation observation) => decide(observation);

    public void Dispose() => IsDisposed = true;
}
