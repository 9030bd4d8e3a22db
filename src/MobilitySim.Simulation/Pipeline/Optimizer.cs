using MobilitySim.Optimization;
using MobilitySim.Simulation.Metrics;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Solves the tracker's problem at each trigger, and releases the decision on the first tick at or after the latency.</summary>
internal sealed class Optimizer(Scenario scenario) : IStage<TriggeredFrame, DecidedFrame>
{
    private readonly ISolver _solver = Solvers.Create(scenario.Settings.Optimizer.Solver, scenario.Settings.Optimizer.PassBudget, scenario.Settings.Beams.Design);
    private readonly Beamformer _beamformer = new(scenario);

    // It holds at most the latency over the period, which the settings bound, and loses nothing.
    private readonly Queue<Order> _onTheirWay = new();

    public DecidedFrame Step(TriggeredFrame frame)
    {
        TrackedFrame tracked = frame.Tracked;
        Update? made = frame.Cause is UpdateCause cause ? Solve(tracked, cause, frame.HeightsAreDue) : null;
        if (made is not null)
        {
            bool beamsAreUsed = scenario.Settings.Beams.Period.Seconds(scenario.Tick) > scenario.Tick.TotalSeconds;
            _onTheirWay.Enqueue(new Order(made, beamsAreUsed ? _beamformer.DesignBySlot(tracked, made.Decision.Association) : null));
        }

        bool arrives = _onTheirWay.TryPeek(out Order? next) && next.Update.Time + scenario.Settings.Optimizer.Latency.Value <= tracked.Tick.Time;
        return new DecidedFrame(tracked, made, arrives ? _onTheirWay.Dequeue() : null);
    }

    private Update Solve(TrackedFrame frame, UpdateCause cause, bool heightsAreDue)
    {
        var problem = new Problem(frame.Estimate, scenario.Settings.Radio.GroundSinrTarget);
        (Decision decision, TimeSpan time) = SolveTimer.Measure((scenario.Settings.Optimizer.Solver, heightsAreDue), () =>
        {
            if (!heightsAreDue)
            {
                return _solver.Solve(problem);
            }

            // The UAVs will take a while to get there, so the association is fitted to where they are.
            Decision joint = _solver.Solve(problem with { Heights = scenario.HeightFreedomOf(frame.Flying) });
            bool staysPut = joint.HeightsM?.SequenceEqual(frame.Flying.Select(uav => uav.Position.Z)) ?? true;
            return cause == UpdateCause.Heights || staysPut ? joint : _solver.Solve(problem) with { HeightsM = joint.HeightsM, ProvenOptimal = false };
        });
        return new Update(frame.Tick.Time, cause, Array.ConvertAll(frame.Flying, uav => uav.Uav), decision, time);
    }
}
