using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>Which of a table's columns make a track, and what they leave open.</summary>
internal sealed class TrackColumns
{
    private readonly IReadOnlyList<string> _choices;
    private readonly bool _isAngleUnitGiven;
    private readonly bool _isCalledDown;
    private readonly Axes? _axes;
    private readonly AltitudeReference? _reference;

    public TrackColumns(Table table, ReadOptions options)
    {
        Export = table.Header.Export as FlightExport;
        var weighing = new Weighing(table);
        Placement placement = weighing
            .Choose("position", sample => Placement.AllIn(table.Header).Select(place => PlaceReading.Of(sample, place)))
            ?.Placement
            ?? throw table.RefuseHeader(HeaderSearch.NoCoordinates(table.Header));
        (Place, InfersRadians) = (Coordinates.Of(table, placement), placement.IsRescaled);
        Sample Placed(Sample sample) => sample.Where(row => !Cell.IsMissing(row[placement.First]));

        // Whoever gives a default says that the table lacks that column, so only an exact title counts.
        string[]? timeContext = options.DefaultSpeedMps is null && Export?.IsMission != true ? Place.Context : null;
        string[]? heightContext = options.DefaultHeightM is null ? Place.Context : null;
        Clock = weighing.Choose("time", sample => TimeReading.AllIn(Placed(sample), timeContext));
        HeightReading? height = weighing.Choose("height", sample =>
            HeightReading.AllIn(Placed(sample), placement, heightContext)
        );
        Time = Times is null ? null : table.WithKnownUnit(FlightRoles.Time, Times.Main);
        Altitude = height is null ? null : table.WithKnownUnit(FlightRoles.Altitude, height.Column);
        Uav = table.Find(FlightRoles.Uav);

        // On a map, a property that only some points have is a label.
        bool isLabel = Export?.IsMap == true && Uav is Column uav && table.Read(rows => rows.Any(row => row[uav].Length == 0));
        Uav = isLabel ? null : Uav;
        Speed = Time is null ? table.Find(FlightRoles.Speed) : null;
        _axes = options.Axes ?? Export?.Axes ?? (Place.Context.Contains("ned") ? Axes.Ned : null);
        _reference = height?.Reference;
        _isCalledDown = height?.IsCalledDown == true;
        _isAngleUnitGiven = table.Options.Units.ContainsKey(Role.Latitude.Name) || placement.First.Factor != 1;
        _choices = weighing.Notes;
        bool isHeightUnitOpen = Altitude is { Match.Unit: null } && !table.Options.Units.ContainsKey(FlightRoles.Altitude.Name);
        HeightUnitDoubt = isHeightUnitOpen ? Export?.HeightUnitDoubt : null;
        RefuseMissing(table, options);
    }

    public FlightExport? Export { get; }

    public Coordinates Place { get; }

    /// <summary>Whether the values, and not the titles, made the angles radians.</summary>
    public bool InfersRadians { get; }

    public TimeReading? Clock { get; }

    public TimeColumns? Times => Clock?.Time;

    /// <summary>The main one of those.</summary>
    public Column? Time { get; }

    public Column? Altitude { get; }

    /// <summary>Null unless the heights' unit rests on the table's layout alone.</summary>
    public string? HeightUnitDoubt { get; }

    public Column? Uav { get; }

    public Column? Speed { get; }

    public AltitudeReference AltitudeReference => _reference ?? AltitudeReference.Ground;

    /// <summary>Whether x is north and y east. Columns that are called east and north are what they say.</summary>
    public bool IsNorthFirst =>
        _axes == Axes.Ned && Place is MetreCoordinates { X.Meaning: not ("east" or "easting" or "e" or "pe") };

    /// <summary>Whether the altitude's column counts downwards. One that is called a height does not.</summary>
    public bool IsDown =>
        _isCalledDown || (_axes == Axes.Ned && Altitude?.Meaning is null or "z" or "posz" or "zpos" or "pz" or "tz" or "d");

    public IEnumerable<Column> Used =>
        new[] { Uav, Time, Altitude, Speed }
            .OfType<Column>()
            .Concat(Place.Columns)
            .Concat(TimeParts)
            .OrderBy(column => column.Index);

    /// <summary>What the table does not say, and the flight has to bear out.</summary>
    public Unstated Unstated
    {
        get
        {
            Unstated open = Unstated.None;
            open |= Uav is null ? Unstated.Uavs : Unstated.None;
            open |= Place is MetreCoordinates { X.Unit: null, Y.Unit: null } ? Unstated.LengthUnit : Unstated.None;
            open |= Place is DegreeCoordinates && Export is null && !_isAngleUnitGiven ? Unstated.AngleUnit : Unstated.None;
            open |= HasUnitlessAltitude ? Unstated.HeightUnit : Unstated.None;
            open |= !Place.IsGeographic && _axes is null && !IsDown ? Unstated.Axes : Unstated.None;
            bool mayBeSeaLevel = Place.IsGeographic || Altitude?.Meaning is "alt" or "altitude";
            open |= mayBeSeaLevel && _reference is null && Export?.IsMission != true ? Unstated.Reference : Unstated.None;
            return open;
        }
    }

    private IEnumerable<Column> TimeParts => (Times?.Parts ?? []).Except(Times?.Date ?? []);

    private bool HasUnitlessAltitude => Altitude is { Unit: null } && Export?.ScalesAsMavlink != true;

    public IEnumerable<Column> Unused(Table table) =>
        table
            .Header.Row.Cells.Select((title, index) => Column.Plain(index, title))
            .ExceptBy(Used.Select(column => column.Index), column => column.Index);

    public IEnumerable<string> Assumptions(bool timesAreUnitless)
    {
        foreach (string choice in _choices)
        {
            yield return choice;
        }

        foreach (
            (Role role, string what, Column? column) in new[]
            {
                (FlightRoles.Time, "time", Time),
                (FlightRoles.Altitude, "height", Altitude),
            }
        )
        {
            if (column is { IsGuess: true })
            {
                yield return $"{Wording.Quote(column.Title)} is taken as the {what} (change with --column {role.Name}=HEADER)";
            }
        }

        if (HeightUnitDoubt is not null)
        {
            yield return $"{Wording.Quote(Altitude?.Title ?? "")} is taken as {HeightUnitDoubt}";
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

    private void RefuseMissing(Table table, ReadOptions options)
    {
        bool mayBeLevel =
            options.DefaultHeightM is not null || Export?.IsMap == true || options.Table.Declines(FlightRoles.Altitude.Name);
        if (Altitude is null && !mayBeLevel)
        {
            throw table.RefuseHeader(
                $"no column gives the height, such as z_m or alt_m; {table.Header.Listing()}. "
                    + "Name it with --column z=HEADER, or fly level with --default-height"
            );
        }

        // An unknown column might be the time, so only a table that is plainly a waypoint list is flown at a default speed.
        int knownCount = Used.Count() + (table.Header.Has(FlightRoles.RowNumber) ? 1 : 0);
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
