using System.Buffers.Binary;
using System.Text;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>PX4's ULog: a 16-byte header, then messages of a 16-bit size, a type letter and a body.</summary>
internal sealed class ULogReader : ITrackReader
{
    private const int FileHeaderBytes = 16,
        HeaderBytes = 3;

    public bool Recognises(InputFile file, string head, ReadOptions options) => file.Head.Span.StartsWith("ULog\u0001\u00125"u8);

    public TrackFile Decode(InputFile file, ReadOptions options) =>
        file.Read(stream =>
        {
            var (window, decoder) = (new ByteWindow(stream), new Decoder(file));
            window.Consume(Math.Min(FileHeaderBytes, window.Peek(FileHeaderBytes).Length));
            for (bool inStep = true; window.Peek(ushort.MaxValue + (2 * HeaderBytes)) is { IsEmpty: false } bytes; )
            {
                int end =
                    bytes.Length < HeaderBytes ? int.MaxValue : HeaderBytes + BinaryPrimitives.ReadUInt16LittleEndian(bytes);
                inStep =
                    end <= bytes.Length
                    && decoder.Take(
                        (char)bytes[2],
                        bytes[HeaderBytes..end],
                        inStep,
                        isFollowed: bytes.Length < end + HeaderBytes || char.IsAsciiLetterUpper((char)bytes[end + 2])
                    );
                if (inStep)
                {
                    window.Consume(end);
                }
                else
                {
                    window.SkipDamagedByte();
                }
            }

            return decoder.Positions.ToFile(file, [.. window.Warnings]);
        });

    private sealed class Decoder(InputFile file)
    {
        private readonly ULogFormats _formats = new();
        private readonly (ULogLayout? Layout, ULogPositions.Topic? Topic)[] _subscriptions = new (
            ULogLayout?,
            ULogPositions.Topic?
        )[ushort.MaxValue + 1];

        public ULogPositions Positions { get; } = new();

        /// <summary>Returns whether this is a message. After damage, only one that can be checked counts.</summary>
        public bool Take(char type, ReadOnlySpan<byte> body, bool inStep, bool isFollowed)
        {
            switch (type)
            {
                case 'D' when body.Length >= 2:
                    (ULogLayout? layout, ULogPositions.Topic? topic) = _subscriptions[
                        BinaryPrimitives.ReadUInt16LittleEndian(body)
                    ];
                    bool fits = body.Length - 2 >= layout?.UnpaddedSize && body.Length - 2 <= layout.Size;
                    if (fits && isFollowed && topic is not null)
                    {
                        Positions.Add(topic, body[2..]);
                    }

                    return isFollowed && (fits || (layout is null && inStep));
                case 'F' when isFollowed && body.Contains((byte)':') && !body.ContainsAnyExceptInRange((byte)' ', (byte)'~'):
                    _formats.Define(Encoding.ASCII.GetString(body));
                    return true;
                case 'A'
                    when body.Length is > 3 and < 256
                        && Encoding.ASCII.GetString(body[3..]) is var name
                        && _formats.Layout(name) is ULogLayout subscribed:
                    // Only a topic's first instance, so that two receivers are not mixed.
                    _subscriptions[BinaryPrimitives.ReadUInt16LittleEndian(body[1..])] = (
                        subscribed,
                        Positions.Subscribe(name, subscribed, isFirstInstance: body[0] == 0)
                    );
                    return true;
                case 'B' when inStep && body.Length >= 16 && BinaryPrimitives.ReadUInt64LittleEndian(body[8..]) > 1:
                    throw file.Refuse("the ULog is flagged as using features that this release does not know");
                default:
                    return inStep && isFollowed && char.IsAsciiLetterUpper(type);
            }
        }
    }
}
