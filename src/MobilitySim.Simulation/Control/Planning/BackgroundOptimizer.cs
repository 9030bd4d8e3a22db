using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Control.Triggers;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>
/// Solves beside the pipeline, on a copy of the tracker's state, and releases the decision on the tick that learns it is
/// ready. No live tick waits. Requests that come meanwhile are merged into one, which starts as soon as the solver is free.
/// </summary>
/// <param name="planner">It is used by one task at a time.</param>
/// <param name="signalReady">Null in a replay, whose journal says when each decision was ready.</param>
internal sealed class BackgroundOptimizer(Planner planner, Action? signalReady) : IOptimizer
{
    private Task<Order>? _running;
    private Request? _waiting;
    private int _mergedCount;

    public TimeSpan NextArrival => TimeSpan.MaxValue;

    public (Update? Made, Order? Arrived) Step(Situation now, Request? request, LiveEvent[] events)
    {
        Order? arrived = null;
        if (_running is not null && Array.Exists(events, happened => happened is DecisionReady))
        {
            (arrived, _running) = (_running.GetAwaiter().GetResult(), null);
        }

        if (request is not null)
        {
            _mergedCount += _running is not null || _waiting is not null ? 1 : 0;
            _waiting = _waiting is null ? request : Merge(_waiting, request);
        }

        if (_running is null && _waiting is not null)
        {
            _running = Start(_waiting, now.Knowledge().Copy(), _mergedCount);
            (_waiting, _mergedCount) = (null, 0);
        }

        return (arrived?.Update, arrived);
    }

    private static Request Merge(Request earlier, Request later) =>
        later with
        {
            Call =
                later.Call.Cause == UpdateCause.Heights
                    ? earlier.Call
                    : later.Call with
                    {
                        Stations = later.Call.Stations ?? earlier.Call.Stations,
                    },
            HeightsAreDue = earlier.HeightsAreDue || later.HeightsAreDue,
        };

    private Task<Order> Start(Request request, Knowledge known, int mergedCount)
    {
        Order Decide()
        {
            Order order = planner.Decide(request, known);
            return order with { Update = order.Update with { MergedTriggers = mergedCount } };
        }

        if (signalReady is null)
        {
            return Task.FromResult(Decide());
        }

        Task<Order> running = Task.Factory.StartNew(
            Decide,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        running.ContinueWith(
            _ => signalReady(),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
        return running;
    }
}
