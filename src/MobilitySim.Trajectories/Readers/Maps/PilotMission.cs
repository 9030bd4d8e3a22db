using System.Xml;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Maps;

/// <summary>
/// The extended data that DJI Pilot adds to KML: a placemark for each waypoint, and a line with the values that they share.
/// </summary>
internal sealed class PilotMission(InputFile file, ReadOptions options)
{
    private const string Namespace = "www.dji.com";

    private readonly List<(Fix Point, Dictionary<string, string> Data)> _waypoints = [];
    private Dictionary<string, string> _data = [];
    private Dictionary<string, string> _shared = [];
    private List<Fix> _line = [];
    private string? _name;
    private AltitudeReference _reference;
    private bool _isOwnElement;
    private string? _actionParameter;
    private double _holdS;

    /// <summary>Whether the file has DJI's waypoints, or its line with a speed.</summary>
    public bool IsThere => _waypoints.Count > 1 || (_line.Count > 1 && _shared.ContainsKey("autoFlightSpeed"));

    public void Open(XmlReader element)
    {
        _isOwnElement = element.NamespaceURI == Namespace;
        _actionParameter = _isOwnElement ? element["param"] : null;
        if (element.LocalName == "Placemark")
        {
            (_data, _holdS) = ([], 0);
        }
    }

    public void Close(string name, string text, int line)
    {
        if (_isOwnElement && name == "actions" && text.StartsWith("Hover", StringComparison.Ordinal))
        {
            _holdS += file.Number(_actionParameter, line, "the hover's time in ms", 1e8) / 1000;
        }
        else if (_isOwnElement)
        {
            _data[name] = text;
        }

        _isOwnElement = false;
    }

    /// <summary>Takes the placemark that has just been read, if it has DJI's data.</summary>
    public void TakePlacemark(string? name, List<Fix> points, List<Fix> line, bool isAboveSea)
    {
        if (_data.Count > 0 && _waypoints.Count == 0)
        {
            _reference = isAboveSea ? AltitudeReference.SeaLevel : AltitudeReference.Ground;
        }

        if (_data.Count > 0 && line.Count > 0)
        {
            (_name, _line, _shared) = (name, line, _data);
        }
        else if (_data.Count > 0 && points is [Fix point])
        {
            _waypoints.Add((point with { HoldS = (float)_holdS }, _data));
        }
    }

    public TrackFile Finish()
    {
        var waypoints = _waypoints.Count > 1 ? _waypoints : _line.ConvertAll(point => (point, new Dictionary<string, string>()));
        var track = new Track(_name, IsGeographic: true, _reference);
        foreach ((Fix point, Dictionary<string, string> data) in waypoints)
        {
            double? sharedAltitudeM = IsSet(data, "useWaylineAltitude") ? Number(_shared, "altitude", point) : null;
            double? ownMps = IsSet(data, "useWaylineSpeed") ? null : Number(data, "speed", point);
            double speedMps = (ownMps > 0 ? ownMps : Number(_shared, "autoFlightSpeed", point)) ?? 0;
            track.Add(point with { AltitudeM = sharedAltitudeM ?? point.AltitudeM, SpeedMps = (float)speedMps });
        }

        Speeds.MoveToLegEnds(track.Fixes);
        return new TrackFile(file.Name, "kml", "waypoints", [track], [.. Warnings()]);
    }

    private static bool IsSet(Dictionary<string, string> data, string name) => data.GetValueOrDefault(name) == "true";

    private double? Number(Dictionary<string, string> data, string name, Fix point) =>
        data.TryGetValue(name, out string? text) ? file.Number(text, point.Line, name, 1e5) : null;

    private IEnumerable<string> Warnings()
    {
        if (options.HomeLegs)
        {
            yield return "--home-legs has no effect, because waylines store no home";
        }

        if (_shared.TryGetValue("actionOnFinish", out string? action) && action != "Hover")
        {
            yield return $"the action at the end, {Wording.Quote(action)}, is not flown";
        }
    }
}
