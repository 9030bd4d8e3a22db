using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>The words by which the columns of a flight are known.</summary>
internal static class FlightRoles
{
    public static readonly string[] AboveTakeoff = Role.Words(
        "heightabovetakeoff relativealt relativealtitude relalt osdheight ascent",
        "relhomealt altituderelative altrel altrelative relativeheight relaltitude relheight"
    );
    public static readonly string[] AboveGround = Role.Words("heightagl altagl altitudeagl agl heightaboveground");
    public static readonly string[] AboveSeaLevel = Role.Words(
        "altitudeabovesealevel altmsl altitudemsl altamsl altitudeamsl amsl msl ele elevation",
        "heightmsl altasl altitudeasl absalt absolutealtitude truealtitude galt"
    );

    /// <summary>These do not say what they are measured from.</summary>
    public static readonly string[] Unspecific = Role.Words("height alt altitude");
    public static readonly string[] Barometric = Role.Words("altitudebaro altbaro baroalt baroaltitude barometricaltitude");

    private static readonly string[] LocalUp = Role.Words("z up posz zpos");
    private static readonly string[] OtherLocal = Role.Words("pz tz down");

    public static Role Time { get; } =
        new(
            "time",
            Unit.Times,
            Role.Words(
                "time t elapsed elapsedtime timestamp customupdatetime osdflytime flighttime unixtime epoch seconds datetime utc",
                "timeboot timeindex offsettime datetimeoriginal createdate stamp millis"
            )
        );

    public static Role Altitude { get; } =
        new(
            "z",
            Unit.Lengths,
            [.. AboveTakeoff, .. AboveGround, .. Unspecific, .. LocalUp, .. AboveSeaLevel, .. Barometric, .. OtherLocal]
        );

    public static Role LocalAltitude { get; } = new("z", Unit.Lengths, [.. LocalUp, .. Altitude.Headers.Except(LocalUp)]);

    public static Role Date { get; } = new("date", Unit.None, "date");

    public static Role Speed { get; } = new("speed", Unit.Speeds, "speed");

    public static Role Uav { get; } =
        new(
            "uav",
            Unit.None,
            Role.Words("uav uavid uavname drone droneid vehicle vehicleid sysid trackid vehiclename dronename")
        );

    public static Role RowNumber { get; } = new("index", Unit.None, "", "index", "unnamed0", "no", "waypoint", "wp");

    public static Subject Subject { get; } =
        new(
            "--column",
            "--unit",
            OwnWords: Role.Words(
                "uav drone aircraft vehicle platform sensor product osd gps gnss rtk fix global local world utm ned enu",
                "pos position pose location loc coord coords translation transform point int raw gt true est",
                "field header data general clock unix system sim log"
            ),
            ForeignWords: Role.Words(
                "home ref reference origin start takeoff target dest destination goal wp waypoint poi roi",
                "setpoint sp desired des",
                "device controller rc gcs app pilot operator phone tablet center centre corner frame",
                "bs base station site cell tower enb gnb anchor",
                "vel velocity speed acc accel acceleration delta err error std sigma var min max"
            ),
            FlightExports.All
        )
        {
            NumberingExample = "--column time=1 --column x=2 --column y=3 --column z=4",
        };

    /// <summary>The names that <c>--column</c> and <c>--unit</c> accept.</summary>
    public static IEnumerable<string> Names =>
        new[] { Time, Date, Role.X, Role.Y, Altitude, Role.Latitude, Role.Longitude, Role.Position, Uav, Speed }.Select(role =>
            role.Name
        );
}
