using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Policies;

namespace MobilitySim.Simulation.Api;

// A library user's functions, as the parts that the pipeline expects.
internal sealed class UserSolver(Func<AssociationProblem, IReadOnlyList<int>> solve) : ISolver
{
    private readonly VectorKernel _kernel = new();

    public Decision Solve(Problem problem)
    {
        var view = new AssociationProblem(problem, _kernel);
        return view.Score(view.UavCount == 0 ? [] : solve(view));
    }
}

internal sealed class UserRule(Func<RateSample, bool> trigger) : IUpdateRule
{
    private TimeSpan _updatedAt;

    public UpdateCall? Check(TrackedFrame frame, TickResult? previous)
    {
        if (previous is not null && !trigger(new RateSample(previous, [])))
        {
            return null;
        }

        (TimeSpan gap, _updatedAt) = (frame.Tick.Time - _updatedAt, frame.Tick.Time);
        return new UpdateCall(UpdateCause.Manual, gap);
    }
}

internal sealed class UserPositions(int uavCount, Func<int, TimeSpan, UavPosition?> position) : IPositionSource
{
    private readonly UavState?[] _last = new UavState?[uavCount];

    public UavState[] At(Tick tick, LiveEvent[] events)
    {
        for (int uav = 0; uav < uavCount; uav++)
        {
            _last[uav] =
                position(uav, tick.Time) is not var (east, north, height) ? null
                : Math.Abs(east) + Math.Abs(north) + Math.Abs(height) < 1e8
                    ? UavState.After(_last[uav], uav, new Position(east, north, height))
                : throw new InvalidOperationException($"UAV {uav} has no finite position at {tick.Time.TotalSeconds} s.");
        }

        return [.. _last.OfType<UavState>()];
    }
}
