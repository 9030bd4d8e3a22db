using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using System.Text.Json;
using System.Text.Json.Serialization;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Simulation;

public class EventTests
{
    private const string Busy =
        "Flight:Files:0=builtin:delivery Flight:SpeedFactor=8 Simulation:Timing=typical Optimizer:Period=0.73 "
        + "Power:Control=optimize Heights:Control=optimize Heights:Period=2.5 Beams:Period=30ms Csi:Period=20ms";
    private const string Failing = "Radio:Standard=lte Carrier:StationPowerDbm=-40 Simulation:Duration=2";

    private static readonly JsonSerializerOptions WithInfinity = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    [Fact]
    public void Events_that_are_kept_are_unchanged_at_the_end()
    {
        // Values that are worked out on first use would hide a change, so one run is read at once and another only at its end.
        static IObservable<SimulationEvent> Events() =>
            Replay.Simulator(Busy).Events().Concat(Replay.Simulator(Failing).Events());
        IList<string> atOnce = Events().Select(Json).ToList().Wait();
        IList<SimulationEvent> kept = Events().ToList().Wait();

        kept.Select(Json).Should().Equal(atOnce);
        kept.Select(happened => happened.GetType())
            .Distinct()
            .Should()
            .BeEquivalentTo(
                typeof(Simulator).Assembly.GetExportedTypes().Where(type => type.BaseType == typeof(SimulationEvent))
            );
    }

    [Fact]
    public void A_controller_that_reuses_its_list_changes_no_earlier_event()
    {
        var stations = new int[4];
        Decision Decide(Observation now)
        {
            Array.Fill(stations, (int)now.Time.TotalSeconds / 2);
            return new Decision { Stations = stations };
        }

        Simulator simulator = Replay.Simulator("Simulation:Duration=5").WithController(() => new Lambda(Decide));
        IList<UpdateDecided> updates = simulator.Events().OfType<UpdateDecided>().ToList().Wait();

        updates.Select(update => update.Decision.Stations[0]).Should().Equal(0, 1, 2);
        updates[0].Decision.Stations.Should().NotBeAssignableTo<int[]>();
    }

    [Fact]
    public void Events_come_in_order_and_tell_the_story_that_the_rates_show()
    {
        IList<SimulationEvent> events = Replay.Simulator(Busy).Events().ToList().Wait();
        HashSet<int> flying = [];
        Dictionary<int, int> stations = [];

        events.Select(happened => happened.Time).Should().BeInAscendingOrder();
        events
            .OfType<DecisionInForce>()
            .Should()
            .OnlyContain(arrival => (arrival.Time - arrival.DecidedAt).TotalMilliseconds == 50);
        events.OfType<DecisionInForce>().Sum(arrival => arrival.HandoverCount).Should().Be(events.OfType<Handover>().Count());
        foreach (SimulationEvent happened in events)
        {
            switch (happened)
            {
                case UavJoined joined:
                    flying.Add(joined.Uav).Should().BeTrue();
                    break;
                case UavLeft left:
                    flying.Remove(left.Uav).Should().BeTrue();
                    break;
                case PositionsReported report:
                    report.Positions.Keys.Should().BeEquivalentTo(flying);
                    break;
                case Handover handover:
                    stations.GetValueOrDefault(handover.Uav, handover.FromStation).Should().Be(handover.FromStation);
                    stations[handover.Uav] = handover.ToStation;
                    break;
                case RatesScored rates:
                    rates
                        .Sample.Uavs.Where(uav => stations.GetValueOrDefault(uav.Uav, uav.Station) != uav.Station)
                        .Should()
                        .BeEmpty();
                    break;
            }
        }
    }

    [Fact]
    public void A_study_makes_no_events() =>
        Replay
            .Collect(scheduler =>
                Replay.Scenario("Simulation:Duration=5").Simulate(scheduler, new RunOptions { KeepsOnlyTotals = true })
            )
            .Should()
            .Contain(result => result.Made.Length > 0)
            .And.OnlyContain(result => result.ControlEvents.Length == 0);

    [Fact]
    public void Unsubscribing_stops_one_run_within_its_search_and_no_other()
    {
        var scheduler = new HistoricalScheduler();
        IDisposable stopped = null;
        int evaluations = 0;
        Decision Search(Observation now)
        {
            for (; evaluations < 100; evaluations++)
            {
                now.Evaluate([0, 1, 2, 0]);
                stopped.Dispose();
            }

            return Decision.Hold;
        }

        Simulator simulator = Replay.Simulator("Simulation:Duration=1");
        List<RateSample> others = [];
        stopped = simulator.WithController(() => new Lambda(Search)).Rates(scheduler).Subscribe();
        using IDisposable running = simulator.Rates(scheduler).Subscribe(others.Add);
        scheduler.Start();

        evaluations.Should().Be(1);
        others.Should().HaveCount(10);
    }

    [Fact]
    public void A_feed_without_times_enters_at_the_next_tick_coasts_falls_silent_and_ends_the_run()
    {
        var scheduler = new HistoricalScheduler();
        using var feed = new Subject<PositionFix>();
        List<SimulationEvent> events = [];
        bool hasEnded = false;
        using IDisposable run = new Simulator()
            .WithPositions(feed)
            .Events(scheduler)
            .Subscribe(events.Add, () => hasEnded = true);

        foreach (double eastM in (double[])[0, 10])
        {
            scheduler.AdvanceBy(TimeSpan.FromSeconds(1));
            feed.OnNext(new PositionFix(7, new UavPosition(eastM, 0, 100)));
        }

        scheduler.AdvanceBy(TimeSpan.FromSeconds(5));
        feed.OnCompleted();
        scheduler.AdvanceBy(TimeSpan.FromSeconds(1));

        double EastAt(double timeS) =>
            events.OfType<PositionsReported>().Single(report => report.Time.TotalSeconds == timeS).Positions[7].EastM;
        events.OfType<UavJoined>().Select(joined => $"{joined}").Should().Equal("1.1 s: UAV 7 joined");
        ((double[])[2, 2.1, 2.6, 5]).Select(EastAt).ShouldMatch([0, 10, 15, 20], 1e-9);
        events.OfType<UavLeft>().Select(left => $"{left}").Should().Equal("5.2 s: UAV 7 left");
        hasEnded.Should().BeTrue();
    }

    [Fact]
    public void A_feed_that_fails_or_goes_back_in_time_fails_the_run()
    {
        static Action Running(IObservable<PositionFix> feed) => () => new Simulator().WithPositions(feed).Rates().Wait();
        static PositionFix At(double timeS) => new(0, new UavPosition(0, 0, 100), TimeSpan.FromSeconds(timeS));

        Running(Observable.Throw<PositionFix>(new IOException("link down")))
            .Should()
            .Throw<IOException>()
            .WithMessage("link down");
        Running(new[] { At(2), At(1) }.ToObservable()).Should().Throw<InvalidOperationException>().WithMessage("*must not fall*");
    }

    [Fact]
    public void A_feed_that_never_returns_from_being_subscribed_to_runs_on_a_clock_and_is_refused_without_one()
    {
        using var gate = new ManualResetEventSlim();
        IEnumerable<PositionFix> Port()
        {
            yield return new PositionFix(0, new UavPosition(0, 0, 100));
            gate.Wait();
        }

        Simulator simulator = Replay.Simulator("Simulation:Duration=1").WithPositions(Port().ToObservable());

        List<RateSample> samples = Replay.Collect(simulator.Rates);
        Action withoutClock = () => simulator.Rates().Wait();

        samples.Should().HaveCount(10).And.OnlyContain(sample => sample.Uavs.Count == 1);
        withoutClock.Should().Throw<InvalidOperationException>().WithMessage("*needs a clock*");
        gate.Set();
    }

    /// <summary>Every public value but the wall clock's.</summary>
    private static string Json(SimulationEvent happened)
    {
        var json = JsonSerializer.SerializeToNode(happened, happened.GetType(), WithInfinity).AsObject();
        json.Remove(nameof(UpdateDecided.SolveTime));
        return json.ToJsonString();
    }
}
