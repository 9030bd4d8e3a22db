using System.Buffers.Binary;
using MobilitySim.Input;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>A ground station's telemetry log: MAVLink frames, each after a big-endian time in microseconds. That clock survives reboots.</summary>
internal sealed class TlogReader : ITrackReader
{
    private const int StampBytes = 8;

    public bool Recognises(InputFile file, string head)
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
            var (window, senders) = (new ByteWindow(stream), new Senders());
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

    /// <summary>One track per system: from its first component that sends GLOBAL_POSITION_INT with a fix, else GPS_RAW_INT.</summary>
    private sealed class Senders
    {
        private readonly OrderedDictionary<(int System, int Component, int Message), Track> _tracks = [];
        private readonly SortedSet<int> _messageIds = [];

        public void Add(MavlinkFrame frame, double timeS)
        {
            bool isFused = frame.MessageId == MavlinkFrame.GlobalPosition;
            if (!isFused && frame.MessageId != MavlinkFrame.GpsRaw)
            {
                _ = _messageIds.Count < 100 && _messageIds.Add(frame.MessageId);
                return;
            }

            (int, int, int) key = (frame.System, frame.Component, frame.MessageId);
            if (!_tracks.TryGetValue(key, out Track? track))
            {
                _tracks[key] = track = new Track(
                    $"{frame.System}",
                    IsGeographic: true,
                    isFused ? AltitudeReference.Takeoff : AltitudeReference.SeaLevel
                )
                {
                    UnixTimeAtZeroS = 0,
                };
            }

            PositionReport report = isFused ? frame.ReadGlobalPosition() : default;
            if (
                (isFused ? Fix.At(timeS, report.Place.Latitude, report.Place.Longitude, report.HeightM) : frame.ReadGpsRaw(timeS))
                is Fix fix
            )
            {
                track.Add(fix);
            }
            else
            {
                track.RecordsWithoutFix++;
            }
        }

        public TrackFile ToFile(InputFile file, string[] warnings)
        {
            var chosen = _tracks
                .Where(sender => sender.Value.Fixes.Exists(fix => fix.HasPlace))
                .OrderBy(sender => (sender.Key.System, -sender.Key.Message))
                .DistinctBy(sender => sender.Key.System)
                .ToList();
            string source =
                chosen.Count > 0
                    ? "message "
                        + string.Join(
                            " and ",
                            chosen
                                .Select(sender =>
                                    sender.Key.Message == MavlinkFrame.GpsRaw ? "GPS_RAW_INT" : "GLOBAL_POSITION_INT"
                                )
                                .Distinct()
                        )
                    : $"{Wording.Count(_tracks.Values.Sum(track => track.RecordsWithoutFix + track.Fixes.Count), "position message")} with no fix, and the message ids {Wording.List(_messageIds.Select(id => $"{id}"))}";
            return new TrackFile(file.Name, "tlog", source, [.. chosen.Select(sender => sender.Value)], warnings);
        }
    }
}
