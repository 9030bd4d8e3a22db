namespace MobilitySim.Cli.Flags;

/// <summary>The flags of every command that reads flights.</summary>
internal static class FlightFlags
{
    /// <summary>How trajectory files are read.</summary>
    public static readonly SettingFlag[] Reading =
    [
        new("--column", "Flight:Columns", "ROLE=HEADER"),
        new("--unit", "Flight:Units", "ROLE=UNIT"),
        new("--decimal", "Flight:DecimalMark"),
        new("--encoding", "Flight:Encoding", "NAME"),
        new("--axes", "Flight:Axes"),
        new("--lines", "Flight:Lines"),
        new("--altitude-reference", "Flight:AltitudeReference"),
        new("--ground-elevation", "Flight:GroundElevationM", "M"),
        new("--default-speed", "Flight:DefaultSpeedMps", "M/S"),
        new("--default-height", "Flight:DefaultHeightM", "M"),
        new("--home-legs", "Flight:HomeLegs"),
        new("--airframe", "Flight:Airframe"),
    ];

    /// <summary>How several files become one fleet.</summary>
    public static readonly SettingFlag[] Fleet =
    [
        new("--track", "Flight:Tracks", "NAME"),
        new("--align", "Flight:Align"),
        new("--offset", "Flight:Offsets", "TIME"),
        new("--copies", "Flight:Copies", "N"),
        new("--spacing", "Flight:Spacing", "TIME"),
    ];
}
