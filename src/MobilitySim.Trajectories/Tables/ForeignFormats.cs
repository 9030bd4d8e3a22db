using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Files that hold flights or stations but cannot be read here, and what to export from each instead.</summary>
internal static class ForeignFormats
{
    private const string DjiAdvice = "export it as CSV, with Airdata or dji-log-parser, or use the video's .srt file";

    // Stands for the advice of the subject that was expected.
    private const string? AsTable = null;
    private const string Unpack = "unpack it first, or pack it as zip or gzip";

    private static readonly (int Offset, byte[] Mark, string What, string? Advice)[] Marked =
    [
        (0, [.. "MATLAB 5.0 MAT"u8], "a MAT-file", "export a CSV with writetable, with headers such as time_s, x_m, y_m and z_m"),
        (0, [.. "MATLAB 7.3 MAT"u8], "a MAT-file", "export a CSV with writetable, with headers such as time_s, x_m, y_m and z_m"),
        (16, [.. "BUILD"u8], "a DJI aircraft's DAT record", "export it as CSV with DatCon"),
        (0, [.. "DJI_LOG_V3"u8], "a DJI aircraft's DAT record", "export it as CSV with DatCon"),
        (0, [.. "#ROSBAG"u8], "a ROS bag", "export the position's topic with rostopic echo -b FILE -p TOPIC"),
        (0, [.. "H Product:Blackbox"u8], "a blackbox log", "decode it with blackbox_decode, and use the .gps.csv file"),
        (0, [0x93, .. "NUMPY"u8], "a NumPy array", "export it with savetxt, with the header 'time_s x_m y_m z_m'"),
        (0, [0xD0, 0xCF, 0x11, 0xE0], "an old or encrypted Office file", "save it as xlsx or CSV"),
        (0, [.. "[Script Info]"u8], "a file of ASS subtitles, as Autel's aircraft write", AsTable),
        (0, [.. "FileType=text/acmi"u8], "a Tacview recording", AsTable),
        (0, [0x89, .. "MCAP"u8], "an MCAP recording", "export the position's topic as CSV"),
        (0, [.. "SQLite format 3"u8], "an SQLite database, such as a ROS 2 bag or a GeoPackage", AsTable),
        (0, [.. "PAR1"u8], "a Parquet file", AsTable),
        (0, [.. "ARROW1"u8], "an Arrow or Feather file", AsTable),
        (0, [0x89, .. "HDF"u8], "an HDF5 or netCDF file", AsTable),
        (0, [0x80, 0x04, 0x95], "a Python pickle", AsTable),
        (0, [0x80, 0x05, 0x95], "a Python pickle", AsTable),
        (8, [.. ".FIT"u8], "a FIT file", "export it as GPX"),
        (0, [0x00, 0x00, 0x27, 0x0A], "a shapefile", "export it as GeoJSON"),
        (4, [.. "ftyp"u8], "a video", "use the .srt file that the aircraft wrote beside it"),
        (0, [0xFF, 0xD8, 0xFF], "a photo", "export the photos' places with exiftool -csv -n"),
        (0, [.. "%PDF-"u8], "a PDF document", AsTable),
        (0, [.. "7z"u8, 0xBC, 0xAF], "a 7-Zip archive", Unpack),
        (0, [.. "Rar!"u8, 0x1A], "a RAR archive", Unpack),
        (0, [0xFD, .. "7zXZ"u8], "an xz archive", Unpack),
        (0, [.. "BZh91AY"u8], "a bzip2 archive", Unpack),
        (0, [0x28, 0xB5, 0x2F, 0xFD], "a Zstandard archive", Unpack),
        (257, [.. "ustar"u8], "a tar archive", Unpack),
    ];

    private static readonly (string Entry, string What, string? Advice)[] Zipped =
    [
        ("content.xml", "an OpenDocument file", "save it as xlsx or CSV"),
        ("word/document.xml", "a Word document", AsTable),
        ("show.json", "a compiled Skybrush show", "export the show as a zip of CSV files"),
        ("Index/Document.iwa", "a Numbers document", "export it as xlsx or CSV"),
        ("xl/workbook.bin", "a binary workbook", "save it as xlsx or CSV"),
    ];

    // A JSON file is known by a word in its first lines.
    private static readonly (string Word, string What, string? Advice)[] Worded =
    [
        ("\"mobilityModel\"", "an IoD-Sim scenario", AsTable),
        ("\"cartographicDegrees\"", "a CZML document", AsTable),
    ];

    public static void Refuse(InputFile file, ZipPackage package, Subject subject)
    {
        if (Array.Find(Zipped, known => package.Names.Contains(known.Entry)) is (_, string what, var advice))
        {
            throw Unreadable(file, what, advice ?? subject.ExportAdvice);
        }
    }

    public static void RefuseJson(InputFile file, Subject subject)
    {
        string head = file.HeadText();
        if (Array.Find(Worded, known => head.Contains(known.Word, StringComparison.Ordinal)) is (_, string what, var advice))
        {
            throw Unreadable(file, what, advice ?? subject.ExportAdvice);
        }
    }

    public static void Refuse(InputFile file, Subject subject)
    {
        ReadOnlySpan<byte> head = file.Head.Span is [0xEF, 0xBB, 0xBF, .. var text] ? text : file.Head.Span;
        foreach ((int offset, byte[] mark, string what, var advice) in Marked)
        {
            // A mark further in counts only in a binary file.
            if (head.Length > offset && head[offset..].StartsWith(mark) && (offset == 0 || head[..offset].Contains((byte)0)))
            {
                throw Unreadable(file, what, advice ?? subject.ExportAdvice);
            }
        }

        if (IsDjiFlightRecord(head))
        {
            throw file.Refuse($"is a DJI flight record, which is encrypted; {DjiAdvice}");
        }
    }

    private static BadInputException Unreadable(InputFile file, string what, string advice) =>
        file.Refuse($"is {what}, which cannot be read; {advice}");

    /// <summary>It has no mark, but a 64-bit offset, a length, a version at byte 10, and zeros from byte 20.</summary>
    private static bool IsDjiFlightRecord(ReadOnlySpan<byte> head) =>
        head.Length > 100
        && head[..4].ContainsAnyExcept((byte)0)
        && !head[4..8].ContainsAnyExcept((byte)0)
        && head[10] is >= 6 and <= 30
        && !head[20..100].ContainsAnyExcept((byte)0);
}
