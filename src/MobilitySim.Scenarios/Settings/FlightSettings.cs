using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Scenarios.Settings;

internal sealed class FlightSettings
{
    [Description("Trajectory files, or builtin:NAME. None: builtin:crossing.")]
    [FilePath]
    public List<string> Files { get; set; } = [];

    [Description("Which tracks fly, by name or by index in their file. None: all.")]
    public List<string> Tracks { get; set; } = [];

    [Description("A delay for each file, in the same order.")]
    public List<Duration> Offsets { get; set; } = [];

    [Description("Flies every track this many times, to make a fleet from one route.")]
    [Range(1, TrackFile.MostTracks)]
    public int Copies { get; set; } = 1;

    [Description("How much later each copy starts than the one before, on the fleet's clock.")]
    public Duration Spacing { get; set; } = Duration.FromSeconds(10);

    [Description("Whether each recorded file starts at zero, or by its own date and time.")]
    public Alignment Align { get; set; } = Alignment.Start;

    [Description("Where on the fleet's clock the run begins.")]
    public Duration From { get; set; }

    [Description("Where on the fleet's clock the flights end. Unset: at their own ends.")]
    public Duration? To { get; set; }

    [Description("Flies the same paths this many times as fast.")]
    [Range(0.001, 1000.0)]
    public double SpeedFactor { get; set; } = 1;

    [Description("Flies the same paths this much higher.")]
    [Range(-10_000.0, 10_000.0)]
    [Units("m")]
    public double RaiseM { get; set; }

    [Description("For a path with neither times nor speeds. Unset: 10, with a warning.")]
    [Range(0.01, 1000.0)]
    public double? DefaultSpeedMps { get; set; }

    [Description("For a path with no altitudes. Unset: 100, with a warning; a table is refused.")]
    [Range(0.0, 100_000.0)]
    public double? DefaultHeightM { get; set; }

    [Description("What the altitudes are measured from. Unset: what the file says.")]
    public AltitudeReference? AltitudeReference { get; set; }

    [Description("The ground's height above sea level. Unset: the file's home, else its first altitude.")]
    [Range(-500.0, 9000.0)]
    public double? GroundElevationM { get; set; }

    [Description("Whether a mission is flown from its home, and back if it returns.")]
    public bool HomeLegs { get; set; }

    [Description("Where a table's x, y and z point: east, north, up, or north, east, down. Unset: enu, or the export's own.")]
    public Axes? Axes { get; set; }

    [Description("Whether a map's lines are one flight, or one each. Unset: those that continue each other are joined.")]
    public Lines? Lines { get; set; }

    [Description("What flies a mission. Unset: what the plan says, else a rotorcraft.")]
    public Airframe? Airframe { get; set; }

    [Description("2 or 3, for a BonnMotion or ns-2 trace that could be either.")]
    [Range(2, 3)]
    public int? Dimensions { get; set; }

    [Description("A position that would take more than this to reach is dropped.")]
    [Range(1.0, 1e9)]
    public double MaxSpeedMps { get; set; } = ReadOptions.UsualMaxSpeedMps;

    [Description("A table's columns, each as ROLE=HEADER, ROLE=NUMBER or ROLE=none, where the headers do not tell.")]
    public List<string> Columns { get; set; } = [];

    [Description("A table's units, each as ROLE=UNIT, where the headers do not tell.")]
    public List<string> Units { get; set; } = [];

    [Description("A table's decimal mark, where its numbers do not tell.")]
    public DecimalMark? DecimalMark { get; set; }

    [Description("A flight or site table's code page, such as windows-1251, where it is not Unicode or windows-1252.")]
    public string? Encoding { get; set; }
}
