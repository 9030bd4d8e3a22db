using System.Reactive.Concurrency;
using System.Reactive.Linq;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>The one pipeline. Every subscription gets its own state, and no stage has a thread or a queue of its own.</summary>
internal static class SimulationPipeline
{
    /// <summary>Emits one result per tick, at the tick's time on the scheduler, and completes after the last.</summary>
    public static IObservable<TickResult> Simulate(this Scenario scenario, IScheduler scheduler) =>
        scenario.Channels(scheduler).Track(scenario).Control(scenario);

    /// <summary>The world, which no decision affects unless it commands heights.</summary>
    public static IObservable<ChannelFrame> Channels(this Scenario scenario, IScheduler scheduler) =>
        Clock.Ticks(scenario.Tick, scenario.TickCount, scheduler)
            .Select(tick => new FleetFrame(tick, scenario.Plan.At(tick.Time)))
            .Through(() => new Autopilot(scenario))
            .Through(() => new ChannelSampler(scenario));

    public static IObservable<TrackedFrame> Track(this IObservable<ChannelFrame> channels, Scenario scenario) =>
        channels.Through(() => new CsiTracker(scenario));

    public static IObservable<TickResult> Control(this IObservable<TrackedFrame> estimates, Scenario scenario) => Observable.Defer(() =>
    {
        var trigger = new UpdateTrigger(scenario);
        return estimates
            .Through(() => trigger)
            .Through(() => new Optimizer(scenario))
            .Through(() => new HeldDecision(scenario))
            .Through(() => new AchievedRates(scenario))
            .Do(trigger.Observe);
    });

    private static IObservable<TOut> Through<TIn, TOut>(this IObservable<TIn> source, Func<IStage<TIn, TOut>> newStage) =>
        Observable.Defer(() => source.Select(newStage().Step));
}
