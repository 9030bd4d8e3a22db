using MobilitySim.Input;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>Gathers a tlog's positions into one track per aircraft, from the best message that it sends with a fix.</summary>
internal sealed class TlogSenders
{
    private const int MostListedIds = 100;

    // Fewer or rarer bursts are a link that dropped out now and then.
    private const int FewestBursts = 5;
    private const int MostMovesPerBurst = 20;

    // Best first.
    private static readonly OrderedDictionary<int, string> Messages = new()
    {
        [MavlinkFrame.GlobalPosition] = "GLOBAL_POSITION_INT",
        [MavlinkFrame.GpsRaw] = "GPS_RAW_INT",
        [MavlinkFrame.HighLatency] = "HIGH_LATENCY2",
    };

    private readonly OrderedDictionary<(int System, int Component, int Message), Track> _tracks = [];
    private readonly HashSet<(int System, int Component)> _groundEquipment = [];
    private readonly SortedSet<int> _otherMessageIds = [];

    public void Add(MavlinkFrame frame, double timeS)
    {
        if (frame.IsFromGroundEquipment)
        {
            _groundEquipment.Add((frame.System, frame.Component));
        }

        if (!Messages.ContainsKey(frame.MessageId))
        {
            if (_otherMessageIds.Count < MostListedIds)
            {
                _otherMessageIds.Add(frame.MessageId);
            }

            return;
        }

        Track track = TrackOf(frame);
        if (Read(frame, timeS) is Fix fix)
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
        var placed = _tracks
            .Keys.Where(key => _tracks[key].Fixes.Exists(fix => fix.HasPlace))
            .ToLookup(key => _groundEquipment.Contains((key.System, key.Component)));
        var chosen = placed[false]
            .OrderBy(key => (key.System, Messages.IndexOf(key.Message)))
            .DistinctBy(key => key.System)
            .ToList();
        IEnumerable<string> leftOut = placed[true]
            .Select(key => $"system {key.System} is an antenna tracker or a ground station, and is left out")
            .Distinct();
        string source =
            chosen.Count > 0
                ? "message " + string.Join(" and ", chosen.Select(key => Messages[key.Message]).Distinct())
                : DescribeContent();
        Track[] tracks = [.. chosen.Select(key => _tracks[key])];
        IEnumerable<string> bursts = tracks
            .Where(CameInBursts)
            .Select(track =>
                $"the positions of system {track.Name} reached the ground station in bursts, so the UAV stops and leaps; "
                + "a log from the aircraft itself is timed better"
            );
        return new TrackFile(file.Name, "tlog", source, tracks, [.. warnings, .. leftOut, .. bursts]);
    }

    /// <summary>
    /// A burst begins where a move takes under a tenth of the time of the one before. A change of rate does so only once.
    /// </summary>
    private static bool CameInBursts(Track track)
    {
        double[] movesS =
        [
            .. track
                .Fixes.Zip(track.Fixes.Skip(1))
                .Where(leg => leg.First.Geo != leg.Second.Geo)
                .Select(leg => leg.Second.TimeS - leg.First.TimeS),
        ];
        int burstCount = movesS.Zip(movesS.Skip(1)).Count(pair => pair.Second < pair.First / 10);
        return burstCount >= FewestBursts && burstCount * MostMovesPerBurst >= movesS.Length;
    }

    private static Fix? Read(MavlinkFrame frame, double timeS) =>
        frame.MessageId switch
        {
            MavlinkFrame.GpsRaw => frame.ReadGpsRaw(timeS),
            MavlinkFrame.HighLatency => frame.ReadHighLatency(timeS),
            _ => frame.ReadGlobalPosition().ToFix(timeS),
        };

    private Track TrackOf(MavlinkFrame frame)
    {
        (int, int, int) key = (frame.System, frame.Component, frame.MessageId);
        if (!_tracks.TryGetValue(key, out Track? track))
        {
            bool isAboveHome = frame.MessageId == MavlinkFrame.GlobalPosition;
            AltitudeReference reference = isAboveHome ? AltitudeReference.Takeoff : AltitudeReference.SeaLevel;
            track = new Track($"{frame.System}", IsGeographic: true, reference) { UnixTimeAtZeroS = 0 };
            _tracks[key] = track;
        }

        return track;
    }

    private string DescribeContent()
    {
        int count = _tracks.Values.Sum(track => track.RecordsWithoutFix + track.Fixes.Count);
        string ids = Wording.List(_otherMessageIds.Select(id => $"{id}"));
        return $"{Wording.Count(count, "position message")} with no fix of an aircraft, and the message ids {ids}";
    }
}
