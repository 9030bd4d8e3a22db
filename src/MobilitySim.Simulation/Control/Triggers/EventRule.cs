using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control.Triggers;

/// <summary>
/// Updates when a UAV has flown far enough, or when the links fall short, but within the shortest and the longest gap.
/// </summary>
internal sealed class EventRule(TriggerSettings settings, Timekeeping time) : IUpdateRule, ICarried
{
    private readonly ITurns _checks =
        settings.Kind == TriggerKind.Rate ? time.Measurements(settings.CheckPeriod) : time.Checks(settings.CheckPeriod);
    private readonly TimeSpan _longestGap = settings.LongestGap.Length ?? time.Tick;
    private Dictionary<int, double> _travelledAtUpdateM = [];
    private TimeSpan? _updatedAt;

    public TimeSpan NextCheck(TimeSpan after)
    {
        TimeSpan check = _checks.Next(after);
        TimeSpan updatedAt = _updatedAt ?? TimeSpan.Zero;
        return check - updatedAt > _longestGap ? time.When(updatedAt + _longestGap) : check;
    }

    public Trigger? Check(Situation now)
    {
        Array.ForEach(now.Flying, uav => _travelledAtUpdateM.TryAdd(uav.Uav, uav.TravelledM));
        TimeSpan? gap = now.Time - _updatedAt;
        if ((gap is TimeSpan since ? CauseAfter(since, now) : UpdateCause.Start) is not UpdateCause cause)
        {
            return null;
        }

        _updatedAt = now.Time;
        Array.ForEach(now.Flying, uav => _travelledAtUpdateM[uav.Uav] = uav.TravelledM);

        // The last gap is the best guess at the next.
        return new Trigger(cause, gap ?? settings.ShortestGap.Value);
    }

    public void HandOn(CarriedState state)
    {
        state.Put("updatedAt", _updatedAt);
        state.Put("travelledAtUpdateM", _travelledAtUpdateM);
    }

    public void TakeOver(CarriedState state)
    {
        _updatedAt = state.Get<TimeSpan?>("updatedAt");
        _travelledAtUpdateM = state.Get<Dictionary<int, double>>("travelledAtUpdateM") ?? [];
    }

    private UpdateCause? CauseAfter(TimeSpan gap, Situation now)
    {
        if (gap < settings.ShortestGap.Value)
        {
            return null;
        }

        UpdateCause? cause = null;
        if (_checks.IsDue(now.Time))
        {
            cause = settings.Kind == TriggerKind.Distance ? FlownFar(now) : FellShort(now);
        }

        return cause ?? (gap >= _longestGap ? UpdateCause.LongestGap : null);
    }

    private UpdateCause? FlownFar(Situation now) =>
        Array.Exists(now.Flying, uav => uav.TravelledM - _travelledAtUpdateM[uav.Uav] >= settings.DistanceM * (1 - 1e-9))
            ? UpdateCause.Distance
            : null;

    private UpdateCause? FellShort(Situation now)
    {
        // A decision that is still on its way has had no chance to help.
        bool isAnswered = now.InForce?.Time >= _updatedAt || now.HeldAt == _updatedAt;
        if (!isAnswered || now.Sensors.ReportAt(now.Time) is not LinkReport report)
        {
            return null;
        }

        // One that was made before a UAV started promised it nothing.
        bool hasNewcomer = report.Uavs.Any(uav => now.InForce?.Uavs.Contains(uav) != true);
        if (hasNewcomer || report.LeastRateBpsHz < (1 - settings.RateFall) * now.InForce?.Solution.Objective())
        {
            return UpdateCause.Rate;
        }

        return settings.OnGroundViolation && !report.GroundTargetMet ? UpdateCause.Ground : null;
    }
}
