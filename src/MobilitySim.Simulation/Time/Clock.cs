using System.Reactive.Concurrency;
using System.Reactive.Linq;

namespace MobilitySim.Simulation.Time;

internal static class Clock
{
    /// <summary>Emits each tick when it is due. Due times are absolute, so lateness never adds up.</summary>
    /// <param name="tick">The length of one.</param>
    /// <param name="count">How many.</param>
    /// <param name="scheduler">The clock.</param>
    /// <param name="first">The index of the first.</param>
    /// <param name="zero">When tick 0 was due. Null for a first tick at the subscription.</param>
    public static IObservable<Tick> Ticks(
        TimeSpan tick,
        long count,
        IScheduler scheduler,
        long first = 0,
        DateTimeOffset? zero = null
    ) =>
        Observable.Defer(() =>
        {
            DateTimeOffset firstDue = zero + TimeOf(first) ?? scheduler.Now;
            TimeSpan TimeOf(long index) => TimeSpan.FromTicks(index * tick.Ticks);
            return Observable.Generate(
                first,
                index => index < first + count,
                index => index + 1,
                index => new Tick(index, TimeOf(index)),
                index => firstDue + TimeOf(index - first),
                scheduler
            );
        });
}
