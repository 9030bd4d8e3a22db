using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.DriveTests;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Tabular;

/// <summary>Tracks from a table: the plain CSV, flight-log exports, and waypoint lists.</summary>
internal sealed class TableTrackReader : ITrackReader
{
    public bool Recognises(InputFile file, string head, ReadOptions options) => true;

    public TrackFile Decode(InputFile file, ReadOptions options) =>
        ZipPackage.IsZip(file)
            ? SheetTracks.Decode(TableFiles.Sheets(file, options.Table, FlightRoles.Subject), table =>
                DecodeNotingLevels(table, options)
            )
            : DecodeNotingLevels(TextTable.Open(file, options.Table, FlightRoles.Subject), options);

    public static TrackFile Decode(Table table, ReadOptions options)
    {
        (string Name, Header Header)[] groups = ColumnGroups.Of(table.Header);
        if (groups.Length > 0)
        {
            return DecodeGroups(table, groups, options);
        }

        var columns = new TrackColumns(table, options);
        TrackFile file = new TableTracks(table, columns, columns.Uav).Read();
        if (ExportUnits.Corrected(table, columns, file) is FlightExport corrected)
        {
            var header = new Header(table.Header.Row, table.Options, table.Subject, table.Header.Titles, corrected);
            return Decode(table with { Header = header }, options);
        }

        bool mayBeMerged = columns.Uav is null && !options.Table.Declines(FlightRoles.Uav.Name);
        file = mayBeMerged && file.Tracks is [Track merged] ? ByUav(table, columns, file, merged) : file;
        file = TemperatureDoubt.Check(table, columns, file);
        return (columns.InfersRadians || columns.Time is { IsGuess: true }) && file.Tracks is [Track first, ..]
            ? WithGuessesChecked(table, columns, file, first.SpeedMps(share: 0.5), options)
            : file;
    }

    /// <summary>A drive test is a flight too, but its levels are what its owner is after.</summary>
    private static TrackFile DecodeNotingLevels(Table table, ReadOptions options)
    {
        const string Pointer = "only its positions are flown; 'mobilitysim map' fits a radio map to its signal levels, for --map";
        if (!SignalRoles.HasLevels(table.Header))
        {
            return Decode(table, options);
        }

        try
        {
            return Decode(table, options).Warning(Pointer);
        }
        catch (BadInputException refusal)
        {
            throw new BadInputException(refusal.Place, $"{refusal.Cause}. It looks like a drive test, and {Pointer}");
        }
    }

    /// <summary>What was only guessed must not give a flight that is faster than a drone's.</summary>
    private static TrackFile WithGuessesChecked(
        Table table,
        TrackColumns columns,
        TrackFile file,
        double speedMps,
        ReadOptions options
    )
    {
        if (speedMps <= Speeds.FastestGuessedMps)
        {
            return file;
        }

        if (!columns.InfersRadians)
        {
            throw table.RefuseHeader(
                $"no column is plainly the time, and {Wording.Quote(columns.Time?.Title ?? "")} would give {speedMps:N0} m/s. "
                    + "Name the time with --column time=HEADER, or fly the path with --default-speed"
            );
        }

        TableOptions inDegrees = table.Options with
        {
            Units = new Dictionary<string, string>(table.Options.Units) { ["lat"] = "deg" },
        };
        var header = new Header(table.Header.Row, inDegrees, table.Subject, table.Header.Titles, table.Header.Export);
        return Decode(table with { Header = header }, options);
    }

    /// <summary>The file as it is, unless its rows turn out to be several UAVs.</summary>
    private static TrackFile ByUav(Table table, TrackColumns columns, TrackFile file, Track merged)
    {
        Column? together = UavColumnSearch.Find(table, columns, merged);
        UavChange? inTurn = together is null ? UavChangeSearch.Find(table, columns, merged) : null;
        if (inTurn is { IsSure: false })
        {
            return file.Warning(
                $"{Wording.Quote(inTurn.Column.Title)} changes where the position jumps {inTurn.Jump}, which is flown as one UAV "
                    + $"(if they are several, add {table.Header.FlagFor(FlightRoles.Uav, inTurn.Column)})"
            );
        }

        if ((together ?? inTurn?.Column) is not Column uav)
        {
            return file;
        }

        TrackFile split = new TableTracks(table, columns, uav).Read();
        string found =
            $"the rows hold {split.Tracks.Count:N0} UAVs, which {Wording.Quote(uav.Title)} tells apart "
            + "(change with --column uav=HEADER or uav=none)";
        return split with { Warnings = [found, .. split.Warnings] };
    }

    private static TrackFile DecodeGroups(Table table, (string Name, Header Header)[] groups, ReadOptions options)
    {
        if (groups.Length > TrackFile.MostTracks)
        {
            throw table.RefuseHeader($"has columns for more than the limit of {TrackFile.MostTracks:N0} UAVs");
        }

        TrackFile Read(Table own)
        {
            var columns = new TrackColumns(own, options);
            return TemperatureDoubt.Check(own, columns, new TableTracks(own, columns, uav: null) { MayBePadded = true }.Read());
        }

        (string Name, TrackFile File)[] files =
        [
            .. groups.Select(group => (group.Name, Read(table with { Header = group.Header }))),
        ];
        string found = $"each of {groups.Length:N0} numbered sets of columns is taken as a UAV (fly fewer with --track)";
        return TrackFile.Together(files, found) with { Warnings = [found, .. files[0].File.Warnings] };
    }
}
