using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Control.Triggers;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>An update with the beams that belong to it, by slot. They are null where beams are always fresh.</summary>
internal sealed record Order(Update Update, Beam?[]? Beams);

internal interface IPlanner
{
    Order Decide(Request request, Situation now);
}

/// <summary>Runs the planner, and keeps its decisions back until they take effect.</summary>
internal interface IOptimizer
{
    /// <summary><see cref="TimeSpan.MaxValue"/> if no decision is due at a known time.</summary>
    TimeSpan NextArrival { get; }

    /// <summary>Returns the update that is logged now, and the order that takes effect now.</summary>
    (Update? Made, Order? Arrived) Step(Situation now, Request? request, LiveEvent[] events);
}

/// <summary>Decides at each request, and releases the decision after the latency.</summary>
internal sealed class Optimizer(IPlanner planner, TimeSpan latency, Timekeeping time) : IOptimizer
{
    // It holds at most the latency over the shortest gap between updates, which the settings bound, and loses nothing.
    private readonly Queue<Order> _onTheirWay = new();

    public TimeSpan NextArrival =>
        _onTheirWay.TryPeek(out Order? next) ? time.When(next.Update.Time + latency) : TimeSpan.MaxValue;

    public (Update? Made, Order? Arrived) Step(Situation now, Request? request, LiveEvent[] events)
    {
        Order? made = request is null ? null : planner.Decide(request, now);
        if (made is not null)
        {
            _onTheirWay.Enqueue(made);
        }

        return (made?.Update, NextArrival <= now.Time ? _onTheirWay.Dequeue() : null);
    }
}
