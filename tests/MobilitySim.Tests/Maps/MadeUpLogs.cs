using System.Globalization;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Maps;

internal sealed record MadeUpScan(int TimeS, GeoPoint Place, double HeightM, (int Cell, int RsrpDbm)[] Heard)
{
    public string Lat => Place.Latitude.ToString("0.0000000", CultureInfo.InvariantCulture);

    public string Lon => Place.Longitude.ToString("0.0000000", CultureInfo.InvariantCulture);

    public DateTime Utc => new DateTime(2026, 5, 14, 23, 58, 0, DateTimeKind.Utc).AddSeconds(TimeS);
}

/// <summary>A survey of five cells, in each layout that <c>map</c> reads, with that layout's traps.</summary>
internal static class MadeUpLogs
{
    public const string Imei = "356938035643809";

    public static readonly LocalFrame Frame = new(new GeoPoint(47, 8));

    private static readonly (int Cell, double X, double Y)[] Masts =
    [
        (7, -100, 0),
        (21, 700, 50),
        (103, 300, 500),
        (250, -50, 450),
        (409, 650, 550),
    ];

    /// <summary>Back and forth over 600 m by 400 m, at 20 m/s. Each scan has the three strongest cells.</summary>
    public static MadeUpScan[] Survey(double heightM, int seed = 1, double eastM = 0)
    {
        var random = new Random(seed);
        MadeUpScan ScanAt(int timeS)
        {
            (int lane, int step) = Math.DivRem(timeS, 30);
            (double x, double y) = (20 * (lane % 2 == 0 ? step : 29 - step), (50 * lane) + random.Next(10));
            IEnumerable<(int Cell, int RsrpDbm)> levels = Masts.Select(mast =>
                (
                    mast.Cell,
                    (int)(
                        -20 - (25 * Math.Log10(double.Hypot(double.Hypot(x - mast.X, y - mast.Y), heightM))) + random.Next(-1, 2)
                    )
                )
            );
            return new MadeUpScan(
                timeS,
                Frame.ToGeographic(x + eastM, y),
                heightM,
                [.. levels.OrderByDescending(level => level.RsrpDbm).Take(3)]
            );
        }

        return [.. Enumerable.Range(0, 270).Select(ScanAt)];
    }

    public static string Plain(IEnumerable<MadeUpScan> scans) =>
        Lines(
            "time_s,lat,lon,alt_m,cell,rsrp_dbm",
            scans.SelectMany(
                scan => scan.Heard,
                (scan, heard) => $"{scan.TimeS},{scan.Lat},{scan.Lon},{scan.HeightM},{heard.Cell},{heard.RsrpDbm}"
            )
        );

    /// <summary>The serving cell comes last, each row has its own time, and another carrier has the same cells.</summary>
    public static string NetworkSurvey(IEnumerable<MadeUpScan> scans) =>
        Lines(
            "# Created by Network Survey\ndeviceTime,latitude,longitude,altitude,speed,groupNumber,eci,earfcn,pci,rsrp,rsrq,servingCell,deviceSerialNumber",
            scans.SelectMany(scan =>
            {
                string Row(int index, int carrier, object cell, object rsrp, bool isServing) =>
                    $"{scan.Utc.AddMilliseconds(index):yyyy-MM-ddTHH:mm:ss.fffZ},{scan.Lat},{scan.Lon},{scan.HeightM},20,{scan.TimeS + 1},,"
                    + $"{carrier},{cell},{rsrp},-12,{(isServing ? "true" : "false")},{Imei}";
                return new[]
                {
                    Row(0, 6300, scan.Heard[0].Cell, scan.Heard[0].RsrpDbm + 13, false),
                    Row(1, 1300, 55, int.MaxValue, false),
                    Row(2, 1300, scan.Heard[1].Cell, scan.Heard[1].RsrpDbm, false),
                    Row(3, 1300, scan.Heard[2].Cell, scan.Heard[2].RsrpDbm, false),
                    Row(4, 1300, scan.Heard[0].Cell, scan.Heard[0].RsrpDbm, true),
                };
            })
        );

    /// <summary>Sparse rows, a time of day that passes midnight, another carrier's cell at the list's end, and a footer.</summary>
    public static string Nemo(IEnumerable<MadeUpScan> scans)
    {
        string Numbered(string quantity) =>
            string.Join(',', Enumerable.Range(1, 4).Select(number => $"{quantity} (LTE detected) - {number}"));
        string[] quantities = ["Physical cell identity", "RSRP", "E-UTRAN carrier RSSI"];
        string header =
            $"Time,Latitude,Longitude,Altitude (m),{string.Join(',', quantities.Select(Numbered))},{string.Join(',', quantities.Select(name => $"{name} (LTE pcell)"))},RS SNR";
        return Lines(
                header,
                scans.SelectMany(scan =>
                {
                    string start = $"{scan.Utc:HH:mm:ss.fff},{scan.Lat},{scan.Lon},{scan.HeightM}";
                    string cells = string.Join(", ", scan.Heard.Select(heard => heard.Cell));
                    string levels = string.Join(", ", scan.Heard.Select(heard => $"{heard.RsrpDbm}.0"));
                    return new[]
                    {
                        $"{start},{cells}, 88,{levels}, -120.0,-50.0, -51.0, -49.0, -70.0,{scan.Heard[0].Cell},{scan.Heard[0].RsrpDbm}.0,-50.0,",
                        $"{start},,,,,,,,,,,,,,,,n/a",
                    };
                })
            ) + "\nExported Measurements\nC:\\logs\\flight.nmfs\n";
    }

    /// <summary>Ragged rows, whose first neighbour is the serving cell again.</summary>
    public static string Modem(IEnumerable<MadeUpScan> scans) =>
        Lines(
            "Altitude,latitude,longitude,Date Time,PCI,EARFCN,CellID,RSRP,RSSI"
                + string.Concat(Enumerable.Range(1, 5).Select(n => $",NB{n}_EARFCN,NB{n}_PCI,NB{n}_RSRP")),
            scans
                .Select(scan =>
                    $" {scan.HeightM},{scan.Lat},{scan.Lon},{scan.Utc.ToString("yyyy/MMM/dd HH:mm:ss", CultureInfo.InvariantCulture)},"
                    + $"{scan.Heard[0].Cell},1300,4711.3,{scan.Heard[0].RsrpDbm},-50,"
                    + string.Concat(scan.Heard.Select(heard => $"1300,{heard.Cell},{heard.RsrpDbm},"))
                )
                .Prepend(" altitude,lat,lon,date time,7,1300,4711.3,-70,-50,")
        );

    /// <summary>Tabs, and a row on 3G after each scan.</summary>
    public static string GNetTrack(IEnumerable<MadeUpScan> scans) =>
        Lines(
                "Timestamp,Longitude,Latitude,CellID,NetworkTech,Level,ARFCN,PSC,Altitude,IMEI"
                    + string.Concat(Enumerable.Range(1, 3).Select(n => $",NTech{n},NCell{n},NARFCN{n},NRxLev{n}")),
                scans.SelectMany(scan =>
                {
                    string start = $"{scan.Utc:yyyy.MM.dd_HH.mm.ss},{scan.Lon},{scan.Lat},3";
                    string neighbours = string.Concat(scan.Heard[1..].Select(heard => $",4G,{heard.Cell},1300,{heard.RsrpDbm}"));
                    return new[]
                    {
                        $"{start},4G,{scan.Heard[0].RsrpDbm},1300,{scan.Heard[0].Cell},{scan.HeightM},{Imei}{neighbours},4G,9,1300,Unavailable",
                        $"{start},3G,-60,10700,77,{scan.HeightM},{Imei}",
                    };
                })
            )
            .Replace(',', '\t');

    private static string Lines(string header, IEnumerable<string> rows) => string.Join('\n', rows.Prepend(header)) + "\n";
}
