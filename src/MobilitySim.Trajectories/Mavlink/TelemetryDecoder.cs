namespace MobilitySim.Trajectories.Mavlink;

internal enum PacketFault
{
    Lost,
    Late,
    Repeated,
    Damaged,

    /// <summary>Sound, but there was no room for it, or its position is out of reach.</summary>
    Ignored,

    /// <summary>It queued up while the program stood still, so its time is not known.</summary>
    Stale,
}

/// <summary>Turns datagrams into each vehicle's positions in order, and counts what went wrong on the way.</summary>
internal sealed class TelemetryDecoder(
    Action<PositionReport> accept,
    Action<PacketFault, int> count,
    Action<string> warn,
    TimeProvider time
)
{
    // A clock that falls back further than this was restarted.
    private const uint LongestDelayMs = 5000;

    private readonly Dictionary<Component, (byte Sequence, int Missing)> _senders = [];
    private readonly Dictionary<Component, PositionReport?> _latest = [];
    private readonly PositionSenders _positionSenders = new(time, warn);
    private readonly TelemetryWatch _watch = new(warn, time);

    public void Feed(ReadOnlySpan<byte> datagram)
    {
        for (bool inStep = true; !datagram.IsEmpty; )
        {
            // A message whose checksum cannot be checked here is believed only where a frame is due and another follows.
            bool wasInStep = inStep;
            inStep =
                MavlinkFrame.TryRead(datagram, out MavlinkFrame frame)
                && (
                    frame.HasRightChecksum
                    ?? (wasInStep && (frame.Length == datagram.Length || MavlinkFrame.IsMark(datagram[frame.Length])))
                );
            if (inStep)
            {
                Take(frame);
            }
            else if (wasInStep)
            {
                count(PacketFault.Damaged, 1);
            }

            datagram = datagram[(inStep ? frame.Length : 1)..];
        }
    }

    private void Take(MavlinkFrame frame)
    {
        PacketFault? fault = Sequence(frame);
        _positionSenders.See(frame);
        if (frame.MessageId == MavlinkFrame.GlobalPosition && _positionSenders.Admits(frame.Sender))
        {
            // The vehicle's own clock orders positions, since a relay may renumber frames.
            PositionReport report = frame.ReadGlobalPosition();
            PositionReport? latest = _latest.GetValueOrDefault(frame.Sender);
            fault =
                report == latest ? PacketFault.Repeated
                : report.BootMs < latest?.BootMs && latest.Value.BootMs - report.BootMs <= LongestDelayMs ? PacketFault.Late
                : null;
            bool hasPlace = report.ToFix(timeS: 0).HasPlace;
            if (hasPlace)
            {
                _watch.SeePosition(report);
            }

            if (fault is null && hasPlace)
            {
                _latest[frame.Sender] = report;
                accept(report);
            }
        }

        _watch.SeeFrame(frame.MessageId);
        if (fault is PacketFault kind)
        {
            count(kind, 1);
        }
    }

    /// <summary>Sequence numbers wrap at 256, so a step of less than half of that is forward.</summary>
    private PacketFault? Sequence(MavlinkFrame frame)
    {
        Component key = frame.Sender;
        (byte last, int missing) = _senders.GetValueOrDefault(key, ((byte)(frame.Sequence - 1), 0));
        int step = (byte)(frame.Sequence - last);
        if (step is > 0 and < 128)
        {
            _senders[key] = (frame.Sequence, Math.Min(missing + step - 1, 128));
            count(PacketFault.Lost, step - 1);
            return null;
        }

        // A late frame is no longer lost. One far behind means that the sender began again.
        bool fillsGap = step >= 256 - 32 && missing > 0;
        _senders[key] = step is >= 128 and < 256 - 32 ? (frame.Sequence, 0) : (last, missing - (fillsGap ? 1 : 0));
        count(PacketFault.Lost, fillsGap ? -1 : 0);
        return fillsGap ? PacketFault.Late
            : step is 0 or >= 256 - 32 ? PacketFault.Repeated
            : null;
    }
}
