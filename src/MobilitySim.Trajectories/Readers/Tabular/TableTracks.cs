using MobilitySim.Input;
using MobilitySim.Trajectories.Cleaning;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Tabular;

/// <summary>One pass over a table's rows, which sorts them into tracks by a column of UAVs.</summary>
internal sealed class TableTracks(Table table, TrackColumns columns, Column? uav)
{
    // After this many rows of full width, a short one is no habit of the writer.
    private const int RowsThatShowWidth = 10;

    private readonly FixReader _reader = new(table, columns);
    private readonly OrderedDictionary<string, Track> _tracks = [];
    private readonly UtcBeside _utc = new(table);
    private readonly List<int> _skippedLines = [];
    private int _rowCount;
    private int _fixCount;
    private bool _hasShortRows;

    /// <summary>Whether placeholders fill the time in which this UAV does not fly, as beside the columns of others.</summary>
    public bool MayBePadded { get; init; }

    public TrackFile Read()
    {
        // Each row waits for the next, because only the last can have been cut short.
        Row? waiting = null;
        table.ForEachRow(row =>
        {
            if (waiting is Row before)
            {
                Add(before);
            }

            waiting = row;
        });
        List<string> warnings = [];
        if (waiting is Row last && IsCut(last))
        {
            warnings.Add($"dropped the last row, {table.RowNoun} {last.Line}, which is cut short");
        }
        else if (waiting is Row whole)
        {
            Add(whole);
        }

        if (_skippedLines is [int first, ..])
        {
            string skipped = Wording.Count(_skippedLines.Count, "row");
            warnings.Add($"skipped {skipped} with neither a name nor a position, from {table.RowNoun} {first}");
        }

        if (!MayBePadded && columns.Export?.IsMap != true)
        {
            _reader.RefuseIfMostlyIncomplete();
        }

        if (_tracks.Values.Any(track => track.RecordsWithoutFix > 0 && !track.Fixes.TrueForAll(HeightGaps.IsKnown)))
        {
            warnings.AddRange(UseLoneHeights());
        }

        bool timesAreUnitless = _reader.Times?.IsUnitless == true;
        warnings.AddRange([
            .. columns.Assumptions(timesAreUnitless),
            .. _reader.Warnings,
            .. table.Totals.Warnings,
            .. NameDoubts.Of(_tracks.Values, uav?.Title ?? ""),
        ]);
        Unstated open = columns.Unstated | (timesAreUnitless ? Unstated.TimeUnit : Unstated.None);
        return new TrackFile(table.File.Name, table.Format, Describe(), [.. _tracks.Values.Select(Finish)], warnings)
        {
            Unstated = uav is null ? open : open & ~Unstated.Uavs,
            RowNoun = table.RowNoun,
        };
    }

    /// <summary>Few tables need the rows that have a height but no position, so they get a pass of their own.</summary>
    private string[] UseLoneHeights()
    {
        // A clock that wraps around must be read from its start.
        var reader = new FixReader(table, columns);
        ILookup<string, Fix> heights = table.Read(rows =>
            rows.Select(row => (Name: NameIn(row), Fix: reader.ReadLoneHeight(row)))
                .Where(entry => entry.Fix is not null)
                .ToLookup(entry => entry.Name, entry => entry.Fix.GetValueOrDefault())
        );
        int usedCount = 0;
        foreach ((string name, Track track) in _tracks.Where(entry => heights.Contains(entry.Key)))
        {
            List<Fix> own = [.. heights[name]];
            HeightGaps.FillFrom(track, own);
            track.RecordsWithoutFix -= own.Count;
            usedCount += own.Count;
        }

        return usedCount == 0
            ? []
            : [$"positions without an altitude are filled in from {Wording.Count(usedCount, "row")} with only a height"];
    }

    private string NameIn(Row row) => uav is null ? "" : row[uav];

    private bool IsCut(Row row)
    {
        int lastUsed = columns.Used.Append(uav).Max(column => column?.Index ?? 0);
        bool isShort = row.Cells.Length < table.Header.Titles.Length;
        bool endsInUsedCell = row.Cells.Length == lastUsed + 1 && _rowCount >= RowsThatShowWidth && !_hasShortRows;
        return _rowCount > 0 && isShort && (row.Cells.Length <= lastUsed || endsInUsedCell);
    }

    private void Add(Row row)
    {
        if (uav is not null && row[uav].Length == 0 && columns.Place.IsBlank(row))
        {
            _skippedLines.Add(row.Line);
            return;
        }

        _rowCount++;
        _hasShortRows |= row.Cells.Length < table.Header.Titles.Length;
        Track track = TrackOf(row);
        if (_reader.Read(row) is not Fix fix)
        {
            track.RecordsWithoutFix++;
            return;
        }

        _utc.Add(track, row, fix.TimeS);
        track.Fixes.Add(
            ++_fixCount <= Track.MostFixes
                ? fix
                : throw table.Refuse(row, $"more than the limit of {Track.MostFixes:N0} positions")
        );
    }

    private Track TrackOf(Row row)
    {
        string name = NameIn(row);
        if (uav is not null && name.Length == 0)
        {
            throw table.Refuse(row, uav, "the UAV's name is missing");
        }

        if (!_tracks.TryGetValue(name, out Track? track))
        {
            if (_tracks.Count == TrackFile.MostTracks)
            {
                throw table.Refuse(row, $"more than the limit of {TrackFile.MostTracks:N0} UAVs");
            }

            track = new Track(uav is null ? null : name, columns.Place.IsGeographic, columns.AltitudeReference)
            {
                MayBeShuffled = true,

                // GPS time runs some seconds ahead of UTC.
                HasLocalClock = columns.Time?.Title.EndsWith("GPST", StringComparison.Ordinal) == true,
                IsAboveEllipsoid = columns.Export?.IsAboveEllipsoid == true,
            };
            _tracks[name] = track;
        }

        return track;
    }

    private Track Finish(Track track)
    {
        if (_reader.Times is null)
        {
            Speeds.MoveToLegEnds(track.Fixes);
        }

        // A recorder counts from its boot, which means nothing to a run.
        bool isRecorded = _reader.Times?.IsElapsed == false || columns.Export?.UnitOf(FlightRoles.Time) is not null;
        Track timed = track.WithClock(isRecorded);
        return _reader.Times?.IsUnitless == false
            ? timed with
            {
                UnixTimeAtZeroS = timed.UnixTimeAtZeroS ?? _utc.ZeroS(track),
            }
            : timed;
    }

    private string Describe()
    {
        IEnumerable<Column> used = columns.Used.Append(uav).OfType<Column>().Distinct().OrderBy(column => column.Index);
        string titles = "columns " + string.Join(", ", used.Select(column => Wording.Quote(column.Title)));
        return columns.Export is null ? titles : $"{titles} ({columns.Export.Name})";
    }
}
