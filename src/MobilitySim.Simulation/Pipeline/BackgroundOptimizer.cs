using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Policies;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>
/// Solves beside the pipeline, on a copy of the tracker's state, and releases the decision on the tick that learns it is
/// ready. No live tick waits. Triggers that come meanwhile are merged into one, which starts as soon as the solver is free.
/// </summary>
internal sealed class BackgroundOptimizer(Scenario scenario) : IStage<TriggeredFrame, DecidedFrame>
{
    private readonly Planner _planner = new(scenario);
    private Task<Order>? _running;
    private (UpdateCall Call, bool HeightsAreDue, int Merged)? _waiting;

    public DecidedFrame Step(TriggeredFrame frame)
    {
        FleetFrame fleet = frame.Tracked.World.Fleet;
        Order? arrived = null;
        if (_running is not null && Array.Exists(fleet.Events, happened => happened is DecisionReady))
        {
            (arrived, _running) = (_running.GetAwaiter().GetResult(), null);
        }

        if (frame.Call is UpdateCall call)
        {
            bool isMerged = _running is not null || _waiting is not null;
            call =
                call.Cause == UpdateCause.Heights
                    ? _waiting?.Call ?? call
                    : call with
                    {
                        Stations = call.Stations ?? _waiting?.Call.Stations,
                    };
            _waiting = (
                call,
                frame.HeightsAreDue || _waiting?.HeightsAreDue == true,
                (_waiting?.Merged ?? 0) + (isMerged ? 1 : 0)
            );
        }

        if (_running is null && _waiting is var (due, heightsAreDue, merged))
        {
            _waiting = null;
            Start(frame with { Call = due, HeightsAreDue = heightsAreDue }, merged, fleet.Inbox);
        }

        return new DecidedFrame(frame.Tracked, arrived?.Update, arrived);
    }

    private void Start(TriggeredFrame frame, int merged, Inbox? inbox)
    {
        TrackedFrame copy = frame.Tracked with
        {
            Estimate = frame.Tracked.Estimate with { Channel = frame.Tracked.Estimate.Channel.Copy() },
        };
        Order Decide()
        {
            Order order = _planner.Decide(frame with { Tracked = copy });
            return order with { Update = order.Update with { MergedTriggers = merged } };
        }

        if (inbox is null)
        {
            _running = Task.FromResult(Decide());
            return;
        }

        _running = Task.Factory.StartNew(Decide, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        _running.ContinueWith(
            _ => inbox.Post(new DecisionReady()),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
    }
}
