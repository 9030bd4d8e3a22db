using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Missions;

/// <summary>A MAVLink mission item. Parameters 5 to 7 are latitude, longitude and altitude; one that is not given is NaN.</summary>
internal sealed record MissionItem(int Id, int Command, int Frame, double[] Parameters, int Line = 0);

/// <summary>Follows a mission's commands, whichever file they came from, and gives its waypoints with their speeds and waits.</summary>
/// <param name="file">For messages.</param>
/// <param name="home">Its altitude is above sea level.</param>
/// <param name="speedMps">Until a command changes it; 0 if unknown.</param>
/// <param name="options">Says whether the legs from and to home are flown.</param>
internal sealed class Mission(InputFile file, Fix? home, double speedMps, ReadOptions options)
{
    private const int Waypoint = 16,
        LoiterForever = 17,
        LoiterTurns = 18,
        LoiterTime = 19,
        Return = 20,
        Land = 21,
        Takeoff = 22,
        LoiterToAltitude = 31;
    private const int Spline = 82,
        VtolTakeoff = 84,
        VtolLand = 85,
        Delay = 93,
        Jump = 177,
        ChangeSpeed = 178,
        MostSteps = 1_000_000;

    private readonly List<Fix> _path = [];
    private readonly List<string> _warnings = [];
    private readonly double _usualSpeedMps = speedMps;
    private double _speedMps = speedMps;
    private bool _isAboveSeaLevel;
    private bool _isAboveHome;

    public void Warn(string warning) => _warnings.Add(warning);

    public TrackFile Fly(string format, List<MissionItem> items)
    {
        Dictionary<int, int> indexOfId = items
            .Index()
            .DistinctBy(item => item.Item.Id)
            .ToDictionary(item => item.Item.Id, item => item.Index);
        var jumpsTaken = new int[items.Count];
        if (options.HomeLegs)
        {
            _path.Add(
                (home ?? throw file.Refuse("gives no home, so the legs from and to it cannot be flown")) with
                {
                    AltitudeM = 0,
                }
            );
        }

        for (int index = 0, steps = 0; index < items.Count; index++)
        {
            MissionItem item =
                ++steps <= MostSteps
                    ? items[index]
                    : throw file.Refuse($"its jumps repeat more than the limit of {MostSteps:N0} commands");
            if (item.Command == Jump && item.Parameters[1] >= 0 && jumpsTaken[index]++ < item.Parameters[1])
            {
                index = indexOfId.TryGetValue((int)item.Parameters[0], out int target)
                    ? target - 1
                    : throw file.Refuse($"item {item.Id} jumps to item {item.Parameters[0]}, which is not there");
            }
            else if (
                item.Command == Jump
                && item.Parameters[1] < 0
                && indexOfId.GetValueOrDefault((int)item.Parameters[0], -1) is int ahead
                && ahead > index
            )
            {
                index = ahead - 1;
            }
            else if (!Follow(item))
            {
                Warn(
                    $"item {item.Id} {(item.Command == Return ? "returns home" : "never ends")}, so the flight stops there"
                        + (index + 1 < items.Count ? $", before the last {Wording.Count(items.Count - index - 1, "item")}" : "")
                );
                break;
            }
        }

        if (_isAboveSeaLevel && _isAboveHome)
        {
            throw file.Refuse(
                "mixes altitudes above sea level and above home, but gives no home; give its elevation with --ground-elevation"
            );
        }

        if (home is not null && !options.HomeLegs && _path.Count > 0)
        {
            Warn("only the stored waypoints are flown (add the take-off and the return with --home-legs)");
        }

        string source =
            $"{Wording.Count(items.Count, "mission item")} with the commands {Wording.List(items.Select(item => $"{item.Command}").Distinct())}";
        Track track = new(null, IsGeographic: true, _isAboveSeaLevel ? AltitudeReference.SeaLevel : AltitudeReference.Takeoff)
        {
            Fixes = _path,
        };
        return new TrackFile(file.Name, format, source, [track], [.. _warnings.Distinct()]);
    }

    /// <summary>Returns whether the mission goes on.</summary>
    private bool Follow(MissionItem item)
    {
        double[] parameters = item.Parameters;
        switch (item.Command)
        {
            case Waypoint
            or Spline
            or LoiterTime
            or LoiterForever
            or LoiterTurns
            or LoiterToAltitude
            or Takeoff
            or VtolTakeoff
            or Land
            or VtolLand:
                GoTo(item);
                Wait(item.Command is Waypoint or Spline or LoiterTime ? parameters[0] : 0);
                if (item.Command is LoiterTurns or LoiterToAltitude)
                {
                    Warn("loiter circles are not flown; the path goes through their centres");
                }

                return item.Command != LoiterForever;
            case Delay:
                Wait(parameters[0]);
                return true;
            case ChangeSpeed when !(parameters[0] >= 2):
                _speedMps =
                    parameters[1] > 0 ? parameters[1]
                    : parameters[1] == -2 ? _usualSpeedMps
                    : _speedMps;
                return true;
            case Return when options.HomeLegs:
                _path.Add(_path[0] with { AltitudeM = _path[^1].AltitudeM, SpeedMps = (float)_speedMps, HoldS = 0 });
                _path.Add(_path[^1] with { AltitudeM = 0 });
                return false;
            default:
                return item.Command != Return && !(item.Command == Jump && parameters[1] < 0);
        }
    }

    private void GoTo(MissionItem item)
    {
        Fix place = Fix.At(double.NaN, item.Parameters[4], item.Parameters[5], Height(item)) with
        {
            Line = item.Line,
            SpeedMps = (float)_speedMps,
        };
        if (Math.Abs(place.North) > 90 || Math.Abs(place.East) > 180)
        {
            throw file.Refuse($"item {item.Id} is at {place.North}, {place.East}, which is no latitude and longitude");
        }

        // No coordinates mean "here". Before the first waypoint that is home, which is flown only on request.
        if (place.HasPlace || _path.Count > 0)
        {
            _path.Add(place.HasPlace ? place : place with { East = _path[^1].East, North = _path[^1].North });
        }
    }

    private double Height(MissionItem item)
    {
        double altitudeM = item.Parameters[6];
        switch (item.Frame)
        {
            // A landing ends on the ground, whatever its frame, and planners leave its altitude at 0.
            case 0 or 5 when item.Command is Land or VtolLand && altitudeM == 0:
                return _isAboveSeaLevel ? double.NaN : 0;
            case 3 or 6 or 10 or 11:
                _isAboveHome = true;
                return altitudeM;
            case 0 or 5 when (options.GroundElevationM ?? home?.AltitudeM) is double groundM:
                return altitudeM - groundM;
            case 0 or 5:
                _isAboveSeaLevel = true;
                return altitudeM;
            default:
                throw file.Refuse(
                    $"item {item.Id} uses frame {item.Frame}; only the global frames 0, 3, 5, 6, 10 and 11 can be flown"
                );
        }
    }

    private void Wait(double seconds)
    {
        if (seconds > 0 && _path.Count > 0)
        {
            _path[^1] = _path[^1] with { HoldS = _path[^1].HoldS + (float)Math.Min(seconds, 1e6) };
        }
    }
}
