using System.IO.Compression;
using System.Text;
using MiniExcelLibs;
using static MobilitySim.Reference.LogBytes;

namespace MobilitySim.Tests.Support;

/// <summary>One small flight, of five fixes 2 s apart that climb from the ground, in every format.</summary>
internal static class Fixtures
{
    public const double StartUnixS = 1_777_000_000;

    public static (double TimeS, double Lon, double Lat, double HeightM)[] Flight { get; } =
    [
        .. Enumerable
            .Range(0, 5)
            .Select(step =>
                (2.0 * step, Math.Round(8.5 + (0.0002 * step), 7), Math.Round(47.3 + (0.0001 * step), 7), 10.0 * step)
            ),
    ];

    public static Dictionary<string, byte[]> Timed { get; } =
        new()
        {
            ["ulog"] = Pack(
                ULogHeader(),
                ULog('F', "pair:int16_t[2] both;"),
                ULogTopic(
                    1,
                    "vehicle_global_position",
                    "uint64_t timestamp;pair[2] nested;double lat;double lon;float alt;uint8_t[4] _padding0;"
                ),
                Each(fix => ULog('D', (short)1, Us(fix.TimeS), 0L, fix.Lat, fix.Lon, (float)(400 + fix.HeightM)))
            ),
            ["ulog, old GPS"] = Pack(
                ULogHeader(),
                ULogTopic(1, "vehicle_gps_position", "uint64_t timestamp;int32_t lat;int32_t lon;int32_t alt;uint8_t fix_type;"),
                ULog('A', (byte)1, (short)2, "vehicle_gps_position"),
                ULog('D', (short)1, 0L, 5, 5, 5, (byte)2),
                Each(fix =>
                    Pack(
                        ULog('D', (short)1, Us(fix.TimeS), E7(fix.Lat), E7(fix.Lon), (int)(fix.HeightM * 1000), (byte)3),
                        ULog('D', (short)2, Us(fix.TimeS + 1), 5, 5, 5, (byte)3)
                    )
                )
            ),
            ["ulog, new GPS"] = Pack(
                ULogHeader(),
                ULogTopic(
                    1,
                    "sensor_gps",
                    "uint64_t timestamp;double latitude_deg;double longitude_deg;double altitude_msl_m;uint8_t fix_type;"
                ),
                Each(fix => ULog('D', (short)1, Us(fix.TimeS), fix.Lat, fix.Lon, 400 + fix.HeightM, (byte)4))
            ),
            ["dataflash"] = Pack(
                DataFlashFormat(1, 22, "GPS", "QBBLLe", "TimeUS,I,Status,Lat,Lng,Alt"),
                DataFlash(1, 0L, (byte)0, (byte)1, 5, 5, 5),
                Each(fix =>
                    Pack(
                        DataFlash(1, Us(fix.TimeS), (byte)0, (byte)3, E7(fix.Lat), E7(fix.Lon), (int)(100 * (400 + fix.HeightM))),
                        DataFlash(1, Us(fix.TimeS + 1), (byte)1, (byte)3, 5, 5, 5)
                    )
                )
            ),
            ["dataflash-text"] = Text("Copter\nFMT, 130, 45, GPS, BILLeeI, Status,TimeMS,Lat,Lng,RelAlt,Alt,T\n", fix =>
                $"GPS, 3, 7, {fix.Lat}, {fix.Lon}, {fix.HeightM}, {400 + fix.HeightM}, {fix.TimeS * 1000}\n"
            ),
            ["tlog"] = Each(fix =>
                Pack(
                    Stamped(
                        StartUnixS + fix.TimeS,
                        GlobalPosition(
                            fix.TimeS % 4 == 0 ? 2 : 1,
                            1,
                            0,
                            99_000 + (int)(1000 * fix.TimeS),
                            fix.Lat,
                            fix.Lon,
                            fix.HeightM,
                            signed: fix.TimeS == 4
                        )
                    ),
                    Stamped(StartUnixS + fix.TimeS, Mavlink(2, 255, 0, 30, 39, [1, 2, 3]))
                )
            ),
            ["gpx"] = Text(
                "<gpx xmlns='urn:g'><wpt lat='1' lon='1'/><trk><trkseg>",
                fix =>
                    $"<trkpt lat='{fix.Lat}' lon='{fix.Lon}'><ele>{400 + fix.HeightM}</ele><time>{Iso(fix.TimeS)}</time></trkpt>\n",
                "</trkseg></trk></gpx>"
            ),
            ["kml"] = KmlTrack(),
            ["kml, points"] = Text(
                "<kml>",
                fix =>
                    $"<Placemark><TimeStamp><when>{Iso(fix.TimeS)}</when></TimeStamp><Point><coordinates>{fix.Lon}, {fix.Lat}, {400 + fix.HeightM}</coordinates></Point></Placemark>",
                "</kml>"
            ),
            ["kml, zipped"] = Zip("files/doc.kml", KmlTrack()),
            ["geojson"] = Encoding.UTF8.GetBytes(
                $$$"""
                {"type":"Feature","properties":{"coordTimes":[{{{string.Join(
                    ',',
                    Flight.Select(fix => $"\"{Iso(fix.TimeS)}\"")
                )}}}]},
                "geometry":{"type":"LineString","coordinates":[{{{string.Join(
                    ',',
                    Flight.Select(fix => $"[{fix.Lon},{fix.Lat},{400 + fix.HeightM}]")
                )}}}]}}
                """
            ),
            ["csv"] = Text("CUSTOM.updateTime,OSD.latitude,OSD.longitude,OSD.height [m],OSD.altitude [m],HOME.latitude\n", fix =>
                $"2026/04/24 03:06:{40 + fix.TimeS}.000,{fix.Lat},{fix.Lon},{fix.HeightM},9,1\n"
            ),
            ["xlsx"] = Workbook(),
        };

    public static Dictionary<string, byte[]> Others { get; } =
        new()
        {
            ["wpl"] = Text(
                "QGC WPL 110\n0 1 0 16 0 0 0 0 47.3 8.5 400 1\n",
                fix => $"{1 + (fix.TimeS / 2)}\t0\t3\t16\t1\t0\t0\tnan\t{fix.Lat}\t{fix.Lon}\t{fix.HeightM}\t1\n",
                "6 0 3 177 2 2 0 0 0 0 0 1\n"
            ),
            ["qgc-plan"] = Encoding.UTF8.GetBytes(
                """
                {"fileType":"Plan","mission":{"vehicleType":2,"hoverSpeed":5,"cruiseSpeed":15,"plannedHomePosition":[47.3,8.5,400],"items":[
                {"type":"SimpleItem","command":22,"frame":3,"doJumpId":1,"params":[0,0,0,null,0,0,50]},
                {"type":"ComplexItem","complexItemType":"survey","TransectStyleComplexItem":{"Items":[
                  {"type":"SimpleItem","command":16,"frame":3,"doJumpId":2,"params":[3,0,0,null,47.301,8.5,50]},
                  {"type":"SimpleItem","command":178,"frame":2,"doJumpId":3,"params":[1,10,-1,0,0,0,0]},
                  {"type":"SimpleItem","command":16,"frame":0,"doJumpId":4,"params":[0,0,0,null,47.302,8.5,450]}]}},
                {"type":"ComplexItem","complexItemType":"StructureScan"},
                {"type":"SimpleItem","command":20,"frame":2,"doJumpId":5,"params":[0,0,0,0,0,0,0]}]}}
                """
            ),
            ["wpml"] = Zip(
                "wpmz/waylines.wpml",
                Text(
                    "<kml xmlns:w='urn:w'><Document><Folder><w:autoFlightSpeed>4</w:autoFlightSpeed>",
                    fix =>
                        $"<Placemark><Point><coordinates>8.5,47.3</coordinates></Point><w:executeHeight>{fix.HeightM}</w:executeHeight></Placemark>",
                    "</Folder></Document></kml>"
                )
            ),
            ["ns2"] = Encoding.UTF8.GetBytes(
                """
                $node_(0) set X_ 0
                $node_(0) set Y_ 0
                $node_(1) set X_ 7
                # $ns_ at 1 "$node_(0) setdest 9 9 9"
                $ns_ at 2 "$node_(0) setdest 100 0 10"
                $ns_ at 5 "$node_(0) setdest 30 40 20"
                """
            ),
            ["bonnmotion"] = Encoding.UTF8.GetBytes("0 50 50 90 10 30 40 95 12 30 40 95\n3 9 9 80 4 9 9 80\n"),
        };

    public static byte[] Gzip(byte[] content)
    {
        var packed = new MemoryStream();
        using (var stream = new GZipStream(packed, CompressionLevel.SmallestSize))
        {
            stream.Write(content);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(string name, byte[] content)
    {
        var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            ZipArchiveEntry entry = archive.CreateEntry(name);
            entry.LastWriteTime = new DateTime(2026, 1, 1);
            using Stream stream = entry.Open();
            stream.Write(content);
        }

        return packed.ToArray();
    }

    private static long Us(double timeS) => (long)((timeS + 30) * 1e6);

    private static string Iso(double timeS) => $"{DateTime.UnixEpoch.AddSeconds(StartUnixS + timeS):O}";

    private static byte[] Each(Func<(double TimeS, double Lon, double Lat, double HeightM), byte[]> record) =>
        [.. Flight.SelectMany(record)];

    private static byte[] Text(
        string before,
        Func<(double TimeS, double Lon, double Lat, double HeightM), string> line,
        string after = ""
    ) => Encoding.UTF8.GetBytes(before + string.Concat(Flight.Select(line)) + after);

    private static byte[] KmlTrack() =>
        Text(
            "<kml xmlns:gx='urn:gx'><Placemark><gx:Track><altitudeMode>relativeToGround</altitudeMode>",
            fix => $"<when>{Iso(fix.TimeS)}</when><gx:coord>{fix.Lon} {fix.Lat} {fix.HeightM}</gx:coord>\n",
            "</gx:Track></Placemark></kml>"
        );

    private static byte[] Workbook()
    {
        var stream = new MemoryStream();
        stream.SaveAs(
            new Dictionary<string, object>
            {
                ["Notes"] = new[] { new { Pilot = "on the next sheet" } },
                ["Track"] = Flight.Select(fix => new
                {
                    Time = DateTime.UnixEpoch.AddSeconds(StartUnixS + fix.TimeS),
                    fix.Lat,
                    fix.Lon,
                    Alt_m = fix.HeightM,
                }),
            }
        );
        return stream.ToArray();
    }
}
