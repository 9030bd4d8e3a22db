namespace MobilitySim.Trajectories;

/// <summary>A position in the local frame at a time on the fleet's clock.</summary>
internal readonly record struct Waypoint(double TimeS, double X, double Y, double Z);

/// <summary>One UAV's flight in the local frame: straight lines at constant speed between waypoints.</summary>
internal sealed class Trajectory
{
    private readonly Waypoint[] _waypoints;
    private readonly double[] _timesS;
    private readonly double[] _travelledM;

    /// <param name="name">What result files call the UAV.</param>
    /// <param name="waypoints">At least two, with strictly rising times.</param>
    public Trajectory(string name, Waypoint[] waypoints)
    {
        Name = name;
        _waypoints = waypoints;
        _timesS = Array.ConvertAll(waypoints, waypoint => waypoint.TimeS);
        _travelledM = new double[waypoints.Length];
        for (int index = 1; index < waypoints.Length; index++)
        {
            (Waypoint from, Waypoint to) = (waypoints[index - 1], waypoints[index]);
            _travelledM[index] = _travelledM[index - 1] + double.Hypot(double.Hypot(to.X - from.X, to.Y - from.Y), to.Z - from.Z);
        }
    }

    public string Name { get; }

    /// <summary>When the fleet's time zero was for this UAV, where its file tells.</summary>
    public DateTime? UtcAtZero { get; set; }

    public IReadOnlyList<Waypoint> Waypoints => _waypoints;

    public double StartS => _timesS[0];

    public double EndS => _timesS[^1];

    /// <summary>Where the UAV is and how far it has flown. Before its start and after its end, it rests there.</summary>
    public (Waypoint Place, double TravelledM) At(double timeS)
    {
        int found = Array.BinarySearch(_timesS, timeS);
        int leg = Math.Clamp(found >= 0 ? found : ~found - 1, 0, _timesS.Length - 2);
        (Waypoint from, Waypoint to) = (_waypoints[leg], _waypoints[leg + 1]);
        double share = Math.Clamp((timeS - from.TimeS) / (to.TimeS - from.TimeS), 0, 1);
        double Between(double a, double b) => a + ((b - a) * share);
        return (
            new Waypoint(timeS, Between(from.X, to.X), Between(from.Y, to.Y), Between(from.Z, to.Z)),
            Between(_travelledM[leg], _travelledM[leg + 1])
        );
    }
}
