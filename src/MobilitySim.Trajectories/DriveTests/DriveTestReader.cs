using MobilitySim.Input;
using MobilitySim.Trajectories.Cleaning;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.DriveTests;

/// <summary>Reads a table of cells' levels at places: a modem's log in any layout, or a planner's grid.</summary>
internal sealed class DriveTestReader
{
    private const int MostReadings = 20_000_000;
    private const double LargestHeightM = 1e5;
    private const double LongestLogDays = 10;

    // A phone's log has the phone's own time and place.
    private static readonly Subject Subject = FlightRoles.Subject with
    {
        OwnWords = [.. FlightRoles.Subject.OwnWords, "device", "rx", "ue"],
        Exports = [],
        NumberingExample = "--column time=1 --column lat=2 --column lon=3 --column z=4 --column cell=5 --column level=6",
        ExportAdvice = "export the log as a CSV with the headers time_s, lat, lon, alt_m, pci and rsrp",
    };

    private readonly Table _table;
    private readonly Coordinates _place;
    private readonly Column[] _heights;
    private readonly Column? _height;
    private readonly TimeColumns? _time;
    private readonly Column? _group;
    private readonly RowReadings _readings;
    private readonly TimeReader? _clock;
    private double _latestTimeS = double.NaN;

    private DriveTestReader(Table table)
    {
        _table = table;
        _place = Coordinates.Of(table);
        Role height = _place.IsGeographic ? FlightRoles.Altitude : FlightRoles.LocalAltitude;
        _heights = HeightsOf(height);
        _height = _heights.FirstOrDefault() is Column column ? table.WithKnownUnit(height, column) : null;
        _time = FindTime();
        _group = table.Find(SignalRoles.Group);
        _readings = new RowReadings(table, new[] { _height, _time?.Main }.OfType<Column>().Concat(_place.Columns));
        _clock = _time is null ? null : new TimeReader(table, _time, _readings.Numbers);
    }

    public static DriveTest Read(string path, ReadOptions options)
    {
        InputFile file = InputFile.At(path, ifFolder: "name the logs in it");
        return new DriveTestReader(TableFiles.Open(file, options.Table, Subject)).Read(options);
    }

    /// <summary>The best title that the values leave standing. Many rows may share a time, so a tie is no fault.</summary>
    private TimeColumns? FindTime()
    {
        TimeReading[] readings = [.. TimeReading.AllIn(Sample.HeadOf(_table), _place.Context).OrderBy(reading => reading.Rank)];
        TimeColumns? time = Weighing.Standing(readings).FirstOrDefault()?.Time;
        return time is null ? null : time with { Main = _table.WithKnownUnit(FlightRoles.Time, time.Main) };
    }

    /// <summary>Best first. In G-NetTrack's logs, a "Height" beside the altitude is the ground's.</summary>
    private Column[] HeightsOf(Role role)
    {
        Column[] candidates = _table.Candidates(role, _place.Context);
        return _table.Header.Titled("networktech") is null
            ? candidates
            : [.. candidates.OrderBy(column => column.Meaning == "height")];
    }

    private IEnumerable<string> Doubts(LoggedScan[] scans)
    {
        if (_heights is [Column taken, Column other, ..])
        {
            yield return $"{Wording.Quote(taken.Title)} is taken as the height, and not {Wording.Quote(other.Title)} (change with --column z=HEADER)";
        }

        if (_readings.Kind == LevelKind.Rsrp && _time is not null && scans.All(scan => scan.Readings.Length == 1))
        {
            yield return "each scan has a single cell, so the map knows nothing of neighbours, and flatters interference and handovers";
        }
    }

    private DriveTest Read(ReadOptions options)
    {
        ScanGatherer gatherer = Gather();
        List<string> warnings = [.. _place.Assumptions, .. _table.Totals.Warnings, .. _readings.Warnings];
        if (gatherer.UnplacedCount > 0)
        {
            warnings.Add($"left out {Wording.Count(gatherer.UnplacedCount, "scan")} with no position");
        }

        if (gatherer.ClashCount > 0)
        {
            warnings.Add(
                $"left out {Wording.Count(gatherer.ClashCount, "reading")} of a cell that its scan has already. If the log mixes "
                    + "carriers, name their column with --column carrier=HEADER; or name one that tells cells apart with --column cell=HEADER"
            );
        }

        LoggedScan[] scans = InOrderOfTime([.. gatherer.Scans], warnings);
        if (scans.Length == 0)
        {
            string why = warnings.Count == 0 ? "" : $": {string.Join("; ", warnings)}";
            throw _table.File.Refuse($"has no scan with both a position and a level in {Source()}{why}");
        }

        RefuseDegreesAsMetres(scans);
        warnings.AddRange([.. CellColumns.Doubts(_table.Header, _readings.Sets), .. Doubts(scans)]);
        scans = _height is null ? scans : ScanHeights.AboveGround(scans, _place.IsGeographic, _height, options, warnings);
        return new DriveTest(_table.File.Name, _place.IsGeographic, _readings.Kind, scans, Source(), [.. warnings]);
    }

    private void RefuseDegreesAsMetres(LoggedScan[] scans)
    {
        if (_place is MetreCoordinates { X.Unit: null, Y.Unit: null })
        {
            var track = new Track(Name: null, IsGeographic: false, AltitudeReference.Ground)
            {
                Fixes = [.. scans.Select(scan => scan.Fix)],
            };
            PlaceScale.RefuseDegrees(new TrackFile(_table.File.Name, _table.Format, Source(), [track], []));
        }
    }

    private ScanGatherer Gather()
    {
        var gatherer = new ScanGatherer();
        long readingCount = 0;
        _table.ForEachRow(row =>
        {
            List<CellReading> readings = _readings.Read(row);
            (double East, double North)? place = PlaceIn(row);
            if (readings.Count == 0 && place is null)
            {
                return;
            }

            readingCount += readings.Count;
            if (readingCount > MostReadings)
            {
                throw new TooManyException(MostReadings, "readings");
            }

            double heightM =
                _height is null || CellValues.IsPlaceholder(row[_height])
                    ? double.NaN
                    : _readings.Numbers.Read(row, _height, LargestHeightM);
            var fix = new Fix(TimeIn(row), place?.East ?? double.NaN, place?.North ?? double.NaN, heightM, row.Line);
            gatherer.Add(fix, _group is null ? null : _readings.Numbers.TryRead(row, _group), readings);
        });
        return gatherer;
    }

    private (double East, double North)? PlaceIn(Row row)
    {
        (double, double)? place = CellValues.IsPlaceholder(row[_place.Columns[0]]) ? null : _place.Read(row, _readings.Numbers);
        return _place.IsGeographic && place is (0, 0) ? null : place;
    }

    /// <summary>A row whose time is left empty goes on with the scan before it.</summary>
    private double TimeIn(Row row)
    {
        if (_clock is not null && _time is not null && row[_time.Main].Length > 0)
        {
            _latestTimeS = CellValues.IsPlaceholder(row[_time.Main]) ? double.NaN : _clock.Read(row);
            _latestTimeS = _clock.IsUnitless ? TimeNumbers.Rescale(_latestTimeS) : _latestTimeS;
        }

        return _latestTimeS;
    }

    /// <summary>Sorted, in seconds, and without the few that lack a time.</summary>
    private LoggedScan[] InOrderOfTime(LoggedScan[] scans, List<string> warnings)
    {
        LoggedScan[] timed = [.. scans.Where(scan => double.IsFinite(scan.Fix.TimeS)).OrderBy(scan => scan.Fix.TimeS)];
        if (timed.Length == 0)
        {
            return scans;
        }

        if (timed.Length < scans.Length)
        {
            warnings.Add($"left out {Wording.Count(scans.Length - timed.Length, "scan")} with no time");
        }

        (double first, double last) = (timed[0].Fix.TimeS, timed[^1].Fix.TimeS);
        if (_clock?.IsUnitless != true || first >= TimeNumbers.EarliestUnixTimeS)
        {
            return timed;
        }

        bool areDays = TimeNumbers.IsDayNumber(first) && last - first < LongestLogDays;
        string unit = areDays ? "a spreadsheet's days" : "seconds";
        warnings.Add(
            $"no unit is given for {Wording.Quote(_time?.Main.Title ?? "")}; taken as {unit} (change with --unit time=UNIT)"
        );
        return areDays
            ? Array.ConvertAll(timed, scan => scan with { Fix = scan.Fix with { TimeS = TimeNumbers.FromDays(scan.Fix.TimeS) } })
            : timed;
    }

    private string Source()
    {
        IEnumerable<Column> used = new[] { _time?.Main, _group }
            .Concat(_place.Columns)
            .Append(_height)
            .Concat(_readings.Columns)
            .OfType<Column>();
        string neighbours =
            _readings.NeighbourCount == 0 ? "" : $", and those of {Wording.Count(_readings.NeighbourCount, "neighbour")}";
        return $"the columns {string.Join(", ", used.Select(column => Wording.Quote(column.Title)))}{neighbours}";
    }
}
