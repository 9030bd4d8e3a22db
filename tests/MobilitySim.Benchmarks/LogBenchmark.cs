using static MobilitySim.Reference.LogBytes;

namespace MobilitySim.Benchmarks;

/// <summary>The whole inspect command on 200 MB logs, with a position among every 20 other records.</summary>
internal static class LogBenchmark
{
    private const long Bytes = 200_000_000;

    public static void Run()
    {
        static double Latitude(long step) => 47 + (0.01 * Math.Sin(step * 1e-4));

        Measure(
            "ULog",
            Pack(
                ULogHeader(),
                ULogTopic(1, "vehicle_global_position", "uint64_t timestamp;double lat;double lon;float alt;"),
                ULogTopic(2, "imu", "uint64_t timestamp;float[8] values;")
            ),
            ULog('D', (short)2, new byte[40]),
            step => ULog('D', (short)1, step * 100_000, Latitude(step), 8.0, 500f)
        );
        Measure(
            "DataFlash",
            Pack(
                DataFlashFormat(1, 20, "POS", "QLLf", "TimeUS,Lat,Lng,Alt"),
                DataFlashFormat(2, 40, "IMU", "Qffffffff", "TimeUS,A,B,C,D,E,F,G,H")
            ),
            DataFlash(2, new byte[40]),
            step => DataFlash(1, step * 100_000, E7(Latitude(step)), E7(8), 500f)
        );
        Measure("tlog", [], Stamped(1.7e9, Mavlink(1, 1, 0, 30, 39, new byte[28])), step =>
            Stamped(1.7e9 + (step / 10.0), GlobalPosition(2, 1, 0, 0, Latitude(step), 8, 50))
        );
    }

    private static void Measure(string name, byte[] header, byte[] other, Func<long, byte[]> position)
    {
        string path = Path.GetTempFileName();
        byte[] others = [.. Enumerable.Repeat(other, 20).SelectMany(record => record)];
        using (FileStream file = File.Create(path))
        {
            file.Write(header);
            for (long step = 0; file.Position < Bytes; step++)
            {
                file.Write(position(step));
                file.Write(others);
            }
        }

        ToolRun run = ToolRun.Measure("inspect", path);
        File.Delete(path);
        Console.WriteLine(
            $"{name}: {Bytes / 1e6 / run.Seconds:0} MB/s, peak {run.PeakMegabytes:0} MB; {run.Output.Split('\n')[1].Trim()}"
        );
    }
}
