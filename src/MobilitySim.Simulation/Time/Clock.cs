using System.Reactive.Concurrency;
using System.Reactive.Linq;

namespace MobilitySim.Simulation.Time;

internal static class Clock
{
    /// <summary>
    /// Emits tick n when the scheduler's clock is n ticks past the subscription. Due times are absolute, so lateness never
    /// adds up.
    /// </summary>
    public static IObservable<Tick> Ticks(TimeSpan tick, long count, IScheduler scheduler) =>
        Observable.Defer(() =>
        {
            DateTimeOffset start = scheduler.Now;
            TimeSpan TimeOf(long index) => TimeSpan.FromTicks(index * tick.Ticks);
            return Observable.Generate(
                0L,
                index => index < count,
                index => index + 1,
                index => new Tick(index, TimeOf(index)),
                index => start + TimeOf(index),
                scheduler
            );
        });
}
