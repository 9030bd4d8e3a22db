using System.Reactive.Concurrency;
using System.Reactive.Linq;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>The one pipeline of replay, sweep and live. Every subscription gets its own state, and no stage queues a tick.</summary>
internal static class SimulationPipeline
{
    /// <summary>Emits one result per tick, at the tick's time on the scheduler, and completes after the last.</summary>
    public static IObservable<TickResult> Simulate(this Scenario scenario, IScheduler scheduler) =>
        scenario.Channels(scheduler).Track(scenario).Control(scenario);

    /// <summary>The world, which no decision affects unless it commands heights. Only a live run has an inbox.</summary>
    public static IObservable<ChannelFrame> Channels(this Scenario scenario, IScheduler scheduler, Inbox? inbox = null) =>
        Clock
            .Ticks(scenario.Tick, scenario.TickCount, scheduler)
            .Through(() => new Positions(scenario, inbox))
            .Through(() => new Autopilot(scenario))
            .Through(() => new ChannelSampler(scenario));

    public static IObservable<TrackedFrame> Track(this IObservable<ChannelFrame> channels, Scenario scenario) =>
        channels.Through(() => new CsiTracker(scenario));

    /// <summary>The network's side. With <paramref name="explain"/>, each result also says what limits each UAV.</summary>
    public static IObservable<TickResult> Control(
        this IObservable<TrackedFrame> estimates,
        Scenario scenario,
        bool explain = false
    ) =>
        Observable.Defer(() =>
        {
            var trigger = new UpdateTrigger(scenario);
            return estimates
                .Through(() => trigger)
                .Through<TriggeredFrame, DecidedFrame>(() =>
                    scenario.Settings.Optimizer.Latency.IsMeasured ? new BackgroundOptimizer(scenario) : new Optimizer(scenario)
                )
                .Through(() => new HeldDecision(scenario))
                .Through(() => new AchievedRates(scenario, explain))
                .Do(trigger.Observe);
        });

    private static IObservable<TOut> Through<TIn, TOut>(this IObservable<TIn> source, Func<IStage<TIn, TOut>> newStage) =>
        Observable.Defer(() => source.Select(newStage().Step));
}
