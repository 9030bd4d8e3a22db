using MobilitySim.Input;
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

        if (!MayBePadded && columns.Export?.IsMap != true)
        {
            _reader.RefuseIfMostlyIncomplete();
        }

        bool timesAreUnitless = _reader.Times?.IsUnitless == true;
        warnings.AddRange([
            .. columns.Assumptions(timesAreUnitless),
            .. _reader.Warnings,
            .. table.Totals.Warnings,
            .. LetterCaseWarnings(),
        ]);
        Unstated open = columns.Unstated | (timesAreUnitless ? Unstated.TimeUnit : Unstated.None);
        return new TrackFile(table.File.Name, table.Format, Describe(), [.. _tracks.Values.Select(Finish)], warnings)
        {
            Unstated = uav is null ? open : open & ~Unstated.Uavs,
            RowNoun = table.RowNoun,
        };
    }

    /// <summary>A stored run may have two such UAVs, so they are never joined.</summary>
    private IEnumerable<string> LetterCaseWarnings() =>
        from names in _tracks.Keys.GroupBy(name => name, StringComparer.OrdinalIgnoreCase)
        where names.Count() > 1
        select $"{Wording.Series(names.Select(Wording.Quote))} differ only in letter case, and are flown as "
            + $"{names.Count()} UAVs; if they are one, spell the name alike in {Wording.Quote(uav?.Title ?? "")}";

    private bool IsCut(Row row)
    {
        int lastUsed = columns.Used.Append(uav).Max(column => column?.Index ?? 0);
        bool isShort = row.Cells.Length < table.Header.Titles.Length;
        bool endsInUsedCell = row.Cells.Length == lastUsed + 1 && _rowCount >= RowsThatShowWidth && !_hasShortRows;
        return _rowCount > 0 && isShort && (row.Cells.Length <= lastUsed || endsInUsedCell);
    }

    private void Add(Row row)
    {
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
        string name = uav is null ? "" : row[uav];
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
        // A waypoint's row gives the speed at which the UAV leaves it.
        for (int index = track.Fixes.Count - 1; _reader.Times is null && index > 0; index--)
        {
            track.Fixes[index] = track.Fixes[index] with { SpeedMps = track.Fixes[index - 1].SpeedMps };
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
