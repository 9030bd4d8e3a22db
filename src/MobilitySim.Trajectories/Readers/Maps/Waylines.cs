using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Maps;

/// <summary>The elements that DJI's WPML adds to KML. One aircraft flies a file's waylines in turn.</summary>
internal sealed class Waylines(InputFile file, ReadOptions options)
{
    private const int MostHovers = 10_000;

    private readonly List<Fix> _path = [];
    private readonly List<(double Index, Fix Fix)> _wayline = [];
    private readonly List<(double First, double Last, double HoldS)> _hovers = [];
    private readonly HashSet<bool> _areAboveEllipsoid = [];

    // The numbers of the open placemark.
    private readonly Dictionary<string, double> _numbers = [];
    private bool _isAboveEllipsoid;
    private bool _isAboveGeoid;
    private bool _hasCurves;
    private string _finishAction = "";
    private double _usualSpeedMps;

    // A template is what the operator drew. Its waypoints may refer to a height and a speed that they share.
    private bool _isTemplate;
    private double _sharedHeightM = double.NaN;

    public bool IsEmpty => _path.Count == 0;

    public IEnumerable<string> Warnings()
    {
        if (options.HomeLegs)
        {
            yield return "--home-legs has no effect, because waylines store no home";
        }

        if (_finishAction == "goHome")
        {
            yield return "the return home at the end is not flown, because waylines store no home";
        }

        if (_hasCurves)
        {
            yield return "curved turns are not flown; the path goes straight through the waypoints";
        }
    }

    public void StartPlacemark() => _numbers.Clear();

    public void Close(string name, string text, int line)
    {
        switch (name)
        {
            case "executeHeight" or "waypointSpeed":
                _numbers[name] = file.Number(text, line, name, 1e5);
                break;
            case "templateType":
                _isTemplate = text == "waypoint";
                break;
            case "height" or "useGlobalHeight" or "useGlobalSpeed" when _isTemplate:
                _numbers[name] = file.Number(text, line, name, 1e5);
                break;
            case "globalHeight" when _isTemplate:
                _sharedHeightM = file.Number(text, line, name, 1e5);
                break;
            case "heightMode" when _isTemplate:
                _isAboveGeoid = text == "EGM96";
                break;
            case "index" or "actionGroupStartIndex" or "actionGroupEndIndex":
                _numbers[name] = PlainText.NumberOrNaN(text);
                break;
            case "hoverTime":
                _numbers[name] = _numbers.GetValueOrDefault(name) + file.Number(text, line, name, 1e5);
                break;
            case "actionGroup":
                FinishActionGroup();
                break;
            case "waypointTurnMode":
                _hasCurves |= text != "toPointAndStopWithDiscontinuityCurvature";
                break;
            case "executeHeightMode":
                _isAboveEllipsoid = text == "WGS84";
                break;
            case "finishAction":
                _finishAction = text;
                break;
            case "autoFlightSpeed":
                _usualSpeedMps = file.Number(text, line, name, Speeds.FastestMps);
                break;
            case "Folder" when _wayline.Count > 0:
                FinishWayline();
                break;
        }
    }

    /// <summary>Returns whether the placemark at this point was a waypoint.</summary>
    public bool TakePlacemark(Fix point)
    {
        bool IsShared(string name) => _numbers.GetValueOrDefault(name) == 1;

        if (!_numbers.TryGetValue("executeHeight", out double heightM) && !_isTemplate)
        {
            return false;
        }

        if (_isTemplate && !_numbers.ContainsKey("executeHeight"))
        {
            heightM = IsShared("useGlobalHeight") ? _sharedHeightM : _numbers.GetValueOrDefault("height", _sharedHeightM);
        }

        double speedMps = IsShared("useGlobalSpeed")
            ? _usualSpeedMps
            : _numbers.GetValueOrDefault("waypointSpeed", _usualSpeedMps);
        float holdS = (float)_numbers.GetValueOrDefault("hoverTime");
        _wayline.Add((OwnIndex(), point with { AltitudeM = heightM, SpeedMps = (float)speedMps, HoldS = holdS }));
        return true;
    }

    public Track ToTrack()
    {
        bool isAboveEllipsoid = _areAboveEllipsoid.Contains(true);
        if (_areAboveEllipsoid.Count > 1)
        {
            throw file.Refuse("some waylines are above the ellipsoid and some above the take-off point; export them in one mode");
        }

        // The first waypoint is in the air, so it cannot stand for the ground.
        bool isAboveSea = isAboveEllipsoid || _isAboveGeoid;
        if (isAboveSea && options.LeavesGroundOpen)
        {
            throw file.Refuse(
                $"the heights are above {(isAboveEllipsoid ? "the WGS84 ellipsoid" : "sea level")}; "
                    + "give the ground's height above it with --ground-elevation"
            );
        }

        List<Fix> path = [.. _path];
        Speeds.MoveToLegEnds(path);
        return new Track(null, IsGeographic: true, isAboveSea ? AltitudeReference.SeaLevel : AltitudeReference.Takeoff)
        {
            Fixes = [.. path, .. Ending(groundM: isAboveSea ? options.GroundElevationM ?? 0 : 0)],
            IsAboveEllipsoid = isAboveEllipsoid,
        };
    }

    private Fix[] Ending(double groundM) =>
        _finishAction switch
        {
            "gotoFirstWaypoint" => [_path[0] with { SpeedMps = (float)_usualSpeedMps, HoldS = 0 }],
            "autoLand" => [_path[^1] with { AltitudeM = groundM, SpeedMps = 0, HoldS = 0 }],
            _ => [],
        };

    private double OwnIndex() => _numbers.GetValueOrDefault("index", _wayline.Count);

    /// <summary>A group acts at every waypoint from its first index to its last.</summary>
    private void FinishActionGroup()
    {
        double first = _numbers.Remove("actionGroupStartIndex", out double given) ? given : OwnIndex();
        double last = _numbers.Remove("actionGroupEndIndex", out given) ? given : first;
        if (_numbers.Remove("hoverTime", out double holdS))
        {
            _hovers.Add(_hovers.Count < MostHovers ? (first, last, holdS) : throw new TooManyException(MostHovers, "hovers"));
        }
    }

    private void FinishWayline()
    {
        foreach ((double index, Fix fix) in _wayline)
        {
            double holdS = _hovers.Where(hover => hover.First <= index && index <= hover.Last).Sum(hover => hover.HoldS);
            _path.Add(fix with { HoldS = fix.HoldS + (float)holdS });
        }

        _areAboveEllipsoid.Add(_isAboveEllipsoid);
        _isAboveEllipsoid = false;
        _wayline.Clear();
        _hovers.Clear();
    }
}
