using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Tabular;

/// <summary>Tracks from a table: the plain CSV, flight-log exports, and waypoint lists.</summary>
internal sealed class TableTrackReader : ITrackReader
{
    public bool Recognises(InputFile file, string head, ReadOptions options) => true;

    public TrackFile Decode(InputFile file, ReadOptions options) =>
        Decode(TableFiles.Open(file, options.Table, FlightRoles.Subject), options);

    public static TrackFile Decode(Table table, ReadOptions options)
    {
        (string Name, Header Header)[] groups = ColumnGroups.Of(table.Header);
        if (groups.Length > 0)
        {
            return DecodeGroups(table, groups, options);
        }

        var columns = new TrackColumns(table, options);
        TrackFile file = new TableTracks(table, columns, columns.Uav).Read();
        if (table.Header.Export is Export export && WasRescaled(columns, file))
        {
            Export timeless = export with { Units = [.. export.Units.Where(unit => unit.Role != FlightRoles.Time.Name)] };
            var header = new Header(table.Header.Row, table.Options, table.Subject, table.Header.Titles, timeless);
            return Decode(table with { Header = header }, options);
        }

        bool mayBeMerged = columns.Uav is null && !options.Table.Declines(FlightRoles.Uav.Name);
        if (!mayBeMerged || file.Tracks is not [Track merged] || UavColumnSearch.Find(table, columns, merged) is not Column uav)
        {
            return file;
        }

        TrackFile split = new TableTracks(table, columns, uav).Read();
        string found =
            $"the rows hold {split.Tracks.Count:N0} UAVs, which {Wording.Quote(uav.Title)} tells apart "
            + "(change with --column uav=HEADER or uav=none)";
        return split with { Warnings = [found, .. split.Warnings] };
    }

    /// <summary>Whether the times are too dense in the export's unit, because someone has converted them.</summary>
    private static bool WasRescaled(TrackColumns columns, TrackFile file)
    {
        const double ShortestStepS = 1e-4;
        bool hasExportsUnit =
            columns.Time is { Match.Unit: null } time
            && time.Unit is not null
            && time.Unit == columns.Export?.UnitOf(FlightRoles.Time);
        return hasExportsUnit
            && file.Tracks is [{ Fixes.Count: > 1 } track, ..]
            && Math.Abs(track.DurationS) < ShortestStepS * track.Fixes.Count;
    }

    private static TrackFile DecodeGroups(Table table, (string Name, Header Header)[] groups, ReadOptions options)
    {
        if (groups.Length > TrackFile.MostTracks)
        {
            throw table.RefuseHeader($"has columns for more than the limit of {TrackFile.MostTracks:N0} UAVs");
        }

        List<TrackFile> files = [];
        foreach ((string name, Header header) in groups)
        {
            Table own = table with { Header = header };
            TrackFile file = new TableTracks(own, new TrackColumns(own, options), uav: null) { MayBePadded = true }.Read();
            files.Add(file with { Tracks = [.. file.Tracks.Select(track => track with { Name = name })] });
        }

        string found = $"each of {groups.Length:N0} numbered sets of columns is taken as a UAV (fly fewer with --track)";
        return files[0] with
        {
            Source = $"{files[0].Source}, and the like",
            Tracks = [.. files.SelectMany(file => file.Tracks)],
            Warnings = [found, .. files[0].Warnings],
        };
    }
}
