using System.Reactive.Linq;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Control;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Shows what a tracker knows at one tick's own time, and leaves the run as it is.</summary>
internal static class SnapshotTap
{
    public static IObservable<WorldFrame> WithSnapshot(this IObservable<WorldFrame> frames, Scenario scenario, RunOptions options)
    {
        if (options.Snapshot is not (long tickIndex, Action<Knowledge> look))
        {
            return frames;
        }

        return Observable.Defer(() =>
        {
            IEstimateSource? tracker = null;
            return frames.Do(frame =>
            {
                // The tracker is asked on every tick until then, because the world forgets old soundings.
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
    }

    public static IEstimateSource TrackerIn(this Scenario scenario, SharedWorld world)
    {
        ControlSetup setup = ControlledRun.SetupOf(scenario);
        return setup.NewTracker(world.MeasuredAs(setup));
    }
}
