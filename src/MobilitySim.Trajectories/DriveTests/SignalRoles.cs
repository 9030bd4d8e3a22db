using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.DriveTests;

/// <summary>The words by which the columns of a drive test are known, beside a flight's.</summary>
internal static class SignalRoles
{
    private const int FewestPlacesOfOneCell = 10;

    private static readonly string[] RsrpWords = Role.Words("rsrp rsrpdbm ssrsrp ssrsrpdbm ssbrsrp ltersrp nrrsrp servingrsrp");

    /// <summary>A neighbour is known only by its physical identity, so that comes before the cell's other names.</summary>
    public static Role Cell { get; } =
        new(
            "cell",
            Unit.None,
            Role.Words(
                "pci physicalcellidentity physicalcellid physcellid ltepci servingpci psc",
                "cell cellid cellname eci nci station stationname sector tx txid transmitter site"
            )
        );

    public static Role Level { get; } = new("level", Unit.None, [.. RsrpWords, .. Role.Words("level leveldbm rxlev rxlevel")]);

    public static Role Gain { get; } = new("gain", Unit.None, Role.Words("gaindb pathgaindb pathgain gain"));

    public static Role Loss { get; } = new("loss", Unit.None, Role.Words("pathlossdb pathloss couplinglossdb couplingloss"));

    public static Role Carrier { get; } =
        new(
            "carrier",
            Unit.None,
            Role.Words("earfcn dlearfcn earfcndl narfcn nrarfcn arfcn carrier", "frequencymhz freqmhz frequency freq band")
        );

    public static Role Technology { get; } =
        new("radio", Unit.None, Role.Words("networktech tech technology rat radio networktype"));

    public static Role Rssi { get; } = new("rssi", Unit.None, Role.Words("eutrancarrierrssi rssi"));

    public static Role Serving { get; } =
        new("serving", Unit.None, Role.Words("servingcell serving isserving registered isregistered"));

    /// <summary>Tells which rows are one scan, where their times differ a little.</summary>
    public static Role Group { get; } = new("scan", Unit.None, Role.Words("groupnumber scan scanid"));

    /// <summary>The names that <c>--column</c> accepts for a log, beside a flight's.</summary>
    public static IEnumerable<string> Names =>
        new[] { Cell, Level, Gain, Loss, Carrier, Technology, Serving, Group }.Select(role => role.Name);

    /// <summary>
    /// Whether a table's rows are scans or a grid, and so no stations. A mast may have a gain or a loss too, but it has one place, and
    /// only the numbers of its sectors come again elsewhere.
    /// </summary>
    public static bool IsDriveTest(Table table, Coordinates place, bool hasBearings)
    {
        Header header = table.Header;
        if (
            header.Candidates(Cell, context: null) is not [Column cell, ..]
            || !(HasRsrp(header) || header.Has(Gain) || header.Has(Loss))
        )
        {
            return false;
        }

        int mostPlaces = Sample
            .HeadOf(table)
            .Rows.Select(row => (Cell: row[cell], Place: string.Join(' ', place.Columns.Select(column => row[column]))))
            .Distinct()
            .CountBy(row => row.Cell)
            .Select(each => each.Value)
            .DefaultIfEmpty()
            .Max();
        bool wanders = mostPlaces >= FewestPlacesOfOneCell && cell.Meaning != "sector";
        return !hasBearings && (wanders || (HasRsrp(header) && header.Has(FlightRoles.Time, loosely: true)));
    }

    /// <summary>Whether a table has measured levels. A run's own timeline has simulated ones.</summary>
    public static bool HasLevels(Header header) => header.Titled("ratebpshz") is null && HasRsrp(header);

    /// <summary>A bare "level" may be a floor's or a battery's, unless a radio and a cell stand beside it.</summary>
    private static bool HasRsrp(Header header) =>
        header
            .Candidates(Level, context: null)
            .Any(level => RsrpWords.Contains(level.Meaning) || (header.Has(Technology) && header.Has(Cell)));
}
