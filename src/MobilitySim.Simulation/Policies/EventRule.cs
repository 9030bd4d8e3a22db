using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scenarios;
using MobilitySim.Simulation.Settings;

namespace MobilitySim.Simulation.Policies;

/// <summary>Updates when a UAV has flown far enough, or when the last tick fell short, but within the shortest and the longest gap.</summary>
internal sealed class EventRule(Scenario scenario) : IUpdateRule
{
    private readonly TriggerSettings _settings = scenario.Settings.Trigger;
    private readonly TimeSpan _longestGap = scenario.Settings.Trigger.LongestGap.Length ?? scenario.Tick;
    private readonly Dictionary<int, double> _travelledAtUpdateM = [];
    private TimeSpan? _updatedAt;
    private Update? _inForce;
    private bool _awaitsDecision;

    public UpdateCall? Check(TrackedFrame frame, TickResult? previous)
    {
        if (previous?.TookEffect is { Cause: not UpdateCause.Heights } update)
        {
            (_inForce, _awaitsDecision) = (update, update.Time < _updatedAt);
        }

        Array.ForEach(frame.Flying, uav => _travelledAtUpdateM.TryAdd(uav.Uav, uav.TravelledM));
        TimeSpan? gap = frame.Tick.Time - _updatedAt;
        UpdateCause? cause =
            gap is null ? UpdateCause.Start
            : gap < _settings.ShortestGap.Value ? null
            : Event(frame, previous) ?? (gap >= _longestGap ? UpdateCause.LongestGap : null);
        if (cause is null)
        {
            return null;
        }

        (_updatedAt, _awaitsDecision) = (frame.Tick.Time, true);
        Array.ForEach(frame.Flying, uav => _travelledAtUpdateM[uav.Uav] = uav.TravelledM);

        // The last gap is the best guess at the next.
        return new UpdateCall(cause.Value, gap ?? _settings.ShortestGap.Value);
    }

    private UpdateCause? Event(TrackedFrame frame, TickResult? previous)
    {
        if (_settings.Kind == TriggerKind.Distance)
        {
            return Array.Exists(frame.Flying, uav =>
                uav.TravelledM - _travelledAtUpdateM[uav.Uav] >= _settings.DistanceM * (1 - 1e-9)
            )
                ? UpdateCause.Distance
                : null;
        }

        // A decision that is still on its way has had no chance to help. One that was made before a UAV started promised it nothing.
        return _awaitsDecision || previous is null || _inForce is null ? null
            : previous.MinUavRateBpsHz < (1 - _settings.RateFall) * _inForce.Decision.MinUavRateBpsHz
            || previous.Uavs.Any(uav => !_inForce.Uavs.Contains(uav.Uav))
                ? UpdateCause.Rate
            : _settings.OnGroundViolation && !previous.GroundTargetMet ? UpdateCause.Ground
            : null;
    }
}
