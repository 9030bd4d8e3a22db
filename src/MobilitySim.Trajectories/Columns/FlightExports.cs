using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>What is known of one program's tables of flights.</summary>
internal sealed record FlightExport(string Name, params string[] Marks) : Export(Name, Marks)
{
    /// <summary>What a bare "alt" or "z" is measured from.</summary>
    public AltitudeReference? Reference { get; init; }

    public bool IsAboveEllipsoid { get; init; }

    public Axes? Axes { get; init; }

    /// <summary>Whether heights are millimetres where degrees are scaled integers, and else metres.</summary>
    public bool ScalesAsMavlink { get; init; }

    /// <summary>For a layout that other programs write in metres: the unit that is taken, and how to change it.</summary>
    public string? HeightUnitDoubt { get; init; }

    /// <summary>Whether the rows are waypoints, which have no times.</summary>
    public bool IsMission { get; init; }

    /// <summary>Whether the rows are a map's points, which need no height.</summary>
    public bool IsMap { get; init; }

    /// <summary>A row has a fix only if each of these columns, where the table has it, is in its range.</summary>
    public (string Header, double Least, double Most)[] Validity { get; init; } = [];
}

/// <summary>The programs whose tables need more than their headers say.</summary>
internal static class FlightExports
{
    private const double Any = double.PositiveInfinity;

    private static readonly (string, string)[] Metres = [("x", "m"), ("y", "m"), ("z", "m")];

    public static Export[] All { get; } =
    [
        Px4("xyvalid", "z") with
        {
            Axes = Axes.Ned,
            Reference = AltitudeReference.Takeoff,
            Units = [("time", "us"), .. Metres],
        },
        Px4("poseframe", "position0") with
        {
            Columns = [("x", "position[0]"), ("y", "position[1]"), ("z", "position[2]")],
            Axes = Axes.Ned,
            Reference = AltitudeReference.Takeoff,
            Units = [("time", "us"), .. Metres],
        },
        Px4("fixtype", "satellitesused"),
        Px4("eph", "epv", "deadreckoning"),
        new FlightExport("mavlogdump", "timebootms", "relativealt", "hdg") { ScalesAsMavlink = true },
        new FlightExport("mavlogdump", "timeusec", "fixtype", "satellitesvisible")
        {
            Reference = AltitudeReference.SeaLevel,
            ScalesAsMavlink = true,
            Validity = [("fixtype", 3, Any)],
        },
        new FlightExport("mavlogdump", "timebootms", "z", "vz") { Axes = Axes.Ned, Units = Metres },
        new FlightExport("mavlogdump", "timeus", "lat", "lng", "alt")
        {
            Reference = AltitudeReference.SeaLevel,
            Units = Metres,
            Validity = [("status", 3, Any), ("i", 0, 0)],
        },
        new FlightExport("sdlog2_dump", "gpsstatus", "gpsnsats") { Units = Metres, Validity = [("gpsstatus", 3, Any)] },
        new FlightExport("AirSim", "timestamp", "posx", "posz", "imagefile")
        {
            Axes = Axes.Ned,
            Units = [("time", "ms"), .. Metres],
        },
        new FlightExport("MAVSDK drone show", "idx", "px", "pz", "vz", "yaw", "mode") { Axes = Axes.Ned, Units = Metres },
        new FlightExport("EdgeTX", "gps", "txbat") { Columns = [("position", "GPS")], Units = [("position", "latlon")] },
        Blackbox("INAV", "gpsfixtype"),
        Blackbox("INAV", "gpshdop"),
        Blackbox("INAV", "navstate"),
        Blackbox("Betaflight", "gpsnumsat") with
        {
            Units = [("time", "us"), ("z", "dm")],
            HeightUnitDoubt =
                "decimetres, as Betaflight writes from version 4; if they are metres, as in older logs, add --unit z=m",
        },
        Blackbox("blackbox_decode"),
        new FlightExport("DatCon", "tick", "offsettime")
        {
            Columns =
            [
                ("time", "offsetTime"),
                ("lat", "GPS:Lat"),
                ("lat", "GPS(0):Lat"),
                ("lon", "GPS:Long"),
                ("lon", "GPS(0):Long"),
                ("z", "relativeHeight"),
                ("z", "relativeHeight:C"),
            ],
            Units = [("time", "s"), .. Metres],
        },
        new FlightExport("ROS", "fieldlatitude", "fieldstatusstatus")
        {
            Units = [("time", "ns"), .. Metres],
            Reference = AltitudeReference.SeaLevel,
            IsAboveEllipsoid = true,
            Validity = [("fieldstatusstatus", 0, Any)],
        },
        new FlightExport("ROS", "fieldheaderstamp") { Units = [("time", "ns"), .. Metres] },
        new FlightExport("EuRoC", "prsrx", "prsrz")
        {
            Columns = [("x", "p_RS_R_x"), ("y", "p_RS_R_y"), ("z", "p_RS_R_z")],
            Units = [("time", "ns")],
        },
        new FlightExport("TUM", "tx", "tz", "qw") { Units = Metres, TitlesFor = TumTitles },
        new FlightExport("AERPAW")
        {
            Units = Metres,
            Reference = AltitudeReference.Takeoff,
            TitlesFor = AerpawTitles,
        },
        new FlightExport("Parrot", "productgpslatitude")
        {
            Units = [("time", "ms")],
            Reference = AltitudeReference.Takeoff,
            Validity = [("productgpsavailable", 1, 1)],
        },
        new FlightExport("Flightradar24", "timestamp", "callsign", "position", "altitude", "speed", "direction")
        {
            Units = [("position", "latlon"), ("z", "ft")],
        },
        new FlightExport("RTKLIB", "q", "ns", "sdn", "sde", "sdu", "height")
        {
            Columns = [("time", "GPST")],
            Reference = AltitudeReference.SeaLevel,
            IsAboveEllipsoid = true,
        },
        new FlightExport("Airdata", "maxascent") { Reference = AltitudeReference.SeaLevel },
        new FlightExport("Litchi", "curvesize") { IsMission = true },
        new FlightExport("Litchi", "actiontype1") { IsMission = true },
    ];

    private static FlightExport Px4(params string[] marks) =>
        new("ulog2csv", ["timestamp", .. marks])
        {
            Units = [("time", "us")],
            Reference = AltitudeReference.SeaLevel,
            ScalesAsMavlink = true,
            Validity = [("fixtype", 3, Any), ("xyvalid", 1, 1), ("latlonvalid", 1, 1)],
        };

    private static FlightExport Blackbox(string firmware, params string[] marks) =>
        new(firmware, ["gpscoord0", "gpscoord1", .. marks])
        {
            Columns = [("lat", "GPS_coord[0]"), ("lon", "GPS_coord[1]"), ("z", "GPS_altitude")],
            Units = [("time", "us")],
            Reference = AltitudeReference.SeaLevel,
            Validity = [("gpsfixtype", 2, Any)],
        };

    /// <summary>A time, a position and a unit quaternion.</summary>
    private static string[]? TumTitles(string[] cells)
    {
        double squares = cells.Skip(4).Select(PlainText.NumberOrNaN).Sum(part => part * part);
        return cells.Length == 8 && Math.Abs(squares - 1) < 0.01 ? ["timestamp", "tx", "ty", "tz", "qx", "qy", "qz", "qw"] : null;
    }

    /// <summary>What stands between the altitude and the time differs between versions of the logger.</summary>
    private static string[]? AerpawTitles(string[] cells)
    {
        string[] filled = [.. cells.Reverse().SkipWhile(cell => cell.Length == 0).Reverse()];
        bool fits =
            filled is [_, _, _, _, _, .., string time, _, _]
            && time.Length > "hh:mm:ss".Length
            && time.Contains(':', StringComparison.Ordinal)
            && filled[..4].Concat(filled[^2..]).All(Cell.IsNumber)
            && new[] { filled[0], filled[^2], filled[^1] }
                .Select(PlainText.NumberOrNaN)
                .All(count => count is >= 0 and < 1e7 && double.IsInteger(count));
        return fits
            ? ["index", "lon", "lat", "alt", .. Enumerable.Repeat("", filled.Length - 7), "time", "fix", "satellites"]
            : null;
    }
}
