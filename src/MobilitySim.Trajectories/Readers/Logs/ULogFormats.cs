namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>A topic's plain fields by name, and its size with and without the end padding, which a log may leave out.</summary>
internal sealed record ULogLayout(Dictionary<string, BinaryField> Fields, int Size, int UnpaddedSize)
{
    /// <summary>The nested field in which <c>vehicle_gnss</c> carries the chosen receiver's report.</summary>
    public (int Offset, ULogLayout Layout)? Receiver { get; init; }

    public BinaryField? Find(string name)
    {
        if (Fields.TryGetValue(name, out BinaryField field))
        {
            return field;
        }

        return Receiver is (int offset, ULogLayout nested) && nested.Fields.TryGetValue(name, out field)
            ? field with
            {
                Offset = offset + field.Offset,
            }
            : null;
    }

    /// <summary>NaN if the topic has no such field.</summary>
    public double Read(ReadOnlySpan<byte> record, string name) => Find(name)?.Read(record) ?? double.NaN;
}

/// <summary>A ULog's message definitions, each "name:type field;type[n] field;…". A type may be another definition.</summary>
internal sealed class ULogFormats
{
    private const int DeepestNesting = 16,
        MostDefinitions = 10_000;

    private static readonly Dictionary<string, TypeCode> Basic = new()
    {
        ["int8_t"] = TypeCode.SByte,
        ["uint8_t"] = TypeCode.Byte,
        ["bool"] = TypeCode.Byte,
        ["char"] = TypeCode.Byte,
        ["int16_t"] = TypeCode.Int16,
        ["uint16_t"] = TypeCode.UInt16,
        ["int32_t"] = TypeCode.Int32,
        ["uint32_t"] = TypeCode.UInt32,
        ["int64_t"] = TypeCode.Int64,
        ["uint64_t"] = TypeCode.UInt64,
        ["float"] = TypeCode.Single,
        ["double"] = TypeCode.Double,
    };

    private readonly Dictionary<string, string> _definitions = [];
    private readonly Dictionary<string, ULogLayout?> _layouts = [];

    public void Define(string text)
    {
        if (text.Split(':', 2) is [string name, string fields] && _definitions.Count < MostDefinitions)
        {
            _definitions[name] = fields;
        }
    }

    /// <summary>Null if the definition is missing, damaged, circular or too deep.</summary>
    public ULogLayout? Layout(string name, int depth = 0)
    {
        if (
            !_layouts.TryGetValue(name, out ULogLayout? layout)
            && depth <= DeepestNesting
            && _definitions.TryGetValue(name, out string? fields)
        )
        {
            _layouts[name] = null;
            layout = _layouts[name] = Lay(fields, depth);
        }

        return layout;
    }

    private ULogLayout? Lay(string definition, int depth)
    {
        Dictionary<string, BinaryField> fields = [];
        (int, ULogLayout)? receiver = null;
        long size = 0,
            unpadded = 0;
        foreach (string field in definition.Split(';', StringSplitOptions.RemoveEmptyEntries))
        {
            ushort count = 1;
            if (
                field.Split(' ') is not [string type, string name]
                || (type.Split('[', ']') is var parts && parts.Length > 1 && !ushort.TryParse(parts[1], out count))
            )
            {
                return null;
            }

            string element = type.Split('[')[0];
            bool isBasic = Basic.TryGetValue(element, out TypeCode code);
            if (isBasic)
            {
                fields[name] = new BinaryField((int)size, code);
            }
            else if (name == "receiver" && Layout(element, depth + 1) is ULogLayout nested)
            {
                receiver = ((int)size, nested);
            }

            size += (long)count * (isBasic ? BinaryField.SizeOf(code) : Layout(element, depth + 1)?.Size ?? int.MaxValue);
            unpadded = name.StartsWith("_padding", StringComparison.Ordinal) ? unpadded : size;
            if (size > ushort.MaxValue)
            {
                return null;
            }
        }

        return new ULogLayout(fields, (int)size, (int)unpadded) { Receiver = receiver };
    }
}
