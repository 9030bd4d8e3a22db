using System.Numerics;
using System.Reactive.Linq;
using Microsoft.Reactive.Testing;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Reference;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Simulation;

public class PipelineTests
{
    [Fact]
    public void Ticks_come_at_their_times_on_the_injected_scheduler_and_then_complete()
    {
        var scheduler = new TestScheduler();
        ITestableObserver<TickResult> observer = scheduler.CreateObserver<TickResult>();
        scheduler.AdvanceTo(1000);

        Replay.Scenario("Simulation:Duration=0.35").Simulate(scheduler).Subscribe(observer);
        scheduler.Start();

        // A test scheduler adds 100 ns to each step that is due at once, and starting takes two.
        observer.Messages.Select(message => message.Time - 1000).Should().Equal(2, 1_000_000, 2_000_000, 3_000_000, 3_000_000);
        observer.Messages[^1].Value.Kind.Should().Be(System.Reactive.NotificationKind.OnCompleted);
    }

    [Theory]
    [InlineData("0.25", new[] { 0, 0.3, 0.5, 0.8, 1.0 })]
    [InlineData("300ms", new[] { 0, 0.3, 0.6, 0.9 })]
    [InlineData("never", new[] { 0.0 })]
    public void Under_instant_scoring_updates_fall_on_the_first_tick_at_or_after_each_multiple(
        string period,
        double[] expectedS
    ) => Replay.RunOnTicks($"Simulation:Duration=1.1 Optimizer:Period={period}").UpdateTimesS().Should().Equal(expectedS);

    [Fact]
    public void A_period_that_is_no_multiple_of_the_tick_keeps_its_mean_rate() =>
        Replay.Run("Optimizer:Period=0.15").UpdateTimesS().Should().HaveCount(400);

    [Fact]
    public void Decisions_take_effect_after_the_latency_even_when_several_are_on_their_way()
    {
        List<TickResult> results = Replay.RunOnTicks("Simulation:Duration=3 Optimizer:Period=0.2 Optimizer:Latency=0.45");

        results.Take(5).Should().OnlyContain(result => result.TookEffect().Length == 0 && result.Handovers == 0);
        for (int tick = 5; tick < results.Count; tick++)
        {
            Update inForce = results[(tick - 5) / 2 * 2].Made[0];
            results[tick].Uavs.Select(uav => uav.Station).Should().Equal(inForce.Solution.Association);
            results[tick].Uavs.Should().OnlyContain(uav => uav.DecisionAge == results[tick].Tick.Time - inForce.Time);
        }
    }

    [Theory]
    [InlineData("tick")]
    [InlineData("never")]
    public void A_fresh_decision_achieves_what_it_promised(string beamPeriod)
    {
        TickResult[] updated = [.. Replay.RunOnTicks($"Beams:Period={beamPeriod}").Where(result => result.Made.Length > 0)];

        updated
            .SelectMany(result => result.Uavs.Select(uav => uav.Sinr))
            .ShouldMatch(updated.SelectMany(result => result.Made[0].Solution.UavSinr), 1e-9);
        updated
            .Select(result => result.Ground.TargetMet)
            .Should()
            .Equal(updated.Select(result => result.Made[0].Solution.Feasible));
    }

    [Theory]
    [InlineData("never", 0, 20)]
    [InlineData("0.5", 0, 5)]
    [InlineData("never", 3, 20)]
    public void The_logged_rate_is_that_of_the_held_beams_on_the_present_channel(
        string beamPeriod,
        int latencyTicks,
        int ticksPerBeam
    )
    {
        Scenario scenario = Replay.Scenario(
            $"{Replay.OnTicks} Simulation:Duration=6 Beams:Period={beamPeriod} Optimizer:Latency={latencyTicks * 100}ms"
        );
        List<Uplink> channels = scenario.Watch((truth, _) => scenario.Band.Over(truth.Channel.Copy()));
        List<TickResult> results = Replay.Collect(scenario.Simulate);

        for (int tick = latencyTicks; tick < results.Count; tick++)
        {
            int[] association = [.. results[tick].Uavs.Select(uav => uav.Station)];
            MathNetKernel then = Factored(channels[(tick - latencyTicks) / ticksPerBeam * ticksPerBeam], association),
                now = Factored(channels[tick], association);
            double[] expected =
            [
                .. Enumerable
                    .Range(0, 16)
                    .Select(user =>
                    {
                        var beam = new Complex[8];
                        int station = channels[tick].ServingStation(user, association);
                        then.Beam(station, user, beam);
                        return now.SinrOf(station, user, beam);
                    }),
            ];

            results[tick]
                .Uavs.Select(uav => uav.Sinr)
                .Append(results[tick].Ground.MinSinr.Value)
                .ShouldMatch([.. expected[12..], expected[..12].Min()], 1e-8);
        }
    }

    [Theory]
    [InlineData("rician")]
    [InlineData("nakagami")]
    [InlineData("frozen")]
    public void Channels_depend_on_the_seed_and_not_on_solver_periods_or_tick(string fading)
    {
        Complex[] ChannelsAtWholeSeconds(string settings)
        {
            Scenario scenario = Replay.Scenario($"Radio:Fading={fading} Simulation:Duration=3 {settings}");
            List<Complex> seen = [];
            Replay.Collect(scheduler =>
                scenario
                    .Worlds(scheduler, RunOptions.Default)
                    .Do(frame =>
                        seen.AddRange(
                            frame.Tick.Time.Milliseconds > 0
                                ? []
                                : Enumerable
                                    .Range(0, 16)
                                    .SelectMany(user =>
                                        frame.World.Channels.At(frame.Tick.Time).Channel.Estimates(user).ToArray()
                                    )
                        )
                    )
                    .Control(scenario, RunOptions.Default)
            );
            return [.. seen];
        }

        Complex[] usual = ChannelsAtWholeSeconds("");

        usual
            .Should()
            .HaveCount(3 * 16 * 24)
            .And.Equal(
                ChannelsAtWholeSeconds("Optimizer:Solver=nearest Optimizer:Period=0.7 Csi:Period=0.4 Simulation:Tick=50ms")
            );
        usual.Should().NotIntersectWith(ChannelsAtWholeSeconds("Simulation:Seed=2"));
    }

    [Fact]
    public void Every_subscription_starts_afresh()
    {
        Scenario scenario = Replay.Scenario("Simulation:Duration=3 Csi:Period=0.3 Optimizer:Latency=0.2");
        var scheduler = new TestScheduler();
        IObservable<UavResult> rates = scenario.Simulate(scheduler).SelectMany(result => result.Uavs);
        List<UavResult> first = [],
            second = [];

        rates.Subscribe(first.Add);
        scheduler.AdvanceBy(TimeSpan.FromSeconds(1).Ticks);
        rates.Subscribe(second.Add);
        scheduler.Start();

        second.Should().HaveCount(120).And.Equal(first);
    }

    [Fact]
    public void A_UAV_transmits_only_while_it_flies()
    {
        List<TickResult> alone = Replay.Run("Optimizer:Solver=nearest", Replay.Hover(0, 150));
        List<TickResult> joined = Replay.Run(
            "Optimizer:Solver=nearest",
            Replay.Hover(0, 150),
            Replay.Hover(-150, -90, fromS: 2.55, toS: 5)
        );

        for (int tick = 0; tick < alone.Count; tick++)
        {
            bool bothFly = tick is >= 26 and <= 50;
            joined[tick].Uavs.Select(uav => uav.Station).Should().Equal(bothFly ? [0, 1] : [0]);
            (joined[tick].Uavs[0].Sinr < alone[tick].Uavs[0].Sinr).Should().Be(bothFly);
            (joined[tick].Uavs[0].Sinr == alone[tick].Uavs[0].Sinr).Should().Be(!bothFly);
        }

        joined.Sum(result => result.Handovers).Should().Be(0);
    }

    [Theory]
    [InlineData("Beams:Period=never Csi:Period=0.7")]
    [InlineData("Beams:Period=0.3 Csi:Period=never Optimizer:Latency=1.3")]
    public void Stations_are_never_overfull_while_UAVs_come_and_go(string settings)
    {
        var flights = Enumerable
            .Range(0, 20)
            .Select(uav => Replay.Hover(10 * uav, 100, fromS: 0.75 * uav, toS: (0.75 * uav) + 2.2))
            .ToArray();

        List<TickResult> results = Replay.Run(
            $"Network:Antennas=3 Network:GroundUsersPerStation=2 Optimizer:Period=0.5 Simulation:Duration=18 {settings}",
            flights
        );

        results.Max(result => result.Uavs.Length).Should().Be(3);
        results
            .Should()
            .OnlyContain(result =>
                result.Uavs.DistinctBy(uav => uav.Station).Count() == result.Uavs.Length && result.Uavs.All(uav => uav.Sinr > 0)
            );
        results[^1].MinUavRateBpsHz.Should().BeNull();
    }

    [Fact]
    public void Handovers_count_changes_of_station()
    {
        List<TickResult> results = Replay.Run(
            "Optimizer:Solver=nearest Optimizer:Period=tick",
            Replay.Line(-200, 210, y: -100, durationS: 10)
        );

        results
            .Where(result => result.Handovers > 0)
            .Select(result => (result.Tick.Time.TotalSeconds, result.Uavs[0].Station))
            .Should()
            .Equal((4.9, 2));
    }

    [Fact]
    public void Exact_on_every_tick_is_never_below_nearest_where_that_is_feasible()
    {
        var pairs = Replay
            .RunOnTicks("Optimizer:Period=tick")
            .Zip(Replay.RunOnTicks($"Optimizer:Period=tick Optimizer:Solver={SolverKind.Nearest}"))
            .ToList();

        pairs.Should().OnlyContain(pair => pair.First.MinUavRateBpsHz >= pair.Second.MinUavRateBpsHz - 1e-9);
        pairs.Should().Contain(pair => pair.First.MinUavRateBpsHz > pair.Second.MinUavRateBpsHz + 0.1);
    }

    private static MathNetKernel Factored(Uplink uplink, int[] association)
    {
        var kernel = new MathNetKernel();
        kernel.Load(uplink);
        kernel.Factor(uplink.TransmitPowersMw(association).AsSpan(uplink.GroundCount));
        return kernel;
    }
}
