using MobilitySim.Input;

namespace MobilitySim.Trajectories.Mavlink;

/// <summary>Notices a link that is set up wrongly: two vehicles under one system id, or frames but no positions.</summary>
internal sealed class TelemetryWatch(Action<string> warn, TimeProvider time)
{
    private const int RememberedReports = 32;
    private const int MostListedIds = 100;

    // A radio link reorders a few reports, which is soon forgiven. Two senders take turns all the time.
    private const double SwitchesOfTwoSenders = 8;
    private const double ForgivenPerReport = 0.1;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Dictionary<int, Sender> _senders = [];
    private readonly SortedSet<int> _messageIds = [];
    private long? _firstFrameAt;
    private bool _awaitsPosition = true;

    public void SeeFrame(int messageId)
    {
        if (!_awaitsPosition)
        {
            return;
        }

        if (_messageIds.Count < MostListedIds)
        {
            _messageIds.Add(messageId);
        }

        _firstFrameAt ??= time.GetTimestamp();
        if (time.GetElapsedTime(_firstFrameAt.Value) >= Patience)
        {
            _awaitsPosition = false;
            string cause = _messageIds.Contains(MavlinkFrame.GlobalPosition)
                ? "no aircraft has a fix yet"
                : $"GLOBAL_POSITION_INT (33) is not among the messages {Wording.List(_messageIds.Select(id => $"{id}"))}. "
                    + "This program sends nothing, so let a ground station request that stream, or set its rate on the autopilot";
            warn($"MAVLink frames have arrived for {Patience.TotalSeconds} s, but no positions: {cause}.");
        }
    }

    public void SeePosition(PositionReport report)
    {
        _awaitsPosition = false;
        Sender sender = _senders.GetValueOrDefault(report.System) ?? new Sender();
        _senders[report.System] = sender;
        if (sender.IsShared || sender.Recent.Contains(report))
        {
            return;
        }

        // One sender's report follows its last. This one follows an earlier report instead.
        bool isSwitch =
            sender.Recent is [.., PositionReport last]
            && !Follows(last, report)
            && sender.Recent.Exists(earlier => Follows(earlier, report));
        sender.Switches = Math.Max(0, sender.Switches + (isSwitch ? 1 : -ForgivenPerReport));
        sender.Recent.Add(report);
        if (sender.Recent.Count > RememberedReports)
        {
            sender.Recent.RemoveAt(0);
        }

        if (sender.IsShared)
        {
            warn(
                $"Two senders seem to share the MAVLink system id {report.System}, so their positions are mixed into one UAV. "
                    + "Give each vehicle an id of its own; ArduPilot's sim_vehicle.py does so with --auto-sysid."
            );
        }
    }

    private static bool Follows(PositionReport before, PositionReport after)
    {
        const double ScatterM = 3;
        const double SpeedMarginMps = 15;
        double elapsedS = ((double)after.BootMs - before.BootMs) / 1000;
        double speedMps = double.Hypot(double.Hypot(after.EastMps, after.NorthMps), after.UpMps);
        double movedM = double.Hypot(before.Place.DistanceM(after.Place), after.HeightM - before.HeightM);
        return elapsedS is >= -0.5 and <= 5 && movedM <= ScatterM + ((speedMps + SpeedMarginMps) * Math.Abs(elapsedS));
    }

    private sealed class Sender
    {
        public List<PositionReport> Recent { get; } = [];

        public double Switches { get; set; }

        public bool IsShared => Switches >= SwitchesOfTwoSenders;
    }
}
