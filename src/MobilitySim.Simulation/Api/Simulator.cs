using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Api;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim;

/// <summary>
/// A simulation to subscribe to. It is immutable: each <c>With</c> method returns a changed copy. A setting or file that
/// cannot be used gives an <see cref="ArgumentException"/> that names the place and the cause.
/// </summary>
public sealed class Simulator
{
    private readonly SettingLayers _layers;
    private readonly RunOptions _options;

    /// <summary>The built-in scenario. Neither <c>appsettings.json</c> nor the environment is read.</summary>
    public Simulator()
        : this(SettingLayers.Defaults, new RunOptions()) { }

    private Simulator(SettingLayers layers, RunOptions options) => (_layers, _options) = (layers, options);

    /// <summary>For studies, which run many copies on several threads, and so cannot take a user's own functions.</summary>
    internal SettingLayers LayersForStudy =>
        _options == RunOptions.Default
            ? _layers
            : throw new InvalidOperationException(
                "A sweep or a tuning works on settings and files alone, without your own solver, trigger or positions."
            );

    internal static Simulator Of(SettingLayers layers) => new(layers, RunOptions.Default);

    /// <summary>Lays a scenario file over the settings so far.</summary>
    public Simulator WithScenario(string path) => new(Checked(() => SettingsFile.Overlay(_layers, path)), _options);

    /// <summary>Sets one setting as <c>--set</c> does, such as <c>With("Optimizer:Period", "500ms")</c>.</summary>
    public Simulator With(string key, string value) => new(Checked(() => _layers.With(key, value, nameof(With))), _options);

    /// <summary>Replaces the solver. It returns each UAV's station, and must keep to the stations' capacities.</summary>
    public Simulator WithSolver(Func<AssociationProblem, IReadOnlyList<int>> solver) =>
        new(_layers, _options with { Solver = () => new UserSolver(solver) });

    /// <summary>Replaces the update period. It sees each tick's result, and returns true to update on the next tick.</summary>
    public Simulator WithTrigger(Func<RateSample, bool> trigger) =>
        new(_layers, _options with { Rule = previous => new UserRule(trigger, previous) });

    /// <summary>
    /// Replaces the trajectories. Without <c>Simulation:Duration</c>, the simulation runs until it is unsubscribed.
    /// </summary>
    /// <param name="uavCount">How many UAVs there are, from 1 to 1,000.</param>
    /// <param name="position">Gives a UAV's place at a time, or null while it is not flying.</param>
    public Simulator WithPositions(int uavCount, Func<int, TimeSpan, UavPosition?> position)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(uavCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(uavCount, Trajectories.TrackFile.MostTracks);
        return new(_layers, _options with { Positions = (uavCount, () => new UserPositions(uavCount, position)) });
    }

    /// <summary>
    /// One sample per tick, as fast as possible, on the thread that subscribes. Every subscription runs afresh and gets the
    /// same samples.
    /// </summary>
    public IObservable<RateSample> Rates()
    {
        Scenario scenario = Resolve();
        return Observable.Create<RateSample>(observer =>
        {
            var virtualTime = new HistoricalScheduler();
            bool isOver = false;
            IDisposable samples = Samples(scenario, virtualTime).Finally(() => isOver = true).Subscribe(observer);
            return new CompositeDisposable(
                samples,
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

    /// <summary>
    /// One sample per tick, at the tick's time on the scheduler: a real one for real time, or a virtual one for tests.
    /// </summary>
    public IObservable<RateSample> Rates(IScheduler scheduler) => Samples(Resolve(), scheduler);

    private IObservable<RateSample> Samples(Scenario scenario, IScheduler scheduler) =>
        Observable.Defer(() =>
        {
            List<string> warnings = [.. scenario.Notes];
            var watch = ModelWatch.For(scenario, warnings.Add);
            return scenario
                .Simulate(scheduler, _options)
                .Do(watch.Add)
                .Select(result =>
                {
                    var sample = new RateSample(result, [.. warnings]);
                    warnings.Clear();
                    return sample;
                });
        });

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

    private Scenario Resolve() =>
        Checked(() =>
            _layers.Locating(() => Scenario.Resolve(_layers.Bind(), ownUavCount: _options.Positions?.UavCount).CheckReplayable())
        );
}
