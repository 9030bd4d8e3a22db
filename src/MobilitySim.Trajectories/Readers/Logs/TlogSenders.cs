using MobilitySim.Input;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>Gathers a tlog's positions into one track per aircraft, from its autopilot's best message with a fix.</summary>
internal sealed class TlogSenders
{
    private const int MostListedIds = 100;

    // Best first.
    private static readonly OrderedDictionary<int, string> Messages = new()
    {
        [MavlinkFrame.GlobalPosition] = "GLOBAL_POSITION_INT",
        [MavlinkFrame.GpsRaw] = "GPS_RAW_INT",
        [MavlinkFrame.HighLatency] = "HIGH_LATENCY2",
    };

    private readonly OrderedDictionary<(Component Sender, int Message), TlogTrack> _tracks = [];
    private readonly ComponentRoles _roles = new();
    private readonly SortedSet<int> _otherMessageIds = [];

    public void Add(MavlinkFrame frame, double timeS)
    {
        _roles.See(frame);
        if (!Messages.ContainsKey(frame.MessageId))
        {
            if (_otherMessageIds.Count < MostListedIds)
            {
                _otherMessageIds.Add(frame.MessageId);
            }

            return;
        }

        TrackOf(frame).Add(Read(frame, timeS), frame.ReadSenderTimeS());
    }

    public TrackFile ToFile(InputFile file, string[] warnings)
    {
        var placed = _tracks
            .Keys.Where(key => _tracks[key].HasPlace)
            .ToLookup(key => _roles[key.Sender] == ComponentRole.GroundEquipment);
        var chosen = placed[false]
            .OrderBy(key => (key.Sender.System, _roles.RankOf(key.Sender), Messages.IndexOf(key.Message)))
            .DistinctBy(key => key.Sender.System)
            .ToList();
        IEnumerable<string> leftOut = placed[true]
            .Select(key => $"system {key.Sender.System} is an antenna tracker or a ground station, and is left out")
            .Distinct();
        Component[] senders = [.. placed[false].Select(key => key.Sender).Distinct()];
        List<string> notes = [.. warnings, .. leftOut, .. chosen.SelectMany(key => NotesOn(key.Sender, senders))];
        string source =
            chosen.Count > 0
                ? "message " + string.Join(" and ", chosen.Select(key => Messages[key.Message]).Distinct())
                : DescribeContent();
        Track[] tracks = [.. chosen.Select(key => _tracks[key].Timed(notes))];
        return new TrackFile(file.Name, "tlog", source, tracks, [.. notes]);
    }

    private static Fix? Read(MavlinkFrame frame, double timeS) =>
        frame.MessageId switch
        {
            MavlinkFrame.GpsRaw => frame.ReadGpsRaw(timeS),
            MavlinkFrame.HighLatency => frame.ReadHighLatency(timeS),
            _ => frame.ReadGlobalPosition().ToFix(timeS),
        };

    private IEnumerable<string> NotesOn(Component chosen, Component[] senders)
    {
        if (!_roles.SeemsAutopilot(chosen))
        {
            yield return $"system {chosen.System} has no positions from an autopilot, so those of component {chosen.Id} are used";
        }

        if (senders.Any(other => other.System == chosen.System && other != chosen))
        {
            yield return $"system {chosen.System} has positions from several components; only component {chosen.Id}'s are used";
        }
    }

    private TlogTrack TrackOf(MavlinkFrame frame)
    {
        (Component, int) key = (frame.Sender, frame.MessageId);
        if (!_tracks.TryGetValue(key, out TlogTrack? track))
        {
            bool isAboveHome = frame.MessageId == MavlinkFrame.GlobalPosition;
            AltitudeReference reference = isAboveHome ? AltitudeReference.Takeoff : AltitudeReference.SeaLevel;
            track = new TlogTrack(new Track($"{frame.System}", IsGeographic: true, reference) { UnixTimeAtZeroS = 0 });
            _tracks[key] = track;
        }

        return track;
    }

    private string DescribeContent()
    {
        int count = _tracks.Values.Sum(track => track.RecordCount);
        string ids = Wording.List(_otherMessageIds.Select(id => $"{id}"));
        return $"{Wording.Count(count, "position message")} with no fix of an aircraft, and the message ids {ids}";
    }
}
