using System.Buffers.Binary;
using System.Text;

namespace MobilitySim.Reference;

/// <summary>Writes the records of autopilot logs and telemetry from the formats' descriptions, sharing no code with the readers.</summary>
internal static class LogBytes
{
    public static byte[] Pack(params object[] values) =>
        [
            .. values.SelectMany(value =>
                value switch
                {
                    byte one => [one],
                    byte[] many => many,
                    short number => BitConverter.GetBytes(number),
                    int number => BitConverter.GetBytes(number),
                    long number => BitConverter.GetBytes(number),
                    float number => BitConverter.GetBytes(number),
                    double number => BitConverter.GetBytes(number),
                    _ => Encoding.ASCII.GetBytes((string)value),
                }
            ),
        ];

    public static int E7(double degrees) => (int)Math.Round(degrees * 1e7);

    public static byte[] ULogHeader() => Pack("ULog\u0001\u00125\u0001", 0L);

    public static byte[] ULog(char type, params object[] body) => Pack((short)Pack(body).Length, (byte)type, Pack(body));

    public static byte[] ULogTopic(short id, string name, string fields, byte instance = 0) =>
        Pack(ULog('F', $"{name}:{fields}"), ULog('A', instance, id, name));

    public static byte[] DataFlash(byte type, params object[] body) => Pack((byte)0xA3, (byte)0x95, type, Pack(body));

    public static byte[] DataFlashFormat(byte type, int bodyBytes, string name, string letters, string columns) =>
        DataFlash(
            0x80,
            type,
            (byte)(bodyBytes + 3),
            name.PadRight(4, '\0'),
            letters.PadRight(16, '\0'),
            columns.PadRight(64, '\0')
        );

    public static byte[] Mavlink(
        int version,
        int system,
        int sequence,
        int message,
        byte seed,
        byte[] payload,
        bool signed = false,
        byte component = 1
    )
    {
        payload = version == 1 ? payload : payload[..Math.Max(1, Array.FindLastIndex(payload, value => value != 0) + 1)];
        byte[] body =
            version == 1
                ? [(byte)payload.Length, (byte)sequence, (byte)system, component, (byte)message, .. payload]
                :
                [
                    (byte)payload.Length,
                    (byte)(signed ? 1 : 0),
                    0,
                    (byte)sequence,
                    (byte)system,
                    component,
                    (byte)message,
                    0,
                    0,
                    .. payload,
                ];
        int crc = 0xFFFF;
        foreach (byte value in body.Append(seed))
        {
            int mixed = (value ^ crc) & 0xFF;
            mixed = (mixed ^ (mixed << 4)) & 0xFF;
            crc = (crc >> 8) ^ (mixed << 8) ^ (mixed << 3) ^ (mixed >> 4);
        }

        return Pack((byte)(version == 1 ? 0xFE : 0xFD), body, (short)crc, new byte[signed ? 13 : 0]);
    }

    public static byte[] GlobalPosition(
        int version,
        int system,
        int sequence,
        int bootMs,
        double latitude,
        double longitude,
        double heightM,
        double eastMps = 0,
        bool signed = false,
        byte component = 1
    ) =>
        Mavlink(
            version,
            system,
            sequence,
            33,
            104,
            Pack(
                bootMs,
                E7(latitude),
                E7(longitude),
                555_000,
                (int)(heightM * 1000),
                (short)0,
                (short)(eastMps * 100),
                (short)0,
                (short)0
            ),
            signed,
            component
        );

    /// <summary>The autopilot 3 is ArduPilot, and 8 is none.</summary>
    public static byte[] Heartbeat(int system, byte type, byte autopilot = 3, byte component = 1) =>
        Mavlink(2, system, 0, 0, 50, [0, 0, 0, 0, type, autopilot, 0, 4, 3], component: component);

    public static byte[] Stamped(double unixTimeS, byte[] frame) =>
        Pack(BinaryPrimitives.ReverseEndianness((long)Math.Round(unixTimeS * 1e6)), frame);
}
