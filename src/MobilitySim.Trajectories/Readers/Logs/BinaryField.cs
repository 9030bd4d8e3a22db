using System.Buffers.Binary;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>A little-endian number inside a record, as the log's own definitions place it.</summary>
internal readonly record struct BinaryField(int Offset, TypeCode Type, double Scale = 1)
{
    public static int SizeOf(TypeCode type) =>
        type switch
        {
            TypeCode.Int16 or TypeCode.UInt16 => 2,
            TypeCode.Int32 or TypeCode.UInt32 or TypeCode.Single => 4,
            TypeCode.Int64 or TypeCode.UInt64 or TypeCode.Double => 8,
            _ => 1,
        };

    /// <summary>NaN if the record is too short to have it.</summary>
    public double Read(ReadOnlySpan<byte> record)
    {
        if (Offset + SizeOf(Type) > record.Length)
        {
            return double.NaN;
        }

        ReadOnlySpan<byte> bytes = record[Offset..];
        return Scale
            * Type switch
            {
                TypeCode.SByte => (sbyte)bytes[0],
                TypeCode.Int16 => BinaryPrimitives.ReadInt16LittleEndian(bytes),
                TypeCode.UInt16 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
                TypeCode.Int32 => BinaryPrimitives.ReadInt32LittleEndian(bytes),
                TypeCode.UInt32 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
                TypeCode.Int64 => BinaryPrimitives.ReadInt64LittleEndian(bytes),
                TypeCode.UInt64 => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
                TypeCode.Single => BinaryPrimitives.ReadSingleLittleEndian(bytes),
                TypeCode.Double => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
                _ => bytes[0],
            };
    }
}
