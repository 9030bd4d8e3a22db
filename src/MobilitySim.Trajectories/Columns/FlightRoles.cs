using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>The words by which the columns of a flight are known.</summary>
internal static class FlightRoles
{
    public static readonly string[] AboveTakeoff = Role.Words(
        "heightabovetakeoff relativealt relativealtitude relalt osdheight ascent",
        "relhomealt altituderelative altrel altrelative relativeheight relaltitude relheight",
        "altitudeato altato heightato altitudeabovetakeoff"
    );
    public static readonly string[] AboveGround = Role.Words(
        "heightagl altagl altitudeagl agl heightaboveground altitudeaboveground zagl elevationagl"
    );
    public static readonly string[] PlainHeights = [.. AboveTakeoff, .. AboveGround];
    public static readonly string[] AboveSeaLevel = Role.Words(
        "altitudeabovesealevel altmsl altitudemsl altamsl altitudeamsl amsl msl ele elevation",
        "heightmsl altasl altitudeasl absalt absolutealtitude truealtitude galt",
        "altitudeabovemeansealevel heightabovesealevel heightabovemeansealevel",
        "amslaltitude mslaltitude heightasl heightamsl zmsl"
    );

    /// <summary>These do not say what they are measured from.</summary>
    public static readonly string[] Unspecific = Role.Words("height alt altitude");
    public static readonly string[] Barometric = Role.Words("altitudebaro altbaro baroalt baroaltitude barometricaltitude");

    /// <summary>Titles that mean something else beside another, such as an image's height beside its width.</summary>
    public static readonly (string Meaning, string Beside)[] OtherSenses = [("height", "width"), ("elevation", "azimuth")];

    private static readonly string[] LocalUp = Role.Words("z up posz zpos");
    private static readonly string[] OtherLocal = Role.Words("pz tz down pd u d");

    // Whose place, or what other quantity, a title with an axis or a height in it may be.
    private static readonly string[] NotTheUavs = Role.Words(
        "home ref reference origin start takeoff target dest destination goal wp waypoint poi roi",
        "setpoint sp desired des cmd command",
        "device controller rc gcs app pilot operator phone tablet center centre corner frame",
        "bs base station site cell tower enb gnb anchor",
        "v vel velocity speed rate acc accel acceleration accelerometer linear angular twist force torque",
        "w q quat quaternion orientation rot rotation att attitude euler angle gyro gyroscope mag magnetometer imu gimbal wind",
        "image img pixel px bbox box",
        "delta diff offset bias err error accuracy std sigma sd var cov covariance min max limit"
    );

    private static readonly string[] IdWords = Role.Words(
        "id name callsign agent robot node aircraft quad ue icao hex registration tail serial sn mac"
    );

    public static string[] Axes { get; } = [.. LocalUp, .. OtherLocal];

    public static Role Time { get; } =
        new(
            "time",
            Unit.Times,
            Role.Words(
                "time t elapsed elapsedtime timestamp customupdatetime osdflytime flighttime unixtime epoch seconds datetime utc",
                "timeboot timeindex offsettime datetimeoriginal createdate stamp millis tow timeofweek sec secs second ss ts"
            )
        )
        {
            TakesAnyWords = true,
            ForeignWords = Role.Words(
                "lat lon latitude longitude per duration left remaining",
                "hold hover wait dwell stay loiter delay latency ping rtt response compute processing exposure"
            ),
        };

    public static Role Altitude { get; } =
        Height([.. PlainHeights, .. Unspecific, .. LocalUp, .. AboveSeaLevel, .. Barometric, .. OtherLocal]);

    public static Role LocalAltitude { get; } = Height([.. LocalUp, .. Altitude.Headers.Except(LocalUp)]);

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
                "field header data general clock unix system sim log utc"
            ),
            ForeignWords: NotTheUavs,
            FlightExports.All
        )
        {
            Time = Time,
            ListKeys = (
                Role.Words("trajectory trajectories track path waypoint route flight uav drone"),
                Role.Words("fence geofence polygon boundary zone obstacle rally user ue station site cell tower")
            ),
            NumberingExample = "--column time=1 --column x=2 --column y=3 --column z=4",
            ExportAdvice = "export the flight as a CSV with the headers time_s, lat, lon and alt_m, or time_s, x_m, y_m and z_m",
        };

    /// <summary>The names that <c>--column</c> and <c>--unit</c> accept.</summary>
    public static IEnumerable<string> Names =>
        new[] { Time, Date, Role.X, Role.Y, Altitude, Role.Latitude, Role.Longitude, Role.Position, Uav, Speed }.Select(role =>
            role.Name
        );

    /// <summary>Whether the title says that it is the height above the take-off or the ground.</summary>
    public static bool IsPlainHeight(string title) =>
        PlainHeights.Contains(TitleMatch.Exact(new Title(title), Altitude)?.Meaning);

    /// <summary>Whether a column of this title may well tell aircraft apart.</summary>
    public static bool IsId(Header header, Column column) =>
        header.Titles[column.Index] is var title
        && title.Words.LastOrDefault(word => !char.IsAsciiDigit(word[0])) is string last
        && (
            IdWords.Contains(last)
            || (title.Words.Any(Uav.Headers.Contains) && last is "no" or "nr" or "number" or "index" or "idx")
        )
        && !title.Words.Any(NotTheUavs.Except(["device"]).Contains)
        && !title.Words.Any(word => word is "mode" or "phase" or "state" or "leg");

    private static Role Height(string[] headers) =>
        new("z", Unit.Lengths, headers)
        {
            TakesAnyWords = true,
            ForeignWords = [.. NotTheUavs, .. Role.Words("ground terrain dem surface geoid sun solar satellite sat building")],
        };
}
