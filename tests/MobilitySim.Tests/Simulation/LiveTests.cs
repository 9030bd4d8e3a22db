using System.Diagnostics.Metrics;
using System.Reactive.Linq;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Mavlink;
using static MobilitySim.Reference.LogBytes;

namespace MobilitySim.Tests.Simulation;

public class LiveTests
{
    [Fact]
    public void Pacing_keeps_to_absolute_times_catches_up_and_follows_speed_and_pauses()
    {
        var wall = new FakeWall();
        WallClockScheduler clock = null;
        int idleCalls = 0;
        clock = new WallClockScheduler(
            wall,
            span => wall.Now += span,
            () => clock.Speed = ++idleCalls >= 10 ? 0.5 : 0,
            CancellationToken.None
        )
        {
            Speed = 2,
        };
        List<(double WallMs, double LagMs)> seen = [];

        using IDisposable subscription = Clock
            .Ticks(TimeSpan.FromSeconds(0.1), 8, clock)
            .Subscribe(tick =>
            {
                seen.Add((Math.Round(wall.Now.TotalMilliseconds), Math.Round(clock.Lag.TotalMilliseconds)));
                wall.Now += TimeSpan.FromMilliseconds(
                    tick.Index switch
                    {
                        0 => 0,
                        2 => 120,
                        _ => 7,
                    }
                );
                clock.Speed = tick.Index == 6 ? 0 : clock.Speed;
                idleCalls = tick.Index == 6 ? 0 : idleCalls;
            });
        clock.Start();

        seen[..7].Should().Equal((0, 0), (50, 0), (100, 0), (220, 70), (227, 27), (250, 0), (300, 0));
        seen[7].WallMs.Should().BeGreaterThanOrEqualTo(307 + 1000 + 200, "a pause holds the next tick, and is not made up for");
    }

    [Fact]
    public void Recorded_controls_change_the_period_and_the_solver_at_their_ticks()
    {
        List<TickResult> results = Recorded(
            "",
            (7, new OptimiseNow()),
            (21, new PeriodChanged(Period.FromSeconds(0.5))),
            (33, new SolverChanged(SolverKind.Nearest))
        );

        results.UpdateTimesS().Should().Equal(0, 0.7, 2, 2.5, 3, 3.3, 3.5);
        results
            .Where(result => result.Made.Length > 0)
            .Select(result => result.Made[0].Solution.ProvenOptimal)
            .Should()
            .Equal(true, true, true, true, true, false, false);
    }

    [Fact]
    public void A_measured_decision_is_of_its_own_moment_and_triggers_meanwhile_are_merged()
    {
        List<TickResult> measured = Recorded(
            "Optimizer:Latency=measured Optimizer:Period=0.5",
            (17, new DecisionReady()),
            (19, new DecisionReady()),
            (26, new DecisionReady())
        );
        List<TickResult> prompt = Replay.Run("Optimizer:Period=tick Simulation:Duration=4");

        TickResult[] landed = [.. measured.Where(result => result.TookEffect().Length > 0)];
        landed
            .Select(result =>
                (result.Tick.Index, result.TookEffect()[0].Update.Time.TotalSeconds, result.TookEffect()[0].Update.MergedTriggers)
            )
            .Should()
            .Equal((17, 0, 0), (19, 1.7, 3), (26, 2, 0));
        landed
            .Should()
            .OnlyContain(result =>
                result
                    .TookEffect()[0]
                    .Update.Solution.UavSinr.SequenceEqual(
                        prompt.Single(other => other.Tick.Time == result.TookEffect()[0].Update.Time).Made[0].Solution.UavSinr
                    )
            );
    }

    [Fact]
    public void Ticks_go_on_while_a_measured_solver_is_stuck()
    {
        using var gate = new ManualResetEventSlim();
        using var metrics = new LiveMetrics();
        Scenario scenario = Scenario.Resolve(Replay.Layers("Optimizer:Latency=measured Simulation:Duration=5").Bind());

        List<TickResult> results = Replay.Collect(scheduler =>
            scenario
                .Worlds(scheduler, new RunOptions { Inbox = new Inbox(metrics) })
                .Control(scenario, options: new RunOptions { Solver = () => new GatedSolver(gate) })
        );
        gate.Set();

        results.Should().HaveCount(50).And.OnlyContain(result => result.TookEffect().Length == 0 && result.MinUavRateBpsHz > 0);
    }

    [Fact]
    public void Vehicles_join_coast_fall_silent_and_return_up_to_the_limit()
    {
        static PositionReceived Heard(int system, double longitude) =>
            new(new PositionReport(system, 0, new GeoPoint(47, longitude), 120, EastMps: 10, 0, 0));

        List<TickResult> results = Recorded(
            "Telemetry:Mavlink=udp://127.0.0.1:1 Telemetry:Silence=1.5 Telemetry:MostVehicles=2",
            (2, Heard(9, 8)),
            (5, Heard(3, 8.001)),
            (6, Heard(4, 8)),
            (30, Heard(9, 8)),
            (31, Heard(5, 90))
        );

        results
            .Select(result => string.Concat(result.Uavs.Select(uav => uav.Uav)))
            .Should()
            .Equal(
                Enumerable
                    .Range(0, 40)
                    .Select(tick => (tick is >= 5 and <= 20 ? "3" : "") + (tick is (>= 2 and <= 17) or >= 30 ? "9" : ""))
            );
        new[] { 2, 7, 12, 17, 30 }.Select(tick => results[tick].Uavs[^1].Position.X).Should().Equal(0, 5, 10, 10, 0);
    }

    [Fact]
    public void Reports_that_come_late_in_bursts_leave_a_steady_flight_steady()
    {
        // 10 m/s east, stamped every 200 ms; a degree of longitude is 111,319.49 m at the equator.
        static PositionReceived Stamped(int tick) =>
            new(
                new PositionReport(
                    1,
                    (uint)(50_000 + (100 * tick)),
                    new GeoPoint(0, 8 + (tick / 111_319.49)),
                    120,
                    EastMps: 10,
                    0,
                    0
                )
            );
        int[] delays = [0, 6, 5, 4, 3, 1, 0, 4, 3, 2];

        List<TickResult> results = Recorded(
            "Telemetry:Mavlink=udp://127.0.0.1:1",
            [.. Enumerable.Range(0, 20).Select(report => ((2 * report) + delays[report % 10], (LiveEvent)Stamped(2 * report)))]
        );

        results.Should().HaveCount(40);
        results.Select((result, tick) => Math.Abs(result.Uavs[0].Position.X - tick)).Max().Should().BeLessThan(0.01);
    }

    [Fact]
    public void Lost_late_repeated_and_damaged_packets_are_counted_and_published()
    {
        using var metrics = new LiveMetrics();
        List<uint> accepted = [];
        var decoder = new TelemetryDecoder(
            report => accepted.Add(report.BootMs),
            metrics.Count,
            Assert.Fail,
            TimeProvider.System
        );
        byte[] Frame(int step) => GlobalPosition(1 + (step % 2), 1, 254 + step, 9000 + step, 47, 8, 100);
        byte[] damaged = Frame(7);
        damaged[12] ^= 1;

        foreach (
            byte[] datagram in new[]
            {
                Frame(0),
                Pack(Frame(1), Frame(4)),
                Frame(3),
                Frame(4),
                Frame(5),
                damaged,
                "hello"u8.ToArray(),
                GlobalPosition(2, 1, 254 + 6, 5, 47, 8, 0),
            }
        )
        {
            decoder.Feed(datagram);
        }

        Dictionary<string, long> published = [];
        using var listener = new MeterListener
        {
            InstrumentPublished = (instrument, self) =>
            {
                if (instrument.Meter == metrics.Meter)
                {
                    self.EnableMeasurementEvents(instrument);
                }
            },
        };
        listener.SetMeasurementEventCallback<long>((_, value, tags, _) => published[(string)tags[0].Value] = value);
        listener.SetMeasurementEventCallback<double>((instrument, _, _, _) => published[instrument.Name] = 1);
        listener.Start();
        Replay.Scenario("Simulation:Duration=0.1").Events().ForEach(happened => metrics.Record(happened, TimeSpan.Zero));
        listener.RecordObservableInstruments();

        accepted.Should().Equal(9000, 9001, 9004, 9005, 5);
        new[] { "lost", "late", "repeated", "damaged" }.Select(reason => published[reason]).Should().Equal(1, 1, 1, 2);
        published.Should().ContainKeys("mobilitysim.tick.lag", "mobilitysim.solve.duration", "mobilitysim.uav.min_rate");
    }

    [Fact]
    public void The_parts_of_a_link_budget_make_up_its_SINR()
    {
        Scenario scenario = Replay.Scenario("Simulation:Duration=3 Beams:Period=1");

        UavResult[] uavs =
        [
            .. Replay
                .Collect(scheduler =>
                    scenario
                        .Worlds(scheduler, RunOptions.Default)
                        .Control(scenario, new RunOptions { Explain = Explain.EveryLink })
                )
                .SelectMany(result => result.Uavs),
        ];

        uavs.Select(uav =>
                uav.Budget.Signal / (1 + uav.Budget.UavInterference + uav.Budget.GroundInterference + uav.Budget.EstimationError)
            )
            .ShouldMatch(uavs.Select(uav => uav.Sinr), 1e-9);
        uavs.Should()
            .OnlyContain(uav =>
                uav.Budget.UavInterference > 0 && uav.Budget.GroundInterference > 0 && uav.Budget.EstimationError > 0
            );
    }

    private static List<TickResult> Recorded(string settings, params (long Tick, LiveEvent Event)[] events)
    {
        ScenarioSettings bound = Replay.Layers(settings).Bind();
        return Replay.Collect(
            Scenario
                .Resolve(
                    bound,
                    Flights.Load(bound) with
                    {
                        Journal = new Journal(events.ToLookup(entry => entry.Tick, entry => entry.Event), 40),
                    }
                )
                .Simulate
        );
    }

    private sealed class FakeWall : TimeProvider
    {
        public TimeSpan Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now.Ticks;
    }

    private sealed class GatedSolver(ManualResetEventSlim gate) : ISolver
    {
        public Solution Solve(Problem problem)
        {
            gate.Wait(TimeSpan.FromMinutes(1));
            return Solvers.Create(SolverKind.Nearest).Solve(problem);
        }
    }
}
