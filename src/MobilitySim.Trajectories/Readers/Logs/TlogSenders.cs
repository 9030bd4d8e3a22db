using MobilitySim.Input;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>Gathers a tlog's positions into one track per aircraft, from its autopilot's best message with a fix.</summary>
internal sealed class TlogSenders
{
    private const int MostListedIds = 100;

    // A better source gives way to a worse one if it covers less than this share of that one's time.
    private const double LeastCoveredShare = 0.25;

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
        Source[][] systems =
        [
            .. placed[false]
                .OrderBy(key => (key.Sender.System, _roles.RankOf(key.Sender), Messages.IndexOf(key.Message)))
                .GroupBy(key => key.Sender.System, key => new Source(key.Sender, key.Message, _tracks[key].CoveredS))
                .Select(sources => sources.ToArray()),
        ];
        Source[] chosen = Array.ConvertAll(systems, Choose);
        IEnumerable<string> leftOut = placed[true]
            .Select(key => $"system {key.Sender.System} is an antenna tracker or a ground station, and is left out")
            .Distinct();
        List<string> notes = [.. warnings, .. leftOut, .. chosen.Zip(systems, NotesOn).SelectMany(lines => lines)];
        string source =
            chosen.Length > 0
                ? "message " + string.Join(" and ", chosen.Select(key => Messages[key.Message]).Distinct())
                : DescribeContent();
        Track[] tracks = [.. chosen.Select(key => _tracks[(key.Sender, key.Message)].Timed(notes))];
        return new TrackFile(file.Name, "tlog", source, tracks, [.. notes]);
    }

    private static Fix? Read(MavlinkFrame frame, double timeS) =>
        frame.MessageId switch
        {
            MavlinkFrame.GpsRaw => frame.ReadGpsRaw(timeS),
            MavlinkFrame.HighLatency => frame.ReadHighLatency(timeS),
            _ => frame.ReadGlobalPosition().ToFix(timeS),
        };

    private static Source Choose(Source[] bestFirst)
    {
        double longestS = bestFirst.Max(source => source.CoveredS);
        return bestFirst.First(source => source.CoveredS >= LeastCoveredShare * longestS);
    }

    private IEnumerable<string> NotesOn(Source chosen, Source[] bestFirst)
    {
        string system = $"system {chosen.Sender.System}";
        if (chosen != bestFirst[0])
        {
            yield return $"{system} has only {bestFirst[0].Describe()}, so the {chosen.Describe()} are used";
            yield break;
        }

        if (!_roles.SeemsAutopilot(chosen.Sender))
        {
            yield return $"{system} has no positions from an autopilot, so those of component {chosen.Sender.Id} are used";
        }

        if (bestFirst.Where(other => other.Sender != chosen.Sender).MaxBy(other => other.CoveredS) is Source longest)
        {
            yield return $"{system} has positions from several components; the {chosen.Describe()} are used, and not the {longest.Describe()}";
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

    private sealed record Source(Component Sender, int Message, double CoveredS)
    {
        public string Describe() => $"{CoveredS:N1} s of {Messages[Message]} from component {Sender.Id}";
    }
}
