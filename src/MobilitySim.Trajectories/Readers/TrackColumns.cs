using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers;

/// <summary>Which of a table's columns make a track.</summary>
internal sealed class TrackColumns
{
    private static readonly string[] AboveTakeoff =
    [
        "heightabovetakeoff",
        "relativealt",
        "relativealtitude",
        "relalt",
        "osdheight",
        "ascent",
    ];
    private static readonly string[] AboveGround = ["heightagl", "altagl", "altitudeagl", "agl", "heightaboveground"];
    private static readonly string[] Unspecific = ["height", "alt", "altitude"],
        LocalUp = ["z", "up", "posz", "zpos"];
    private static readonly string[] AboveSeaLevel =
    [
        "altitudeabovesealevel",
        "altmsl",
        "altitudemsl",
        "altamsl",
        "altitudeamsl",
        "amsl",
        "msl",
        "ele",
        "elevation",
    ];

    private static readonly Role TimeRole = new(
        "time",
        Role.Times,
        "time",
        "t",
        "elapsed",
        "elapsedtime",
        "timestamp",
        "customupdatetime",
        "osdflytime",
        "flighttime",
        "unixtime",
        "epoch",
        "seconds",
        "datetime",
        "utc"
    );

    private static readonly Role AltitudeRole = new(
        "z",
        Role.Lengths,
        [.. AboveTakeoff, .. AboveGround, .. Unspecific, .. LocalUp, .. AboveSeaLevel]
    );
    private static readonly Role LocalAltitudeRole = new(
        "z",
        Role.Lengths,
        [.. LocalUp, .. AltitudeRole.Headers.Except(LocalUp)]
    );
    private static readonly Role DateRole = new("date", Role.NoUnits, "date");
    private static readonly Role LitchiMarker = new("litchi", Role.Lengths, "curvesize", "actiontype1");
    private static readonly Role SpeedRole = new("speed", Role.Speeds, "speed");
    private static readonly Role UavRole = new(
        "uav",
        Role.NoUnits,
        "uav",
        "uavid",
        "uavname",
        "drone",
        "droneid",
        "vehicle",
        "vehicleid",
        "sysid",
        "trackid"
    );
    private static readonly Role RowNumberRole = new("index", Role.NoUnits, "", "index", "unnamed0", "no", "waypoint", "wp");
    private static readonly Role AirdataMarker = new("airdata", Role.Lengths, "maxascent");

    private readonly bool _hasOtherAltitudes;

    public TrackColumns(Table table, ReadOptions options)
    {
        Place = Coordinates.Of(table);
        Time = table.Find(TimeRole);
        Altitude = table.Find(Place.IsGeographic ? AltitudeRole : LocalAltitudeRole);
        Date = table.Find(DateRole);
        _hasOtherAltitudes =
            table.Header.Count(AltitudeRole) > 1 && !AboveTakeoff.Concat(AboveGround).Contains(Altitude?.Meaning);
        Uav = table.Find(UavRole);
        Speed = Time is null ? table.Find(SpeedRole) : null;
        Row titles = table.Header.Row;
        if (Altitude is null && options.DefaultHeightM is null)
        {
            throw table.File.Refuse(
                titles.Line,
                $"no column gives the height, such as z_m or alt_m; {table.Header.Listing()}. Name it with --column z=HEADER, or fly level with --default-height"
            );
        }

        // An unknown column might be the time, so only a table that is plainly a waypoint list is flown at a default speed.
        int knownCount = Used.Count() + (table.Header.Has(RowNumberRole) ? 1 : 0);
        if (
            Time is null
            && !table.Header.Has(LitchiMarker)
            && options.DefaultSpeedMps is null
            && titles.Cells.Length > knownCount
        )
        {
            throw table.File.Refuse(
                titles.Line,
                $"no column gives the time, such as time_s; {table.Header.Listing()}. Name it with --column time=HEADER, or fly the path with --default-speed"
            );
        }

        // A bare "altitude" is above sea level in Airdata's exports, and above take-off in Litchi's.
        string meaning = Altitude?.Meaning ?? "";
        AltitudeReference =
            AboveTakeoff.Contains(meaning) ? AltitudeReference.Takeoff
            : AboveSeaLevel.Contains(meaning) || (meaning == "altitude" && table.Header.Has(AirdataMarker))
                ? AltitudeReference.SeaLevel
            : AltitudeReference.Ground;
    }

    /// <summary>The names that <c>--column</c> and <c>--unit</c> accept.</summary>
    public static IEnumerable<string> RoleNames =>
        new[] { TimeRole, DateRole, Role.X, Role.Y, AltitudeRole, Role.Latitude, Role.Longitude, UavRole, SpeedRole }.Select(
            role => role.Name
        );

    public Coordinates Place { get; }

    public Column? Time { get; }

    /// <summary>Goes with a time of day.</summary>
    public Column? Date { get; }

    public Column? Altitude { get; }

    public Column? Uav { get; }

    public Column? Speed { get; }

    public AltitudeReference AltitudeReference { get; }

    private IEnumerable<Column> Used =>
        new[] { Uav, Time, Place.East, Place.North, Altitude, Speed }.OfType<Column>().OrderBy(column => column.Index);

    public string Describe() => "columns " + string.Join(", ", Used.Select(column => Wording.Quote(column.Title)));

    public IEnumerable<string> Assumptions(bool timesAreNumbers)
    {
        if (_hasOtherAltitudes)
        {
            yield return $"several columns could give the height, and {Wording.Quote(Altitude?.Title ?? "")} is used (change with --column z=HEADER)";
        }

        Column?[] unitless =
        [
            timesAreNumbers && Time is { Unit: null } ? Time : null,
            !Place.IsGeographic && Place.East.Unit is null ? Place.East : null,
            !Place.IsGeographic && Place.North.Unit is null ? Place.North : null,
            Altitude is { Unit: null } ? Altitude : null,
        ];
        if (unitless.OfType<Column>().Select(column => Wording.Quote(column.Title)).ToList() is [_, ..] titles)
        {
            yield return $"no unit is given for {Wording.List(titles)}; taken as metres, and seconds or Unix time (change with --unit, such as --unit z=ft)";
        }
    }
}
