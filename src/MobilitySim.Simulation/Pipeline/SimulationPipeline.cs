using System.Reactive.Concurrency;
using System.Reactive.Linq;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>
/// The one pipeline of replay, sweep and live, from top to bottom:
/// <code>
/// clock → positions → world → observation → controller → decision → links in force → scoring → events → sinks
///         └─ SharedWorld ─┘   └────────────────────── ControlledRun ──────────────────────┘   EventStream
/// </code>
/// Every subscription gets its own state, and no stage queues a tick. <c>RunWriter</c> is the sink that makes the timeline.
/// </summary>
internal static class SimulationPipeline
{
    /// <summary>A whole run, each tick at its time on the scheduler.</summary>
    public static IObservable<SimulationEvent> Events(this Scenario scenario, IScheduler scheduler, RunOptions options) =>
        scenario.Simulate(scheduler, options).AsEvents(scenario);

    /// <summary>The same as one result per tick.</summary>
    public static IObservable<TickResult> Simulate(this Scenario scenario, IScheduler scheduler, RunOptions options)
    {
        IObservable<WorldFrame> frames = scenario.Worlds(scheduler, options).WithSnapshot(scenario, options);
        return options.HasNearestBeside ? frames.ControlBesideNearest(scenario, options) : frames.Control(scenario, options);
    }

    /// <summary>On each tick of the clock, the world takes in the positions. Any number of controls may share it.</summary>
    public static IObservable<WorldFrame> Worlds(this Scenario scenario, IScheduler scheduler, RunOptions options) =>
        Observable.Using(
            () => new SharedWorld(scenario, options),
            world =>
                Clock
                    .Ticks(scenario.Tick, scenario.TickCount, scheduler, scenario.FirstTick, options.ClockZero)
                    .TakeWhile(tick => world.Lasts(tick) && options.EndsEarly?.Invoke() != true)
                    .Select(world.Advance)
        );

    /// <summary>One control lives through each tick of the world, and is scored on it.</summary>
    public static IObservable<TickResult> Control(this IObservable<WorldFrame> frames, Scenario scenario, RunOptions options) =>
        Observable.Defer(() =>
        {
            ControlledRun? run = null;
            void HandOn()
            {
                if (run is not null)
                {
                    options.HandOn?.Invoke(run.HandOn());
                }
            }

            return frames
                .Select(frame => (run ??= new ControlledRun(scenario, frame.World, options)).Step(frame))
                .Do(_ => { }, HandOn)
                .Finally(() => run?.Dispose());
        });

    /// <summary>A second control, <c>nearest</c>, shares the world, and its figures join each result.</summary>
    private static IObservable<TickResult> ControlBesideNearest(
        this IObservable<WorldFrame> frames,
        Scenario scenario,
        RunOptions options
    )
    {
        Scenario nearest = scenario.With(scenario.Settings.AsBaseline(), scenario.Flights.ForAnotherControl());
        var cheaply = new RunOptions { KeepsOnlyTotals = true };
        return frames.Publish(shared =>
            shared.Control(scenario, options).Zip(shared.Select(WithoutControls).Control(nearest, cheaply), Beside)
        );
    }

    /// <summary>A live run's controls are not meant for the baseline.</summary>
    private static WorldFrame WithoutControls(WorldFrame frame) => frame with { Events = [] };

    private static TickResult Beside(TickResult own, TickResult nearest) =>
        own with
        {
            Nearest = new BaselineResult(nearest.MinUavRateBpsHz, nearest.MinShownRate, nearest.Ground.Tally),
        };
}
