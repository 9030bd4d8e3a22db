using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;

namespace MobilitySim.Scenarios.Places;

/// <summary>
/// The trajectories on the run's clock, after the time window and the speed factor. A UAV flies from its first fix to its
/// last, both included.
/// </summary>
internal sealed class FlightPlan
{
    private readonly IReadOnlyList<Trajectory> _trajectories;
    private readonly double _fromS;
    private readonly double _speedFactor;
    private readonly double _raiseM;
    private readonly (TimeSpan Start, TimeSpan End)[] _spans;

    public FlightPlan(IReadOnlyList<Trajectory> trajectories, FlightSettings settings)
    {
        _trajectories = trajectories;
        _fromS = settings.From.Value.TotalSeconds;
        _speedFactor = settings.SpeedFactor;
        _raiseM = settings.RaiseM;
        double toS = settings.To?.Value.TotalSeconds ?? double.PositiveInfinity;
        TimeSpan OnRunClock(double fleetTimeS) =>
            Duration.FromSeconds(Math.Min(1e11, (fleetTimeS - _fromS) / _speedFactor)).Value;
        _spans =
        [
            .. trajectories.Select(trajectory => (OnRunClock(trajectory.StartS), OnRunClock(Math.Min(toS, trajectory.EndS)))),
        ];
        End = _spans.Where(span => span.End >= span.Start).Select(span => span.End).DefaultIfEmpty().Max();
    }

    /// <summary>When the last UAV finishes.</summary>
    public TimeSpan End { get; }

    /// <summary>The UAVs in the air, in fleet order.</summary>
    public UavState[] At(TimeSpan time)
    {
        var flying = new List<UavState>(_spans.Length);
        for (int uav = 0; uav < _spans.Length; uav++)
        {
            if (IsFlying(uav, time))
            {
                flying.Add(StateOf(uav, time));
            }
        }

        return [.. flying];
    }

    /// <summary>A time of the run on the trajectories' own clock.</summary>
    public double FleetTimeS(TimeSpan time) => _fromS + (time.TotalSeconds * _speedFactor);

    public bool IsFlying(int uav, TimeSpan time) => time >= _spans[uav].Start && time <= _spans[uav].End;

    /// <summary>Where the plan has a UAV. Before its start and after its end, it rests there.</summary>
    public UavState StateOf(int uav, TimeSpan time)
    {
        (Waypoint place, double travelledM) = _trajectories[uav].At(FleetTimeS(time));
        return new UavState(uav, new Position(place.X, place.Y, Math.Max(0, place.Z + _raiseM)), travelledM);
    }

    /// <summary>
    /// The most UAVs that fly at one tick, and the first such tick. It is one at which some UAV has just started.
    /// </summary>
    public (int Count, TimeSpan Time) Busiest(TimeSpan tick, long tickCount) =>
        _spans
            .Select(span => Math.Max(0, (span.Start.Ticks + tick.Ticks - 1) / tick.Ticks))
            .Where(index => index < tickCount)
            .Distinct()
            .Order()
            .Select(index => TimeSpan.FromTicks(index * tick.Ticks))
            .Select(time => (Count: At(time).Length, Time: time))
            .DefaultIfEmpty()
            .MaxBy(moment => moment.Count);
}
