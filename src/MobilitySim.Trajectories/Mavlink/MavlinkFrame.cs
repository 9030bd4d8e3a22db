using System.Buffers.Binary;

namespace MobilitySim.Trajectories.Mavlink;

/// <summary>A vehicle's report of where it is.</summary>
/// <param name="System">The vehicle's MAVLink system id.</param>
/// <param name="BootMs">On the vehicle's own clock.</param>
/// <param name="Place">Latitude and longitude.</param>
/// <param name="HeightM">Above home.</param>
/// <param name="EastMps">Velocity.</param>
/// <param name="NorthMps">Velocity.</param>
/// <param name="UpMps">Velocity.</param>
internal readonly record struct PositionReport(
    int System,
    uint BootMs,
    GeoPoint Place,
    double HeightM,
    double EastMps,
    double NorthMps,
    double UpMps
)
{
    public Fix ToFix(double timeS) => Fix.At(timeS, Place.Latitude, Place.Longitude, HeightM);
}

/// <summary>A MAVLink 1 or 2 frame at the start of some bytes. Signatures are stepped over, not verified.</summary>
internal readonly ref struct MavlinkFrame
{
    public const int LongestBytes = 280,
        Heartbeat = 0,
        GpsRaw = 24,
        GlobalPosition = 33,
        HighLatency = 235;
    private const byte Version1 = 0xFE,
        Version2 = 0xFD;
    private const int ChecksumBytes = 2,
        SignatureBytes = 13;

    private readonly ReadOnlySpan<byte> _bytes;

    private MavlinkFrame(ReadOnlySpan<byte> bytes) => _bytes = bytes;

    public int Length => HeaderBytes + _bytes[1] + ChecksumBytes + (IsVersion2 && (_bytes[2] & 1) != 0 ? SignatureBytes : 0);

    public byte Sequence => _bytes[IsVersion2 ? 4 : 2];

    public byte System => _bytes[IsVersion2 ? 5 : 3];

    public int MessageId => IsVersion2 ? _bytes[7] | (_bytes[8] << 8) | (_bytes[9] << 16) : _bytes[5];

    /// <summary>Null for a message whose checksum seed, which is part of its definition, is not known here.</summary>
    public bool? HasRightChecksum =>
        MessageId switch
        {
            Heartbeat => 50,
            GpsRaw => 24,
            GlobalPosition => 104,
            HighLatency => 179,
            _ => (int?)null,
        }
            is int seed
            ? Checksum(_bytes[1..(HeaderBytes + _bytes[1])], seed)
                == BinaryPrimitives.ReadUInt16LittleEndian(_bytes[(HeaderBytes + _bytes[1])..])
            : null;

    public Component Sender => new(System, _bytes[IsVersion2 ? 6 : 4]);

    private bool IsVersion2 => _bytes[0] == Version2;

    private int HeaderBytes => IsVersion2 ? 10 : 6;

    public static bool IsMark(byte first) => first is Version1 or Version2;

    /// <summary>False unless a whole frame, with no unknown incompatibility flag, begins here.</summary>
    public static bool TryRead(ReadOnlySpan<byte> bytes, out MavlinkFrame frame)
    {
        frame = new MavlinkFrame(bytes);
        return bytes.Length > 2 && IsMark(bytes[0]) && !(frame.IsVersion2 && bytes[2] > 1) && frame.Length <= bytes.Length;
    }

    /// <summary>HEARTBEAT's MAV_TYPE and MAV_AUTOPILOT.</summary>
    public (int Type, int Autopilot) ReadHeartbeat()
    {
        ReadOnlySpan<byte> body = Padded(stackalloc byte[6]);
        return (body[4], body[5]);
    }

    /// <summary>The sender's own time, with which each of the three messages of a position begins.</summary>
    public double ReadSenderTimeS()
    {
        ReadOnlySpan<byte> body = Padded(stackalloc byte[8]);
        return MessageId == GpsRaw
            ? BinaryPrimitives.ReadUInt64LittleEndian(body) / 1e6
            : BinaryPrimitives.ReadUInt32LittleEndian(body) / 1e3;
    }

    /// <summary>GLOBAL_POSITION_INT.</summary>
    public PositionReport ReadGlobalPosition()
    {
        ReadOnlySpan<byte> body = Padded(stackalloc byte[28]);
        return new PositionReport(
            System,
            BinaryPrimitives.ReadUInt32LittleEndian(body),
            new GeoPoint(Int32(body, 4) / 1e7, Int32(body, 8) / 1e7),
            Int32(body, 16) / 1e3,
            EastMps: Int16(body, 22) / 100.0,
            NorthMps: Int16(body, 20) / 100.0,
            UpMps: -Int16(body, 24) / 100.0
        );
    }

    /// <summary>GPS_RAW_INT, with the altitude above sea level; null without a 3-D fix.</summary>
    public Fix? ReadGpsRaw(double timeS)
    {
        ReadOnlySpan<byte> body = Padded(stackalloc byte[30]);
        return body[28] < 3 ? null : Fix.At(timeS, Int32(body, 8) / 1e7, Int32(body, 12) / 1e7, Int32(body, 16) / 1e3);
    }

    /// <summary>HIGH_LATENCY2, with the altitude above sea level.</summary>
    public Fix ReadHighLatency(double timeS)
    {
        ReadOnlySpan<byte> body = Padded(stackalloc byte[16]);
        return Fix.At(timeS, Int32(body, 4) / 1e7, Int32(body, 8) / 1e7, Int16(body, 14));
    }

    private static int Int32(ReadOnlySpan<byte> body, int offset) => BinaryPrimitives.ReadInt32LittleEndian(body[offset..]);

    private static int Int16(ReadOnlySpan<byte> body, int offset) => BinaryPrimitives.ReadInt16LittleEndian(body[offset..]);

    /// <summary>CRC-16/MCRF4XX over the header and the payload, and then the seed.</summary>
    private static ushort Checksum(ReadOnlySpan<byte> bytes, int seed)
    {
        int crc = 0xFFFF;
        for (int index = 0; index <= bytes.Length; index++)
        {
            crc ^= index < bytes.Length ? bytes[index] : seed;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ (0x8408 & -(crc & 1));
            }
        }

        return (ushort)crc;
    }

    /// <summary>MAVLink 2 leaves out a payload's trailing zeros.</summary>
    private Span<byte> Padded(Span<byte> zeros)
    {
        _bytes.Slice(HeaderBytes, Math.Min(_bytes[1], zeros.Length)).CopyTo(zeros);
        return zeros;
    }
}
