using System.Reactive.Concurrency;
using System.Reactive.Linq;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Control;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>
/// The one pipeline of replay, sweep and live. Every subscription gets its own state, and no stage queues a tick.
/// </summary>
internal static class SimulationPipeline
{
    /// <summary>Emits one result per tick, at the tick's time on the scheduler, and completes after the last.</summary>
    public static IObservable<TickResult> Simulate(this Scenario scenario, IScheduler scheduler) =>
        scenario.Simulate(scheduler, RunOptions.Default);

    public static IObservable<TickResult> Simulate(this Scenario scenario, IScheduler scheduler, RunOptions options) =>
        scenario.Worlds(scheduler, options).Control(scenario, options);

    /// <summary>The world, tick by tick. Only a live run has an inbox.</summary>
    public static IObservable<WorldFrame> Worlds(this Scenario scenario, IScheduler scheduler, RunOptions? options = null) =>
        Observable.Defer(() =>
        {
            var world = new SharedWorld(scenario, options ?? RunOptions.Default);
            return Clock.Ticks(scenario.Tick, scenario.TickCount, scheduler).Select(world.Advance);
        });

    /// <summary>The network's side and its scoring. </summary>
    public static IObservable<TickResult> Control(
        this IObservable<WorldFrame> frames,
        Scenario scenario,
        RunOptions? options = null
    ) =>
        Observable.Defer(() =>
        {
            ControlledRun? run = null;
            return frames.Select(frame =>
                (run ??= new ControlledRun(scenario, frame.World, options ?? RunOptions.Default)).Step(frame)
            );
        });

    /// <summary>Passes the frames on, and shows what the tracker knows at one tick's own time.</summary>
    public static IObservable<WorldFrame> PeekAt(
        this IObservable<WorldFrame> frames,
        Scenario scenario,
        long? tickIndex,
        Action<Knowledge> look
    ) =>
        Observable.Defer(() =>
        {
            CsiTracker? tracker = null;
            return frames.Do(frame =>
            {
                // It is asked on every tick until then, because the world does not remember a sounding of long ago.
                if (frame.Tick.Index <= tickIndex)
                {
                    tracker ??= scenario.TrackerIn(frame.World);
                    Knowledge known = tracker.At(frame.Tick.Time);
                    if (frame.Tick.Index == tickIndex)
                    {
                        look(known);
                    }
                }
            });
        });

    public static CsiTracker TrackerIn(this Scenario scenario, SharedWorld world)
    {
        ControlSetup setup = ControlledRun.SetupOf(scenario);
        return setup.NewTracker(world.MeasuredAs(setup));
    }
}
