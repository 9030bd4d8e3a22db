using System.Text;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>ArduPilot's binary log: records of A3 95, a type and a body, which FMT records describe.</summary>
internal sealed class DataFlashBinaryReader : ITrackReader
{
    private const byte FormatType = 0x80;
    private const int HeaderBytes = 3,
        FormatBytes = 89;

    private static ReadOnlySpan<byte> Mark => [0xA3, 0x95];

    public bool Recognises(InputFile file, string head, ReadOptions options) =>
        file.Head.Span.StartsWith([.. Mark, FormatType])
        || file.Head.Span.IndexOf([.. Mark, FormatType, FormatType, (byte)FormatBytes, .. "FMT"u8]) >= 0;

    public TrackFile Decode(InputFile file, ReadOptions options) =>
        file.Read(stream =>
        {
            var (window, positions) = (new ByteWindow(stream), new DataFlashPositions());
            var (lengths, wanted) = (new int[256], new Message?[256]);
            lengths[FormatType] = FormatBytes;
            while (window.Peek(byte.MaxValue + Mark.Length) is { IsEmpty: false } bytes)
            {
                // Records have no checksum, so one counts only if the next begins where it ends.
                int length = bytes.Length >= HeaderBytes && bytes.StartsWith(Mark) ? lengths[bytes[2]] : 0;
                if (
                    length < HeaderBytes
                    || length > bytes.Length
                    || (bytes.Length >= length + Mark.Length && !bytes[length..].StartsWith(Mark))
                )
                {
                    window.SkipDamagedByte();
                    continue;
                }

                ReadOnlySpan<byte> body = bytes[HeaderBytes..length];
                if (bytes[2] == FormatType && body[0] != FormatType)
                {
                    string name = Text(body[2..6]);
                    (lengths[body[0]], wanted[body[0]]) = (
                        body[1],
                        positions.Declare(name) ? new Message(name, Text(body[22..]).Split(','), Fields(Text(body[6..22]))) : null
                    );
                }
                else if (wanted[bytes[2]] is Message message)
                {
                    for (int index = 0; index < message.Values.Length; index++)
                    {
                        message.Values[index] = message.Fields[index].Read(body);
                    }

                    positions.Add(message.Name, message.Columns, message.Values);
                }

                window.Consume(length);
            }

            return positions.ToFile(file, "dataflash", [.. window.Warnings]);
        });

    private static string Text(ReadOnlySpan<byte> padded) => Encoding.ASCII.GetString(padded).Split('\0')[0];

    private static BinaryField[] Fields(string letters)
    {
        var fields = new BinaryField[letters.Length];
        for (int index = 0, offset = 0; index < fields.Length; index++)
        {
            TypeCode type = letters[index] switch
            {
                'b' => TypeCode.SByte,
                'h' or 'c' => TypeCode.Int16,
                'H' or 'C' or 'g' => TypeCode.UInt16,
                'i' or 'e' or 'L' => TypeCode.Int32,
                'I' or 'E' or 'n' => TypeCode.UInt32,
                'q' => TypeCode.Int64,
                'Q' => TypeCode.UInt64,
                'f' => TypeCode.Single,
                'd' => TypeCode.Double,
                _ => TypeCode.Byte,
            };
            fields[index] = new BinaryField(
                offset,
                type,
                letters[index] switch
                {
                    'L' => 1e-7,
                    'c' or 'C' or 'e' or 'E' => 0.01,
                    _ => 1,
                }
            );
            offset += letters[index] switch
            {
                'N' => 16,
                'Z' or 'a' => 64,
                _ => BinaryField.SizeOf(type),
            };
        }

        return fields;
    }

    private sealed record Message(string Name, string[] Columns, BinaryField[] Fields)
    {
        public double[] Values { get; } = new double[Fields.Length];
    }
}
