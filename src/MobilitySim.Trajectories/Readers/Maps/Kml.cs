using System.Text.RegularExpressions;
using System.Xml;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Maps;

/// <summary>KML's paths, best first: timed tracks, DJI's waylines, lines, and time-stamped points.</summary>
internal sealed partial class Kml(InputFile file, ReadOptions options) : IXmlFormat
{
    private readonly List<Track> _timed = [];
    private readonly Waylines _waylines = new(file, options);
    private readonly List<Track> _lines = [];
    private readonly List<Fix> _stamped = [];
    private Placemark _mark = new();
    private string? _stampedMode;

    public string Name => _waylines.IsEmpty ? "kml" : "wpml";

    public IEnumerable<string> Warnings => _waylines.IsEmpty ? [] : _waylines.Warnings();

    public Unstated Unstated => _timed.Count > 0 || _lines.Count > 0 ? Unstated.Pieces : Unstated.Uavs;

    public void Open(XmlReader element, int line)
    {
        if (element.LocalName == "Placemark")
        {
            _mark = new Placemark();
            _waylines.StartPlacemark();
        }
    }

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
            case ("when", "TimeStamp"):
                _mark.StampS = PlainText.UnixTimeS(text);
                break;
            case ("when", "Track"):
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
            case ("LineString", _):
                _mark.Modes.Remove(name, out string? mode);
                _mark.Lines.Add((mode, [.. _mark.Line]));
                _mark.Line.Clear();
                break;
            case ("Placemark", _):
                FinishPlacemark(line);
                break;
            default:
                _waylines.Close(name, text, line);
                break;
        }
    }

    public IReadOnlyList<Track> Tracks()
    {
        if (_timed.Count > 0)
        {
            return _timed;
        }

        if (!_waylines.IsEmpty)
        {
            return [_waylines.ToTrack()];
        }

        return _lines.Count > 0 ? _lines : [ToTrack(null, _stampedMode, _stamped) with { MayBeShuffled = true }];
    }

    /// <summary>A line on the ground has no altitudes. With no mode, altitudes are above sea level, as receivers write.</summary>
    private static Track ToTrack(string? name, string? mode, List<Fix> fixes)
    {
        bool isClamped = IsClamped(mode, fixes);
        AltitudeReference reference = mode switch
        {
            null or "absolute" => AltitudeReference.SeaLevel,
            _ => AltitudeReference.Ground,
        };
        return new Track(name, IsGeographic: true, reference)
        {
            Fixes = isClamped ? fixes.ConvertAll(fix => fix with { AltitudeM = double.NaN }) : [.. fixes],
            UnixTimeAtZeroS = 0,
        };
    }

    private static bool IsClamped(string? mode, List<Fix> fixes) =>
        mode?.StartsWith("clampTo", StringComparison.Ordinal) ?? fixes.TrueForAll(fix => fix.AltitudeM is 0 or double.NaN);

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
        else if (_mark.Lines.Exists(part => part.Fixes.Count > 0))
        {
            AddLines();
        }
        else if (_mark.Points is [Fix waypoint] && _waylines.TakePlacemark(waypoint))
        {
            return;
        }
        else if (_mark is { Points: [Fix point], StampS: double timeS })
        {
            _stamped.Add(point with { TimeS = timeS });
            _stampedMode = _mark.Modes.GetValueOrDefault("Point");
        }
    }

    /// <summary>A placemark's lines are one path. Beside lines in the air, those on the ground are its shadow.</summary>
    private void AddLines()
    {
        var inAir = _mark.Lines.FindAll(part => !IsClamped(part.Mode, part.Fixes));
        var parts = inAir.Count > 0 ? inAir : _mark.Lines;
        foreach (var sameMode in parts.GroupBy(part => inAir.Count > 0 ? part.Mode ?? "absolute" : "clampToGround"))
        {
            _lines.Add(ToTrack(_mark.Name, sameMode.Key, [.. sameMode.SelectMany(part => part.Fixes)]));
        }
    }

    private sealed class Placemark
    {
        public string? Name { get; set; }

        /// <summary>Each kind of geometry's altitude mode.</summary>
        public Dictionary<string, string> Modes { get; } = [];

        public double? StampS { get; set; }

        public List<double> TimesS { get; } = [];

        public List<Fix> Timed { get; } = [];

        /// <summary>The line that is being read.</summary>
        public List<Fix> Line { get; } = [];

        public List<Fix> Points { get; } = [];

        public List<(string? Mode, List<Fix> Fixes)> Lines { get; } = [];
    }
}
