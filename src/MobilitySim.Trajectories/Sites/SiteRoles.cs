using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Sites;

/// <summary>The words by which the columns of a table of stations are known.</summary>
internal static class SiteRoles
{
    /// <summary>These may also be the ground's elevation.</summary>
    public static readonly string[] DoubtfulHeights = ["alt", "altitude"];

    /// <summary>These are usually the antenna's, but do not say what they are measured from.</summary>
    public static readonly string[] BareHeights = ["height", "z", "ht", "hgt"];

    public static Role Height { get; } =
        new(
            "height",
            Unit.Lengths,
            [
                .. Role.Words("height antennaheight z heightagl agl antheight txantheight antht txantht antennaht"),
                .. Role.Words("ht hgt heightaboveground altagl aernmaltbas supnmhaut"),
                .. DoubtfulHeights,
            ]
        );

    public static Role Bearing { get; } =
        new(
            "bearing",
            Unit.Angles,
            Role.Words(
                "bearing azimuth direction heading azim azi az azimut aernbazimut orientation",
                "bearings azimuths azimuts"
            )
        );

    public static Role Tilt { get; } =
        new("tilt", Unit.Angles, Role.Words("tilt downtilt totaltilt totaldowntilt tilttotal tiltangle downtiltangle"));

    public static Role MechanicalTilt { get; } = TiltPart("mechtilt", "mech mechanical m", "mdt");

    public static Role ElectricalTilt { get; } =
        TiltPart("electilt", "elec electrical electric elect el e remoteelectrical", "edt", "ret");

    /// <summary>A planning tool's electrical tilt on top of the one in the antenna's pattern.</summary>
    public static Role AddedTilt { get; } =
        TiltPart("addedtilt", "additionalelectrical additionalelec addelec additional digital");

    /// <summary>A tilt that counts upwards.</summary>
    public static Role Elevation { get; } = new("uptilt", Unit.Angles, "elevationangle", "elevangle", "uptilt");

    public static Role Antennas { get; } = new("antennas", Unit.None, "antennas", "antennacount", "numantennas");

    /// <summary>A cell's own name or id comes before its site's.</summary>
    public static Role Name { get; } =
        new(
            "name",
            Unit.None,
            Role.Words(
                "cellname sectorname name stationname cellid eci nci cell ci cid sectorid",
                "sitename site station stationid siteid towerid mast id label supid pci"
            )
        );

    /// <summary>With the keys that a GIS or a database gives each row.</summary>
    public static Role RowNumber { get; } =
        new(
            "index",
            Unit.None,
            ["", .. Role.Words("index unnamed0 no nr row rowid fid ogcfid objectid oid gid globalid uid uuid guid")]
        );

    public static Role Country { get; } = new("mcc", Unit.None, "mcc");

    /// <summary>A table with one of these has a row for each band of a sector.</summary>
    public static Role Band { get; } =
        new(
            "band",
            Unit.None,
            Role.Words("band freqband frequency freq frequencymhz freqmhz earfcn arfcn technology emrlbsysteme")
        );

    public static Role Technology { get; } = new("radio", Unit.None, Role.Words("radio technology tech rat emrlbsysteme"));

    public static Role GroundElevation { get; } =
        new(
            "ground",
            Unit.Lengths,
            Role.Words("groundelevation groundelev groundlevel groundheight terrainheight terrain elevation")
        );

    public static Role Frequency { get; } =
        new("frequency", Unit.None, Role.Words("frequency freq frequencymhz freqmhz frequencyghz freqghz"));

    public static Role BandNumber { get; } = new("bandnumber", Unit.None, Role.Words("band freqband earfcn arfcn"));

    public static Subject Subject { get; } =
        new(
            "--site-column",
            "--site-unit",
            OwnWords: Role.Words(
                "antenna ant site sector cell tower mast station bs enb gnb tx transmit",
                "gps pos position location utm wgs"
            ),
            ForeignWords: Role.Words("rx ue user uav drone min max"),
            [
                new Export("OpenCelliD") { TitlesFor = OpenCellIdTitles },
                new Export("ANFR", "supid", "coordonnees") { Units = [("position", "latlon")] },
            ]
        )
        {
            ListKeys = (
                Role.Words("station basestation bs site cell sector tower mast enb gnb"),
                Role.Words("user ue uav drone trajectory track path waypoint fence geofence polygon boundary obstacle")
            ),
            NumberingExample = "--site-column lat=1 --site-column lon=2 --site-column height=3",
            ExportAdvice = "export the stations as a CSV with the headers lat, lon, height_m and azimuth",
        };

    /// <summary>The names that <c>--site-column</c> and <c>--site-unit</c> accept.</summary>
    public static IEnumerable<string> Names =>
        new[]
        {
            Role.X,
            Role.Y,
            Role.Latitude,
            Role.Longitude,
            Role.Position,
            Height,
            Bearing,
            Tilt,
            MechanicalTilt,
            ElectricalTilt,
            AddedTilt,
            Elevation,
            Antennas,
            Name,
        }.Select(role => role.Name);

    /// <summary>Each of the adjectives before or after each word for a tilt, and the abbreviations.</summary>
    private static Role TiltPart(string name, string adjectives, params string[] abbreviations)
    {
        IEnumerable<string> headers =
            from adjective in Role.Words(adjectives)
            from noun in Role.Words("tilt downtilt tiltangle downtiltangle")
            from header in new[] { adjective + noun, noun + adjective }
            select header;
        return new Role(name, Unit.Angles, [.. headers, .. abbreviations]);
    }

    /// <summary>Its files for single countries have no header.</summary>
    private static string[]? OpenCellIdTitles(string[] cells) =>
        cells.Length >= 14
        && cells[14..].All(cell => cell.Length == 0)
        && cells[0].ToUpperInvariant() is "GSM" or "UMTS" or "CDMA" or "LTE" or "NR" or "NBIOT"
            ? Role.Words("radio mcc net area cell unit lon lat range samples changeable created updated averageSignal")
            : null;
}
