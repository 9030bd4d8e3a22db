using System.Xml;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Maps;

/// <summary>GPX 1.0 and 1.1: each track, with its segments joined, or else each route. Loose waypoints are no path.</summary>
internal sealed class Gpx(InputFile file, ReadOptions options) : IXmlFormat
{
    private readonly List<Track> _tracks = [];
    private readonly List<Track> _routes = [];
    private List<Track>? _current;
    private Fix? _point;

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
            case ("speed", _, _, Fix point) when options.DefaultSpeedMps is null:
                double speedMps = PlainText.NumberOrNaN(text);
                _point = point with
                {
                    SpeedMps = speedMps is >= Speeds.SlowestRecordedMps and <= Speeds.FastestMps ? (float)speedMps : 0,
                };
                break;
            case ("fix", "trkpt", [.., Track track], _) when text == "none":
                track.RecordsWithoutFix++;
                _point = null;
                break;
            case ("trkpt" or "rtept", _, [.., Track track], Fix point):
                // Only a point with no time needs its speed.
                track.Add(double.IsFinite(point.TimeS) ? point with { SpeedMps = 0 } : point);
                break;
        }
    }

    public TrackFile Finish()
    {
        List<Track> tracks = _tracks.Exists(track => track.Fixes.Count > 0) ? _tracks : _routes;
        tracks.ForEach(track => Speeds.MoveToLegEnds(track.Fixes));
        var read = new TrackFile(file.Name, "gpx", "tracks", tracks, []);
        return tracks.Exists(track => !track.HasTimes && track.Fixes.Exists(fix => fix.SpeedMps > 0))
            ? read.Warning("the points have no times, so they are flown at their 'speed' (change with --default-speed)")
            : read;
    }
}
