using MobilitySim.Input;

namespace MobilitySim.Trajectories.Formats;

/// <summary>Files that hold flights but cannot be read here, and what to export from each instead.</summary>
internal static class ForeignFormats
{
    private const string DjiAdvice = "export it as CSV, with Airdata or dji-log-parser, or use the video's .srt file";

    private static readonly (int Offset, byte[] Mark, string What, string Advice)[] Marked =
    [
        (0, [.. "MATLAB 5.0 MAT"u8], "a MAT-file", "export a CSV with writetable, with the headers time_s, x_m, y_m and z_m"),
        (0, [.. "MATLAB 7.3 MAT"u8], "a MAT-file", "export a CSV with writetable, with the headers time_s, x_m, y_m and z_m"),
        (16, [.. "BUILD"u8], "a DJI aircraft's DAT record", "export it as CSV with DatCon"),
        (0, [.. "DJI_LOG_V3"u8], "a DJI aircraft's DAT record", "export it as CSV with DatCon"),
        (0, [.. "#ROSBAG"u8], "a ROS bag", "export the position's topic with rostopic echo -b FILE -p TOPIC"),
        (0, [.. "H Product:Blackbox"u8], "a blackbox log", "decode it with blackbox_decode, and use the .gps.csv file"),
        (0, [0x93, .. "NUMPY"u8], "a NumPy array", "export it with savetxt, with the header 'time_s x_m y_m z_m'"),
        (0, [0xD0, 0xCF, 0x11, 0xE0], "an old or encrypted Office file", "save it as xlsx or CSV"),
    ];

    public static void Refuse(InputFile file)
    {
        ReadOnlySpan<byte> head = file.Head.Span;
        foreach ((int offset, byte[] mark, string what, string advice) in Marked)
        {
            // A mark further in counts only in a binary file.
            if (head.Length > offset && head[offset..].StartsWith(mark) && (offset == 0 || head[..offset].Contains((byte)0)))
            {
                throw file.Refuse($"is {what}, which cannot be read; {advice}");
            }
        }

        if (IsDjiFlightRecord(head))
        {
            throw file.Refuse($"is a DJI flight record, which is encrypted; {DjiAdvice}");
        }
    }

    /// <summary>It has no mark, but a 64-bit offset, a length, a version at byte 10, and zeros from byte 20.</summary>
    private static bool IsDjiFlightRecord(ReadOnlySpan<byte> head) =>
        head.Length > 100
        && head[..4].ContainsAnyExcept((byte)0)
        && !head[4..8].ContainsAnyExcept((byte)0)
        && head[10] is >= 6 and <= 30
        && !head[20..100].ContainsAnyExcept((byte)0);
}
