using System.Buffers.Binary;
using MobilitySim.Input;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>A ground station's log: MAVLink frames, each after a big-endian time in microseconds that survives reboots.</summary>
internal sealed class TlogReader : ITrackReader
{
    private const int StampBytes = 8;

    public bool Recognises(InputFile file, string head, ReadOptions options)
    {
        ReadOnlySpan<byte> bytes = file.Head.Span;
        for (int start = StampBytes; start < bytes.Length; start++)
        {
            // A time stamp begins with a zero byte until the year 4253.
            if (
                bytes[start - StampBytes] == 0
                && MavlinkFrame.TryRead(bytes[start..], out MavlinkFrame frame)
                && (frame.HasRightChecksum == true || (start == StampBytes && IsFollowed(bytes[(start + frame.Length)..])))
            )
            {
                return true;
            }
        }

        return false;
    }

    public TrackFile Decode(InputFile file, ReadOptions options) =>
        file.Read(stream =>
        {
            var (window, senders) = (new ByteWindow(stream), new TlogSenders());
            int badChecksums = 0;
            for (bool inStep = true; window.Peek((2 * StampBytes) + MavlinkFrame.LongestBytes + 1) is { IsEmpty: false } bytes; )
            {
                bool isFrame = MavlinkFrame.TryRead(bytes[Math.Min(StampBytes, bytes.Length)..], out MavlinkFrame frame);
                bool? isRight = isFrame ? frame.HasRightChecksum : false;
                badChecksums += inStep && isFrame && isRight == false ? 1 : 0;
                inStep = isRight ?? (bytes[0] == 0 && IsFollowed(bytes[(StampBytes + frame.Length)..]));
                if (inStep)
                {
                    senders.Add(frame, BinaryPrimitives.ReadUInt64BigEndian(bytes) / 1e6);
                    window.Consume(StampBytes + frame.Length);
                }
                else
                {
                    window.SkipDamagedByte();
                }
            }

            return senders.ToFile(
                file,
                [
                    .. badChecksums == 0 ? [] : new[] { $"skipped {Wording.Count(badChecksums, "frame")} with a bad checksum" },
                    .. window.Warnings,
                ]
            );
        });

    private static bool IsFollowed(ReadOnlySpan<byte> rest) => rest.Length <= StampBytes || MavlinkFrame.IsMark(rest[StampBytes]);
}
