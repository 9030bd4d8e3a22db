using System.Text.RegularExpressions;
using System.Xml;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Maps;

/// <summary>KML's paths, best first: timed tracks, DJI's missions, and lines or time-stamped points.</summary>
internal sealed partial class Kml(InputFile file, ReadOptions options) : IXmlFormat
{
    private readonly List<Track> _timed = [];
    private readonly Waylines _waylines = new(file, options);
    private readonly List<Track> _lines = [];
    private readonly MapPoints _points = new(file, "kml", options);
    private readonly KmlData _data = new();
    private readonly PilotMission _pilot = new(file, options);
    private readonly LineProperties _lineProperties = new(options);
    private Placemark _mark = new();
    private string _folder = "";

    public void Open(XmlReader element, int line)
    {
        _data.Open(element);
        _pilot.Open(element);
        if (element.LocalName == "Placemark")
        {
            _mark = new Placemark();
            _waylines.StartPlacemark();
        }
    }

    public void Close(string name, string parent, string text, int line)
    {
        _data.Close(name, parent, text);
        _pilot.Close(name, text, line);
        switch (name, parent)
        {
            case ("name", "Folder"):
                _folder = text;
                break;
            case ("name", "Placemark"):
                _mark.Name = text.Length > 0 ? text : null;
                break;
            case ("altitudeMode", _):
                _mark.Modes[parent] = text;
                break;
            case ("when", "TimeStamp") or ("begin", "TimeSpan"):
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

    public TrackFile Finish()
    {
        if (_timed.Count > 0)
        {
            return new TrackFile(file.Name, "kml", "tracks", _timed, []) { Unstated = Unstated.Pieces };
        }

        if (_pilot.IsThere)
        {
            return _pilot.Finish();
        }

        return _waylines.IsEmpty
            ? _lineProperties.Noted(_points.OrLines(_lines))
            : new TrackFile(file.Name, "wpml", "waylines", [_waylines.ToTrack()], [.. _waylines.Warnings()]);
    }

    /// <summary>A line on the ground has no altitudes. With no mode, altitudes are above sea level, as receivers write.</summary>
    private static Track ToTrack(string? name, string? mode, List<Fix> fixes)
    {
        bool isClamped = IsClamped(mode, fixes);
        return new Track(name, IsGeographic: true, ReferenceOf(mode))
        {
            Fixes = isClamped ? fixes.ConvertAll(fix => fix with { AltitudeM = double.NaN }) : [.. fixes],
            UnixTimeAtZeroS = 0,
        };
    }

    private static AltitudeReference ReferenceOf(string? mode) =>
        mode is null or "absolute" ? AltitudeReference.SeaLevel : AltitudeReference.Ground;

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
        bool isAbsolute = _mark.Modes.ContainsValue("absolute") || _mark.Lines.Exists(part => part.Mode == "absolute");
        _pilot.TakePlacemark(_mark.Name, _mark.Points, _mark.Lines is [var only] ? only.Fixes : [], isAbsolute);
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
        else if (_mark.Points is [Fix point])
        {
            string? mode = _mark.Modes.GetValueOrDefault("Point");
            double altitudeM = mode is not null && IsClamped(mode, []) ? double.NaN : point.AltitudeM;
            _points.Reference = _mark.StampS is not null || mode is not null ? ReferenceOf(mode) : _points.Reference;
            _points.Add(
                point with
                {
                    TimeS = _mark.StampS ?? double.NaN,
                    AltitudeM = altitudeM,
                },
                [("folder name", _folder), ("placemark name", _mark.Name ?? ""), .. _data.Properties]
            );
        }
    }

    /// <summary>A placemark's lines are one path. Beside lines in the air, those on the ground are its shadow.</summary>
    private void AddLines()
    {
        var inAir = _mark.Lines.FindAll(part => !IsClamped(part.Mode, part.Fixes));
        var parts = inAir.Count > 0 ? inAir : _mark.Lines;
        foreach (var sameMode in parts.GroupBy(part => inAir.Count > 0 ? part.Mode ?? "absolute" : "clampToGround"))
        {
            Track line = ToTrack(_mark.Name, sameMode.Key, [.. sameMode.SelectMany(part => part.Fixes)]);
            (string, string)[] properties = [.. _data.Properties];
            line = options.DefaultHeightM is null ? _lineProperties.WithHeights(line, properties) : line;
            _lines.Add(_lineProperties.WithSpeeds(line, properties));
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
