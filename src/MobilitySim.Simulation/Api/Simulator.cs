using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Api;
using MobilitySim.Simulation.Pipeline;

namespace MobilitySim;

/// <summary>
/// A simulation to subscribe to. It is immutable: each <c>With</c> method returns a changed copy. A setting or file that
/// cannot be used gives an <see cref="ArgumentException"/> that names the place and the cause.
/// </summary>
public sealed class Simulator
{
    private readonly SettingLayers _layers;
    private readonly OwnParts _own;

    /// <summary>The built-in scenario. Neither <c>appsettings.json</c> nor the environment is read.</summary>
    public Simulator()
        : this(SettingLayers.Defaults, new OwnParts()) { }

    private Simulator(SettingLayers layers, OwnParts own) => (_layers, _own) = (layers, own);

    /// <summary>
    /// A study runs many copies on several threads, and so takes only a controller, which is made anew for each.
    /// </summary>
    internal (SettingLayers Layers, Func<IController>? Controller) ForStudy =>
        _own with { Controller = null } == new OwnParts()
            ? (_layers, _own.Controller)
            : throw new InvalidOperationException(
                "A sweep or a tuning works on settings, files and WithController, without your own solver, trigger or positions."
            );

    internal static Simulator Of(SettingLayers layers, Func<IController>? controller) =>
        new(layers, new OwnParts { Controller = controller });

    /// <summary>Lays a scenario file over the settings so far.</summary>
    public Simulator WithScenario(string path) => new(Checked(() => SettingsFile.Overlay(_layers, path)), _own);

    /// <summary>Sets one setting as <c>--set</c> does, such as <c>With("Optimizer:Period", "500ms")</c>.</summary>
    public Simulator With(string key, string value) => new(Checked(() => _layers.With(key, value, nameof(With))), _own);

    /// <summary>Replaces the solver and the search for heights, in runs, sweeps and tunings.</summary>
    /// <param name="controller">Makes a new controller for each run. A study calls it on several threads.</param>
    public Simulator WithController(Func<IController> controller)
    {
        ArgumentNullException.ThrowIfNull(controller);
        return new(_layers, _own with { Controller = controller, Solver = null });
    }

    /// <summary>Replaces the solver. It returns each UAV's station, and must keep to the stations' capacities.</summary>
    public Simulator WithSolver(Func<AssociationProblem, IReadOnlyList<int>> solver) =>
        new(_layers, _own with { Solver = solver ?? throw new ArgumentNullException(nameof(solver)), Controller = null });

    /// <summary>Replaces the update period. It sees each tick's result, and returns true to update on the next tick.</summary>
    public Simulator WithTrigger(Func<RateSample, bool> trigger) =>
        new(_layers, _own with { Trigger = trigger ?? throw new ArgumentNullException(nameof(trigger)) });

    /// <summary>
    /// Replaces the trajectories. Without <c>Simulation:Duration</c>, the simulation runs until it is unsubscribed.
    /// </summary>
    /// <param name="uavCount">How many UAVs there are, from 1 to 1,000.</param>
    /// <param name="position">Gives a UAV's place at a time, or null while it is not flying.</param>
    public Simulator WithPositions(int uavCount, Func<int, TimeSpan, UavPosition?> position)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(uavCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(uavCount, Trajectories.TrackFile.MostTracks);
        return new(_layers, _own with { Positions = (uavCount, position), Feed = null });
    }

    /// <summary>Replaces the trajectories with a feed. Each run subscribes to it, and ends with it.</summary>
    public Simulator WithPositions(IObservable<PositionFix> feed)
    {
        ArgumentNullException.ThrowIfNull(feed);
        return new(_layers, _own with { Feed = feed, Positions = null });
    }

    /// <summary>
    /// All that happens, in the order of simulated time, as fast as possible, on the thread that subscribes. Every
    /// subscription runs afresh and gets the same events.
    /// </summary>
    public IObservable<SimulationEvent> Events()
    {
        Scenario scenario = Resolve();
        return Observable.Create<SimulationEvent>(observer =>
        {
            var virtualTime = new HistoricalScheduler();
            bool isOver = false;
            IDisposable events = Run(scenario, virtualTime, hasClock: false).Finally(() => isOver = true).Subscribe(observer);
            return new CompositeDisposable(
                events,
                CurrentThreadScheduler.Instance.Schedule(again =>
                {
                    virtualTime.AdvanceBy(scenario.Tick);
                    if (!isOver)
                    {
                        again();
                    }
                })
            );
        });
    }

    /// <summary>All that happens, each tick's events at the tick's time on the scheduler.</summary>
    public IObservable<SimulationEvent> Events(IScheduler scheduler) => Run(Resolve(), scheduler, hasClock: true);

    /// <summary>
    /// One sample per tick, as fast as possible, on the thread that subscribes. Every subscription runs afresh and gets the
    /// same samples.
    /// </summary>
    public IObservable<RateSample> Rates() => SamplesOf(Events());

    /// <summary>
    /// One sample per tick, at the tick's time on the scheduler: a real one for real time, or a virtual one for tests.
    /// </summary>
    public IObservable<RateSample> Rates(IScheduler scheduler) => SamplesOf(Events(scheduler));

    internal static T Checked<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (BadInputException refusal)
        {
            throw new ArgumentException(refusal.Message, refusal);
        }
    }

    private static IObservable<RateSample> SamplesOf(IObservable<SimulationEvent> events) =>
        events.OfType<RatesScored>().Select(rates => rates.Sample);

    /// <summary>Unsubscribing stops this run, even in the middle of a search, and no other.</summary>
    private IObservable<SimulationEvent> Run(Scenario scenario, IScheduler scheduler, bool hasClock) =>
        Observable.Using(
            () => new CancellationDisposable(),
            stop => scenario.Events(scheduler, _own.OptionsFor(scenario, hasClock) with { Cores = Cores.AllUntil(stop.Token) })
        );

    private Scenario Resolve() =>
        Checked(() =>
            _layers.Locating(() =>
            {
                Scenario scenario = _own.Resolve(_layers.Bind()).CheckReplayable();

                // A scenario that lacks its controller is refused now, and not at the first subscription.
                _own.ControllerFor(scenario);
                return scenario;
            })
        );
}
