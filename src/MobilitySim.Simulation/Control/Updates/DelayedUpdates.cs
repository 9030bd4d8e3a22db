using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control.Updates;

/// <summary>Makes the updates that are called for, and keeps them back until they take effect.</summary>
internal interface IUpdateQueue : ICarried
{
    /// <summary><see cref="TimeSpan.MaxValue"/> if none is due at a known time.</summary>
    TimeSpan NextArrival { get; }

    /// <summary>Returns the update that is logged now, and the one that takes effect now.</summary>
    (Update? Made, Update? Arrived) Step(Situation now, Trigger? trigger, LiveEvent[] events);
}

/// <summary>Decides at each trigger, and releases the update after the latency.</summary>
internal sealed class DelayedUpdates(Updater updater, TimeSpan latency, Timekeeping time) : IUpdateQueue
{
    // It holds at most the latency over the shortest gap between updates, which the settings bound, and loses nothing.
    private readonly Queue<Update> _onTheirWay = new();

    public TimeSpan NextArrival => _onTheirWay.TryPeek(out Update? next) ? ArrivalOf(next) : TimeSpan.MaxValue;

    public (Update? Made, Update? Arrived) Step(Situation now, Trigger? trigger, LiveEvent[] events)
    {
        Update? made = trigger is null ? null : updater.Update(new Observation(now, trigger));
        if (made is not null)
        {
            _onTheirWay.Enqueue(made);
        }

        return (made, NextArrival <= now.Time ? _onTheirWay.Dequeue() : null);
    }

    public void HandOn(CarriedState state) => state.Put("onTheirWay", _onTheirWay.Select(CarriedUpdate.Of));

    public void TakeOver(CarriedState state)
    {
        foreach (CarriedUpdate update in state.Get<CarriedUpdate[]>("onTheirWay") ?? [])
        {
            _onTheirWay.Enqueue(update.ToUpdate());
        }
    }

    // A part that is replayed with a shorter latency may find that an update is overdue.
    private TimeSpan ArrivalOf(Update update) =>
        time.When(update.Time + latency > time.Start ? update.Time + latency : time.Start);
}
