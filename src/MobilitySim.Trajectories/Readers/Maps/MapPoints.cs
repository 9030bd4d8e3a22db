using System.Globalization;
using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Readers.Tabular;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Maps;

/// <summary>
/// A map's points as a table, so that their properties are weighed as any columns are: for times, heights and UAVs.
/// </summary>
internal sealed class MapPoints(InputFile file, string format, ReadOptions options)
{
    private const string LongitudeTitle = "point longitude",
        LatitudeTitle = "point latitude",
        AltitudeTitle = "point altitude (m)",
        TimeTitle = "point time (s)";
    private const double LeastShareOfLines = 0.9;

    private readonly List<(Fix Fix, (string Name, string Value)[] Properties)> _points = [];

    /// <summary>What the points' own altitudes are measured from.</summary>
    public AltitudeReference Reference { get; set; } = AltitudeReference.SeaLevel;

    public bool IsAboveEllipsoid { get; init; }

    /// <summary>The fix has the time and the altitude that the format itself gives, or NaN.</summary>
    public void Add(Fix fix, IEnumerable<(string Name, string Value)> properties) =>
        _points.Add(
            _points.Count < Track.MostFixes ? (fix, [.. properties]) : throw new TooManyException(Track.MostFixes, "points")
        );

    /// <summary>The lines, unless timed points go the same way and say more.</summary>
    public TrackFile OrLines(List<Track> lines)
    {
        var drawn = new TrackFile(file.Name, format, "lines", lines, []) { Unstated = Unstated.Pieces };
        if (lines.Count == 0)
        {
            return _points.Count == 0 ? drawn : Read();
        }

        if (lines.Exists(line => line.HasTimes) || ReadIfTimed() is not TrackFile timed)
        {
            return drawn;
        }

        static bool HasAltitudes(IEnumerable<Track> tracks) => tracks.Any(track => track.HasAltitudes);
        bool isWholeWay =
            timed.Tracks.Sum(track => track.HorizontalPathM) >= LeastShareOfLines * lines.Sum(line => line.HorizontalPathM);
        return isWholeWay && (HasAltitudes(timed.Tracks) || !HasAltitudes(lines))
            ? timed.Warning("the timed points are flown, and not the lines beside them, which have no times")
            : drawn.Warning(
                "the lines are flown, and not the timed points beside them, which lack a part of the way or the altitudes"
            );
    }

    private static string Text(double value) => double.IsFinite(value) ? value.ToString("R", CultureInfo.InvariantCulture) : "";

    /// <summary>Null if they are only markers.</summary>
    private TrackFile? ReadIfTimed()
    {
        try
        {
            return _points.Count > 2 && Read() is var points && points.Tracks.Any(track => track.TimedFixes().Count > 2)
                ? points
                : null;
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private TrackFile Read()
    {
        // Among timed points, the others are markers, such as the home.
        bool hasTimes = _points.Exists(point => double.IsFinite(point.Fix.TimeS));
        var points = _points.FindAll(point => !hasTimes || double.IsFinite(point.Fix.TimeS));
        bool hasAltitudes = points.Exists(point => Math.Abs(point.Fix.AltitudeM) > 0);
        IEnumerable<(string, string)> Fields((Fix Fix, (string, string)[] Properties) point) =>
            [
                (LongitudeTitle, Text(point.Fix.East)),
                (LatitudeTitle, Text(point.Fix.North)),
                .. hasAltitudes ? [(AltitudeTitle, Text(point.Fix.AltitudeM))] : Array.Empty<(string, string)>(),
                .. hasTimes ? [(TimeTitle, Text(point.Fix.TimeS))] : Array.Empty<(string, string)>(),
                .. point.Properties,
            ];

        // A property that is plainly the height above the ground says more than the point's own altitude.
        bool hasPlainHeight =
            points is [var first, ..] && first.Properties.Any(property => FlightRoles.IsPlainHeight(property.Name));
        var export = new FlightExport(format, Title.Squeeze(LongitudeTitle))
        {
            Columns =
            [
                ("lon", LongitudeTitle),
                ("lat", LatitudeTitle),
                (hasPlainHeight ? "" : "z", "point altitude"),
                ("time", "point time"),
            ],
            Reference = hasAltitudes ? Reference : null,
            IsAboveEllipsoid = hasAltitudes && IsAboveEllipsoid,
            IsMap = true,
        };
        Subject subject = FlightRoles.Subject with { Exports = [export] };
        Table table = JsonTable.OfRecords(file, format, points, Fields, options.Table, subject).OfPlaces();
        return TableTrackReader.Decode(table with { RowNoun = "point" }, options);
    }
}
