namespace MobilitySim.Trajectories.Readers.Missions;

/// <summary>A mission's waypoints so far, and the speeds at which the next will be reached.</summary>
/// <param name="usualSpeedMps">The file's own speed; 0 if it gives none.</param>
/// <param name="defaultSpeedMps">What the cleaning will use where no speed is given.</param>
internal sealed class MissionPath(double usualSpeedMps, double defaultSpeedMps)
{
    private const double LongestWaitS = 1e6;

    private readonly double _usualSpeedMps = usualSpeedMps;
    private double _speedMps = usualSpeedMps;
    private double _climbMps;
    private double _descentMps;

    public List<Fix> Fixes { get; } = [];

    public Fix? Last => Fixes.Count > 0 ? Fixes[^1] : null;

    /// <summary>DO_CHANGE_SPEED: type 2 is the climb and 3 the descent. A speed of −2 restores the default.</summary>
    public void ChangeSpeed(double type, double speedMps)
    {
        double Changed(double currentMps, double usualMps) =>
            speedMps switch
            {
                > 0 => speedMps,
                -2 => usualMps,
                _ => currentMps,
            };

        switch (type)
        {
            case 2:
                _climbMps = Changed(_climbMps, 0);
                break;
            case 3:
                _descentMps = Changed(_descentMps, 0);
                break;
            default:
                _speedMps = Changed(_speedMps, _usualSpeedMps);
                break;
        }
    }

    public void GoTo(Fix place) => Fixes.Add(place with { SpeedMps = (float)LegSpeedMps(place), HoldS = 0 });

    public void Wait(double seconds)
    {
        if (seconds > 0 && Last is Fix here)
        {
            Fixes[^1] = here with { HoldS = here.HoldS + (float)Math.Min(seconds, LongestWaitS) };
        }
    }

    /// <summary>A leg is slowed as a whole where the climb or descent would take longer than the distance.</summary>
    private double LegSpeedMps(Fix to)
    {
        if (Last is not Fix from)
        {
            return _speedMps;
        }

        double riseM = to.AltitudeM - from.AltitudeM;
        double verticalMps = riseM > 0 ? _climbMps : _descentMps;
        if (verticalMps == 0 || !(Math.Abs(riseM) > 0))
        {
            return _speedMps;
        }

        double acrossM = from.Geo.DistanceM(to.Geo);
        double acrossS = acrossM / (_speedMps > 0 ? _speedMps : defaultSpeedMps);
        return double.Hypot(acrossM, riseM) / Math.Max(acrossS, Math.Abs(riseM) / verticalMps);
    }
}
