using System.Text.RegularExpressions;
using System.Xml;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Maps;

/// <summary>KML's paths, best first: timed tracks, DJI's waylines, lines, and time-stamped points. Polygons and pins are no path.</summary>
internal sealed partial class Kml(InputFile file) : IXmlFormat
{
    private readonly List<Track> _timed = [];
    private readonly List<Track> _waylines = [];
    private readonly List<Track> _lines = [];
    private readonly List<Fix> _stamped = [];
    private Placemark _mark = new();
    private (List<Fix> Points, string? Mode, float UsualSpeedMps, float NextSpeedMps) _wayline = ([], null, 0, 0);
    private string? _stampedMode;

    public string Name => _waylines.Count > 0 ? "wpml" : "kml";

    public void Open(XmlReader element, int line) => _mark = element.LocalName == "Placemark" ? new Placemark() : _mark;

    public void Close(string name, string parent, string text, int line)
    {
        switch (name, parent)
        {
            case ("name", "Placemark"):
                _mark.Name = text.Length > 0 ? text : null;
                break;
            case ("altitudeMode", _):
                _mark.Modes[parent] = text;
                break;
            case ("when", "Track" or "TimeStamp"):
                _mark.TimesS.Add(PlainText.UnixTimeS(text));
                break;
            case ("coord", "Track"):
                _mark.Timed.Add(text.Length == 0 ? Fix.At(double.NaN, 0, 0, 0) : ToFix(PlainText.Words(text), line));
                break;
            case ("coordinates", "LineString" or "Point"):
                (parent == "Point" ? _mark.Points : _mark.Line).AddRange(
                    PlainText.Words(SpacedComma().Replace(text, ",")).Select(tuple => ToFix(tuple.Split(','), line))
                );
                break;
            case ("executeHeight" or "waypointSpeed" or "hoverTime", _):
                _mark.Wpml[name] =
                    file.Number(text, line, name, 1e5) + (name == "hoverTime" ? _mark.Wpml.GetValueOrDefault(name) : 0);
                break;
            case ("executeHeightMode", _):
                _wayline.Mode = text == "WGS84" ? "absolute" : "relativeToStart";
                break;
            case ("autoFlightSpeed", _):
                _wayline.UsualSpeedMps = (float)file.Number(text, line, name, 1e3);
                break;
            case ("Placemark", _):
                FinishPlacemark(line);
                break;
            case ("Folder", _) when _wayline.Points.Count > 0:
                _waylines.Add(ToTrack(null, _wayline.Mode ?? "relativeToStart", _wayline.Points));
                _wayline = ([], null, 0, 0);
                break;
        }
    }

    public IReadOnlyList<Track> Tracks() =>
        new[] { _timed, _waylines, _lines }.FirstOrDefault(tracks => tracks.Count > 0)
        ?? [ToTrack(null, _stampedMode, _stamped) with { MayBeShuffled = true }];

    /// <summary>A line on the ground has no altitudes. One that names no mode but has some is read as receivers write them, above sea level.</summary>
    private static Track ToTrack(string? name, string? mode, List<Fix> fixes)
    {
        bool isClamped = mode?.StartsWith("clampTo", StringComparison.Ordinal) ?? fixes.TrueForAll(fix => fix.AltitudeM == 0);
        AltitudeReference reference = mode switch
        {
            null or "absolute" => AltitudeReference.SeaLevel,
            "relativeToStart" => AltitudeReference.Takeoff,
            _ => AltitudeReference.Ground,
        };
        return new Track(name, IsGeographic: true, reference)
        {
            Fixes = isClamped ? fixes.ConvertAll(fix => fix with { AltitudeM = double.NaN }) : [.. fixes],
            UnixTimeAtZeroS = 0,
        };
    }

    [GeneratedRegex(@"(?<!\s)\s*,\s*")]
    private static partial Regex SpacedComma();

    private Fix ToFix(string[] parts, int line) =>
        parts.Length is 2 or 3
            ? new Fix(
                double.NaN,
                file.Number(parts[0], line, "the longitude", 180),
                file.Number(parts[1], line, "the latitude", 90),
                parts.Length > 2 ? file.Number(parts[2], line, "the altitude") : double.NaN,
                line
            )
            : throw file.Refuse(
                line,
                $"{Wording.Quote(string.Join(',', parts))} is not longitude,latitude,altitude with decimal points"
            );

    private void FinishPlacemark(int line)
    {
        if (_mark.Timed.Count > 0)
        {
            _timed.Add(
                _mark.TimesS.Count == 0 || _mark.TimesS.Count == _mark.Timed.Count
                    ? ToTrack(
                        _mark.Name,
                        _mark.Modes.GetValueOrDefault("Track") ?? _mark.Modes.GetValueOrDefault("MultiTrack"),
                        [
                            .. _mark.Timed.Select(
                                (fix, index) => _mark.TimesS.Count == 0 ? fix : fix with { TimeS = _mark.TimesS[index] }
                            ),
                        ]
                    )
                    : throw file.Refuse(line, $"the track has {_mark.TimesS.Count} times for {_mark.Timed.Count} positions")
            );
        }
        else if (_mark.Line.Count > 0)
        {
            _lines.Add(ToTrack(_mark.Name, _mark.Modes.GetValueOrDefault("LineString"), _mark.Line));
        }
        else if (_mark.Points is [Fix waypoint] && _mark.Wpml.TryGetValue("executeHeight", out double heightM))
        {
            // A waypoint's speed is for the leg that leaves it.
            _wayline.Points.Add(
                waypoint with
                {
                    AltitudeM = heightM,
                    SpeedMps = _wayline.NextSpeedMps,
                    HoldS = (float)_mark.Wpml.GetValueOrDefault("hoverTime"),
                }
            );
            _wayline.NextSpeedMps = (float)_mark.Wpml.GetValueOrDefault("waypointSpeed", _wayline.UsualSpeedMps);
        }
        else if (_mark is { Points: [Fix point], TimesS: [double timeS] })
        {
            _stamped.Add(point with { TimeS = timeS });
            _stampedMode = _mark.Modes.GetValueOrDefault("Point");
        }
    }

    private sealed class Placemark
    {
        public string? Name { get; set; }

        /// <summary>Each kind of geometry's altitude mode.</summary>
        public Dictionary<string, string> Modes { get; } = [];

        public List<double> TimesS { get; } = [];

        public List<Fix> Timed { get; } = [];

        public List<Fix> Line { get; } = [];

        public List<Fix> Points { get; } = [];

        public Dictionary<string, double> Wpml { get; } = [];
    }
}
