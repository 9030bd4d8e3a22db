using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>Which of a table's columns make a track, and what they leave open.</summary>
internal sealed class TrackColumns
{
    private readonly bool _hasOtherAltitudes;
    private readonly Axes? _axes;
    private readonly AltitudeReference? _reference;

    public TrackColumns(Table table, ReadOptions options)
    {
        Export = table.Header.Export as FlightExport;
        Place = Coordinates.Of(table);

        // Whoever gives a default says that the table lacks that column, so only an exact title counts.
        string[]? altitudeContext = options.DefaultHeightM is null ? Place.Context : null;
        Time = table.Find(FlightRoles.Time, options.DefaultSpeedMps is null && Export?.IsMission != true ? Place.Context : null);
        Altitude = table.Find(Place.IsGeographic ? FlightRoles.Altitude : FlightRoles.LocalAltitude, altitudeContext);
        Date = table.Find(FlightRoles.Date);
        Uav = table.Find(FlightRoles.Uav);
        Speed = Time is null ? table.Find(FlightRoles.Speed) : null;
        _axes = options.Axes ?? Export?.Axes ?? (Place.Context.Contains("ned") ? Axes.Ned : null);
        _reference = ReferenceOf(Altitude, Export);
        _hasOtherAltitudes =
            table.Header.Count(FlightRoles.Altitude, altitudeContext) > 1
            && !FlightRoles.AboveTakeoff.Concat(FlightRoles.AboveGround).Contains(Altitude?.Meaning);
        RefuseMissing(table, options);
    }

    public FlightExport? Export { get; }

    public Coordinates Place { get; }

    public Column? Time { get; }

    /// <summary>Goes with a time of day.</summary>
    public Column? Date { get; }

    public Column? Altitude { get; }

    public Column? Uav { get; }

    public Column? Speed { get; }

    public AltitudeReference AltitudeReference => _reference ?? AltitudeReference.Ground;

    /// <summary>Whether x is north and y east. Columns that are called east and north are what they say.</summary>
    public bool IsNorthFirst => _axes == Axes.Ned && Place is MetreCoordinates { X.Meaning: not ("east" or "easting") };

    /// <summary>Whether the altitude's column counts downwards. One that is called a height does not.</summary>
    public bool IsDown =>
        Altitude?.Meaning switch
        {
            "down" => true,
            null or "z" or "posz" or "zpos" or "pz" or "tz" => _axes == Axes.Ned,
            _ => false,
        };

    public IEnumerable<Column> Used =>
        new[] { Uav, Time, Altitude, Speed }.OfType<Column>().Concat(Place.Columns).OrderBy(column => column.Index);

    /// <summary>What the table does not say, and the flight has to bear out.</summary>
    public Unstated Unstated
    {
        get
        {
            Unstated open = Unstated.None;
            open |= Uav is null ? Unstated.Uavs : Unstated.None;
            open |= Place is MetreCoordinates { X.Unit: null, Y.Unit: null } ? Unstated.LengthUnit : Unstated.None;
            open |= HasUnitlessAltitude ? Unstated.HeightUnit : Unstated.None;
            open |= !Place.IsGeographic && _axes is null && !IsDown ? Unstated.Axes : Unstated.None;
            bool mayBeSeaLevel = Place.IsGeographic || Altitude?.Meaning is "alt" or "altitude";
            open |= mayBeSeaLevel && _reference is null && Export?.IsMission != true ? Unstated.Reference : Unstated.None;
            return open;
        }
    }

    private bool HasUnitlessAltitude => Altitude is { Unit: null } && Export?.ScalesAsMavlink != true;

    public IEnumerable<string> Assumptions(bool timesAreUnitless)
    {
        if (_hasOtherAltitudes)
        {
            string used = Wording.Quote(Altitude?.Title ?? "");
            yield return $"several columns could give the height, and {used} is used (change with --column z=HEADER)";
        }

        Column?[] unitless =
        [
            timesAreUnitless ? Time : null,
            .. Place.Columns.Where(column => !Place.IsGeographic && column.Unit is null),
            HasUnitlessAltitude ? Altitude : null,
        ];
        if (unitless.OfType<Column>().Select(column => Wording.Quote(column.Title)).ToList() is [_, ..] titles)
        {
            yield return $"no unit is given for {Wording.List(titles)}; "
                + "taken as metres, and seconds or Unix time (change with --unit, such as --unit z=ft)";
        }

        foreach (string assumption in Place.Assumptions)
        {
            yield return assumption;
        }
    }

    /// <summary>Null where neither the title nor the program that wrote it tells.</summary>
    private static AltitudeReference? ReferenceOf(Column? altitude, FlightExport? export)
    {
        string meaning = altitude?.Meaning ?? "";
        if (FlightRoles.AboveTakeoff.Contains(meaning))
        {
            return AltitudeReference.Takeoff;
        }

        if (FlightRoles.AboveGround.Contains(meaning))
        {
            return AltitudeReference.Ground;
        }

        bool isFromReceiver = FlightRoles.Unspecific.Contains(meaning) && altitude?.Match.OtherWords is [.., "gps" or "gnss"];
        if (FlightRoles.AboveSeaLevel.Contains(meaning) || (isFromReceiver && export?.Reference is null))
        {
            return AltitudeReference.SeaLevel;
        }

        // An export's word is for its own bare column, not for another that the user chose.
        bool isBare = meaning is "alt" or "altitude" or "z" || export?.Axes is not null;
        return isBare ? export?.Reference : null;
    }

    private void RefuseMissing(Table table, ReadOptions options)
    {
        if (Altitude is null && options.DefaultHeightM is null && !options.Table.Declines(FlightRoles.Altitude.Name))
        {
            throw table.RefuseHeader(
                $"no column gives the height, such as z_m or alt_m; {table.Header.Listing()}. "
                    + "Name it with --column z=HEADER, or fly level with --default-height"
            );
        }

        // An unknown column might be the time, so only a table that is plainly a waypoint list is flown at a default speed.
        int knownCount = Used.Count() + (table.Header.Has(FlightRoles.RowNumber) is null ? 0 : 1);
        bool isPath =
            Export?.IsMission == true
            || options.DefaultSpeedMps is not null
            || options.Table.Declines(FlightRoles.Time.Name)
            || table.Header.Titles.Length <= knownCount;
        if (Time is null && !isPath)
        {
            throw table.RefuseHeader(
                $"no column gives the time, such as time_s; {table.Header.Listing()}. "
                    + "Name it with --column time=HEADER, or fly the path with --default-speed"
            );
        }
    }
}
