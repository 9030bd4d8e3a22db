using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories;

/// <summary>Where a table's x, y and z point.</summary>
internal enum Axes
{
    /// <summary>East, north, up.</summary>
    Enu,

    /// <summary>North, east, down.</summary>
    Ned,
}

/// <summary>Whether the lines of a map are one flight or one each.</summary>
internal enum Lines
{
    Join,
    Separate,
}

internal enum Airframe
{
    Rotorcraft,
    FixedWing,
    Vtol,
}

/// <summary>What the user says about files where they are silent or ambiguous.</summary>
internal sealed record ReadOptions
{
    public const double UsualSpeedMps = 10,
        UsualHeightM = 100,
        UsualMaxSpeedMps = 350;

    public TableOptions Table { get; init; } = new();

    /// <summary>For a path with neither times nor speeds.</summary>
    public double? DefaultSpeedMps { get; init; }

    /// <summary>For a path with no altitudes.</summary>
    public double? DefaultHeightM { get; init; }

    /// <summary>Overrides what the file says.</summary>
    public AltitudeReference? AltitudeReference { get; init; }

    /// <summary>The ground's height above sea level, for altitudes measured from there.</summary>
    public double? GroundElevationM { get; init; }

    /// <summary>Whether altitudes that a file has above sea level stay so, with no word on where the ground is.</summary>
    public bool LeavesGroundOpen =>
        AltitudeReference is null or Trajectories.AltitudeReference.SeaLevel && GroundElevationM is null;

    /// <summary>Whether a mission is flown from its home, and back if it returns.</summary>
    public bool HomeLegs { get; init; }

    public Axes? Axes { get; init; }

    /// <summary>Null joins the lines that continue each other.</summary>
    public Lines? Lines { get; init; }

    /// <summary>Overrides what a mission says.</summary>
    public Airframe? Airframe { get; init; }

    /// <summary>2 or 3, for a BonnMotion or ns-2 trace that could be either.</summary>
    public int? Dimensions { get; init; }

    /// <summary>A step faster than this is a fault of the receiver.</summary>
    public double MaxSpeedMps { get; init; } = UsualMaxSpeedMps;
}
