using MobilitySim.Optimization;
using MobilitySim.Radio.Kernel;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Control.Triggers;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;
using MobilitySim.Simulation.World;

namespace MobilitySim.Simulation.Api;

// A library user's functions, as the parts that the pipeline expects.
internal sealed class UserSolver(Func<AssociationProblem, IReadOnlyList<int>> solve) : ISolver
{
    private readonly VectorKernel _kernel = new();

    public Solution Solve(Problem problem)
    {
        var view = new AssociationProblem(problem, _kernel);
        return view.Score(view.UavCount == 0 ? [] : solve(view));
    }
}

internal sealed class UserRule(Func<RateSample, bool> trigger, Func<TickResult?> previous) : IUpdateRule
{
    private TimeSpan _updatedAt;

    public TimeSpan NextCheck(TimeSpan after) => TimeSpan.MaxValue;

    public Trigger? Check(Situation now)
    {
        if (!now.StartsTick || (previous() is TickResult result && !trigger(new RateSample(result, []))))
        {
            return null;
        }

        (TimeSpan gap, _updatedAt) = (now.Time - _updatedAt, now.Time);
        return new Trigger(UpdateCause.Manual, gap);
    }
}

internal sealed class UserPositions(int uavCount, Func<int, TimeSpan, UavPosition?> position) : IPositionSource
{
    private readonly UavState?[] _last = new UavState?[uavCount];

    public UavState[] At(Tick tick, LiveEvent[] events)
    {
        for (int uav = 0; uav < uavCount; uav++)
        {
            UavPosition? place = position(uav, tick.Time);
            if (place is { IsFinite: false })
            {
                throw new InvalidOperationException($"UAV {uav} has no finite position at {tick.Time.TotalSeconds} s.");
            }

            _last[uav] = place is UavPosition known ? UavState.After(_last[uav], uav, known.ToPosition()) : null;
        }

        return [.. _last.OfType<UavState>()];
    }
}
