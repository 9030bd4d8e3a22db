using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Missions;

/// <summary>Follows a mission's commands, whichever file they came from, and says what it does not fly.</summary>
/// <param name="file">For messages.</param>
/// <param name="home">Its altitude is above sea level, or NaN.</param>
/// <param name="aircraft">Autopilots and airframes fly some commands differently.</param>
/// <param name="options">Says whether the legs from and to home are flown.</param>
internal sealed class Mission(InputFile file, Fix? home, Aircraft aircraft, ReadOptions options)
{
    private const double SamePlaceM = 1;

    // A take-off is often drawn roughly at the home.
    private const double ElsewhereM = 30;

    // MAV_VTOL_STATE_FW.
    private const int WingBorneState = 4;

    private readonly MissionPath _path = new(aircraft.SpeedMps, options.DefaultSpeedMps ?? ReadOptions.UsualSpeedMps);
    private readonly OrderedDictionary<string, bool> _warnings = [];
    private bool _isWingBorne = aircraft.Airframe == Airframe.FixedWing;
    private MissionItem? _landing;

    // Of a take-off that is not flown, since the path has not begun.
    private double? _takeoffHeightM;

    public void Warn(string warning) => _warnings.TryAdd(warning, true);

    public TrackFile Fly(string format, List<MissionItem> items)
    {
        if (options.HomeLegs)
        {
            Fix start = home ?? throw file.Refuse("gives no home, so the legs from and to it cannot be flown");
            _path.GoTo(start with { AltitudeM = 0 });
        }

        foreach (int index in MissionOrder.Of(items, file, Warn))
        {
            MissionItem item = items[index];
            if (_landing is MissionItem landing && item.Command.NeedsToBeAirborne())
            {
                string rest = Wording.Count(items.Count - index, "item");
                Warn($"item {landing.Id} lands and no take-off follows, so the flight stops there, with {rest} left");
                break;
            }

            if (item.Command is not (MavCommand.Return or MavCommand.Jump or MavCommand.JumpToTag))
            {
                Follow(item);
            }

            if (item.Command is MavCommand.Return or MavCommand.Jump or MavCommand.JumpToTag or MavCommand.LoiterForever)
            {
                End(item, itemsLeft: items.Count - index - 1);
                break;
            }
        }

        if (home is not null && !options.HomeLegs && _path.Last is not null)
        {
            Warn("only the stored waypoints are flown (add the take-off and the return with --home-legs)");
        }

        string commands = Wording.List(items.Select(item => $"{(int)item.Command}").Distinct());
        string source = $"{Wording.Count(items.Count, "mission item")} with the commands {commands}";
        Track track = new(null, IsGeographic: true, AltitudeReference.Takeoff) { Fixes = _path.Fixes };
        return new TrackFile(file.Name, format, source, [track], [.. _warnings.Keys]);
    }

    private void End(MissionItem item, int itemsLeft)
    {
        bool returns = item.Command == MavCommand.Return;
        if (returns && options.HomeLegs)
        {
            Descend(_path.Fixes[0]);
        }

        string rest = itemsLeft > 0 ? $", before the last {Wording.Count(itemsLeft, "item")}" : "";
        Warn($"item {item.Id} {(returns ? "returns home" : "never ends")}, so the flight stops there{rest}");
    }

    private void Follow(MissionItem item)
    {
        double first = item.Parameters[0];
        switch (item.Command)
        {
            case MavCommand.Waypoint:
                GoTo(item);
                _path.Wait(_isWingBorne ? 0 : first);
                break;
            case MavCommand.Spline or MavCommand.Arc:
                GoTo(item);
                _path.Wait(item.Command == MavCommand.Spline ? first : 0);
                Warn($"each {(item.Command == MavCommand.Arc ? "arc" : "spline")} is flown as a straight line to its end");
                break;
            case MavCommand.LoiterTime or MavCommand.LoiterForever or MavCommand.LoiterTurns or MavCommand.LoiterToAltitude:
                Loiter(item);
                break;
            case MavCommand.Takeoff or MavCommand.VtolTakeoff:
                TakeOff(item);
                _isWingBorne |= item.Command == MavCommand.VtolTakeoff;
                break;
            case MavCommand.Land or MavCommand.VtolLand:
                Land(item);
                _landing = _path.Last is null ? null : item;
                break;
            case MavCommand.PlacePayload:
                GoTo(item);
                Warn($"item {item.Id} places a payload; its descent and climb are not flown");
                break;
            case MavCommand.Delay when first < 0:
                Warn($"item {item.Id} waits until a time of day; that wait is left out");
                break;
            case MavCommand.Delay:
                _path.Wait(first);
                break;
            case MavCommand.ChangeSpeed:
                _path.ChangeSpeed(first, item.Parameters[1]);
                break;
            case MavCommand.VtolTransition:
                _isWingBorne = first == WingBorneState;
                Warn("a VTOL's transitions take no time and do not change its speed");
                break;
            case var other when !other.LeavesPathAlone():
                Warn($"{other.Describe()} may change the path or the time, and is not flown");
                break;
        }
    }

    /// <summary>ArduCopter climbs where it stands, whatever place the item names.</summary>
    private void TakeOff(MissionItem item)
    {
        _landing = null;
        Fix? place = Place(item);
        if (place is null)
        {
            _takeoffHeightM = item.Frame is 0 or 5 && home is not { AltitudeM: not double.NaN } ? null : HeightM(item);
            return;
        }

        bool climbsInPlace = !aircraft.IsPx4 && !_isWingBorne && item.Command == MavCommand.Takeoff;
        bool isElsewhere = (_path.Last ?? home) is Fix start && start.Geo.DistanceM(place.Value.Geo) > ElsewhereM;
        if (climbsInPlace && isElsewhere && _path.Last is Fix here)
        {
            Warn(
                $"item {item.Id} takes off as a rotorcraft does: straight up, and not to its place (change with "
                    + "--airframe fixedwing)"
            );
            _path.GoTo(here with { AltitudeM = HeightM(item), Line = item.Line });
            return;
        }

        if (climbsInPlace && isElsewhere)
        {
            Warn(
                $"the path starts at the place of item {item.Id}, but a rotorcraft would take off at home instead (see "
                    + "--home-legs)"
            );
        }

        GoTo(item);
    }

    private void Loiter(MissionItem item)
    {
        GoTo(item);
        _path.Wait(item.Command == MavCommand.LoiterTime ? item.Parameters[0] : 0);
        if (_isWingBorne || item.Command is MavCommand.LoiterTurns or MavCommand.LoiterToAltitude)
        {
            Warn("loiter circles are not flown; the path goes through their centres");
        }
    }

    private void GoTo(MissionItem item)
    {
        if (Place(item) is not Fix place)
        {
            return;
        }

        bool isArduCopter = !aircraft.IsPx4 && !_isWingBorne;
        if (isArduCopter && item.Parameters[6] == 0 && (_path.Last?.AltitudeM ?? _takeoffHeightM) is double heightM and > 0)
        {
            Warn("an altitude of 0 keeps the height, as ArduCopter flies it");
            _path.GoTo(place with { AltitudeM = heightM });
        }
        else
        {
            _path.GoTo(place with { AltitudeM = HeightM(item) });
        }
    }

    private void Land(MissionItem item)
    {
        if (Place(item) is not Fix place)
        {
            return;
        }

        bool glides = item.Command == MavCommand.Land && aircraft.Airframe == Airframe.FixedWing;
        if (glides || _path.Last is not Fix here)
        {
            _path.GoTo(place with { AltitudeM = 0 });
            return;
        }

        bool isFar = here.Geo.DistanceM(place.Geo) > SamePlaceM;
        if (isFar && item.Command == MavCommand.Land && aircraft.Airframe is null)
        {
            Warn("a landing is flown as a rotorcraft's: level, then straight down (change with --airframe fixedwing)");
        }

        Descend(place);
        _isWingBorne = false;
    }

    private void Descend(Fix place)
    {
        Fix here = _path.Fixes[^1];
        if (place.Geo != here.Geo)
        {
            _path.GoTo(place with { AltitudeM = here.AltitudeM });
        }

        _path.GoTo(place with { AltitudeM = 0 });
    }

    /// <summary>No coordinates mean "here". Before the first waypoint that is home, which is flown only on request.</summary>
    private Fix? Place(MissionItem item)
    {
        Fix place = Fix.At(double.NaN, item.Parameters[4], item.Parameters[5], double.NaN) with { Line = item.Line };
        bool isGlobal = item.Frame is 0 or 3 or 5 or 6 or 10 or 11;
        if (!isGlobal)
        {
            throw file.Refuse(
                $"item {item.Id} uses frame {item.Frame}; only the global frames 0, 3, 5, 6, 10 and 11 can be flown"
            );
        }

        if (Math.Abs(place.North) > 90 || Math.Abs(place.East) > 180)
        {
            throw file.Refuse($"item {item.Id} is at {place.North}, {place.East}, which is no latitude and longitude");
        }

        if (place.HasPlace)
        {
            return place;
        }

        return _path.Last is Fix here ? here with { Line = item.Line } : null;
    }

    private double HeightM(MissionItem item)
    {
        bool isAboveSeaLevel = item.Frame is 0 or 5;
        bool isOverridden = options.AltitudeReference is AltitudeReference.Ground or AltitudeReference.Takeoff;
        double groundM = options.GroundElevationM ?? home?.AltitudeM ?? double.NaN;
        if (!isAboveSeaLevel || (isOverridden && double.IsNaN(groundM)))
        {
            return item.Parameters[6];
        }

        return double.IsNaN(groundM)
            ? throw file.Refuse(
                $"item {item.Id} is above sea level, but the file gives no home altitude; give it with --ground-elevation"
            )
            : item.Parameters[6] - groundM;
    }
}
