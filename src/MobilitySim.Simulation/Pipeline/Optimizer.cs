using MobilitySim.Simulation.Policies;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Decides at each trigger, and releases the decision on the first tick at or after the latency.</summary>
internal sealed class Optimizer(Scenario scenario) : IStage<TriggeredFrame, DecidedFrame>
{
    private readonly Planner _planner = new(scenario);

    // It holds at most the latency over the shortest gap between updates, which the settings bound, and loses nothing.
    private readonly Queue<Order> _onTheirWay = new();

    public DecidedFrame Step(TriggeredFrame frame)
    {
        Order? made = frame.Call is null ? null : _planner.Decide(frame);
        if (made is not null)
        {
            _onTheirWay.Enqueue(made);
        }

        bool arrives =
            _onTheirWay.TryPeek(out Order? next)
            && next.Update.Time + scenario.Settings.Optimizer.Latency.Value <= frame.Tracked.Tick.Time;
        return new DecidedFrame(frame.Tracked, made?.Update, arrives ? _onTheirWay.Dequeue() : null);
    }
}
