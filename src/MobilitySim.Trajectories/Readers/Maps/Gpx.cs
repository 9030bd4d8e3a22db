using System.Xml;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Maps;

/// <summary>GPX 1.0 and 1.1: each track, with its segments joined, or else each route. Loose waypoints are no path.</summary>
internal sealed class Gpx(InputFile file) : IXmlFormat
{
    private const double FastestMps = 1e3;

    private readonly List<Track> _tracks = [];
    private readonly List<Track> _routes = [];
    private List<Track>? _current;
    private Fix? _point;
    private float _leavingSpeedMps;

    public void Open(XmlReader element, int line)
    {
        if (element.LocalName is "trk" or "rte")
        {
            (_current = element.LocalName == "trk" ? _tracks : _routes).Add(
                new Track(null, IsGeographic: true, AltitudeReference.SeaLevel) { UnixTimeAtZeroS = 0 }
            );
        }
        else if (element.LocalName is "trkpt" or "rtept")
        {
            _point = new Fix(
                double.NaN,
                file.Number(element["lon"], line, "the longitude", 180),
                file.Number(element["lat"], line, "the latitude", 90),
                double.NaN,
                line
            );
        }
    }

    public void Close(string name, string parent, string text, int line)
    {
        switch (name, parent, _current, _point)
        {
            case ("name", "trk" or "rte", [.., Track track], _) when text.Length > 0:
                _current[^1] = track with { Name = text };
                break;
            case ("ele", "trkpt" or "rtept", _, Fix point):
                _point = point with { AltitudeM = PlainText.NumberOrNaN(text) };
                break;
            case ("time", "trkpt" or "rtept", _, Fix point):
                _point = point with { TimeS = PlainText.UnixTimeS(text) };
                break;
            case ("speed", _, _, Fix point) when PlainText.NumberOrNaN(text) is double speedMps and > 0 and < FastestMps:
                _point = point with { SpeedMps = (float)speedMps };
                break;
            case ("fix", "trkpt", [.., Track track], _) when text == "none":
                track.RecordsWithoutFix++;
                _point = null;
                break;
            case ("trkpt" or "rtept", _, [.., Track track], Fix point):
                // A point's speed is for the leg that leaves it, and counts only where there are no times.
                track.Add(point with { SpeedMps = _leavingSpeedMps });
                _leavingSpeedMps = point.SpeedMps;
                break;
        }
    }

    public TrackFile Finish() =>
        new(file.Name, "gpx", "tracks", _tracks.Exists(track => track.Fixes.Count > 0) ? _tracks : _routes, []);
}
