using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>Gathers an ArduPilot log's POS and GPS messages, binary or text, and prefers POS.</summary>
internal sealed class DataFlashPositions
{
    // GPS time began on 6 January 1980, and has run 18 s ahead of UTC since 2017.
    private const double GpsEpochUnixS = 315_964_800 - 18,
        WeekS = 604_800;

    private readonly Dictionary<string, Track> _tracks = [];
    private readonly SortedSet<string> _names = [];
    private readonly List<(int Index, double HeightM)> _heightsAboveHome = [];
    private double? _unixTimeAtBootS;

    /// <summary>Notes a message type, and says whether its records are wanted.</summary>
    public bool Declare(string name)
    {
        if (_names.Count < 256)
        {
            _names.Add(name);
        }

        return name is "POS" or "GPS";
    }

    /// <param name="name">POS or GPS.</param>
    /// <param name="columns">The message's column names.</param>
    /// <param name="values">Scaled to degrees and metres.</param>
    /// <param name="line">In a text log.</param>
    public void Add(string name, string[] columns, double[] values, int line = 0)
    {
        double? First(params ReadOnlySpan<string> wanted)
        {
            foreach (string column in wanted)
            {
                if (Array.IndexOf(columns, column) is int index and >= 0 && index < values.Length)
                {
                    return values[index];
                }
            }

            return null;
        }

        if (First("I") > 0)
        {
            return;
        }

        Track track = _tracks[name] = _tracks.GetValueOrDefault(name)
            ?? new Track(null, IsGeographic: true, AltitudeReference.SeaLevel);
        if (First("Status") < 3)
        {
            track.RecordsWithoutFix++;
            return;
        }

        double timeS = (First("TimeUS") / 1e6) ?? (First("T", "Time", "TimeMS") / 1e3) ?? double.NaN,
            altitudeM = First("Alt") ?? double.NaN;
        Fix fix = Fix.At(timeS, First("Lat") ?? double.NaN, First("Lng") ?? double.NaN, altitudeM) with { Line = line };
        track.Add(fix);
        if (name == "POS" && fix.HasPlace && First("RelHomeAlt") is double heightM && double.IsFinite(altitudeM - heightM))
        {
            _heightsAboveHome.Add((track.Fixes.Count - 1, heightM));
        }

        if (
            track.GroundElevationM is null
            && fix.HasPlace
            && altitudeM - First("RelHomeAlt", "RelAlt") is double homeM and > -500 and < 9000
        )
        {
            _tracks[name] = track with { GroundElevationM = homeM };
        }

        _unixTimeAtBootS ??= First("GWk", "Week") is double week and > 0
            ? GpsEpochUnixS + (week * WeekS) + (First("GMS", "TimeMS") / 1e3) - timeS
            : null;
    }

    public TrackFile ToFile(InputFile file, string format, string[] warnings)
    {
        string? name = _tracks
            .Keys.OrderBy(key => key == "GPS")
            .FirstOrDefault(key => _tracks[key].Fixes.Exists(fix => fix.HasPlace));
        if (name is null)
        {
            int unfixed = _tracks.Values.Sum(track => track.RecordsWithoutFix + track.Fixes.Count);
            string held =
                $"{Wording.Count(unfixed, "position record")} with no fix, and the message types {Wording.List(_names)}";
            return new TrackFile(file.Name, format, held, [], warnings);
        }

        Track best = _heightsAboveHome.Count > 0 ? OverHomeOfFlight(_tracks[name]) : _tracks[name];
        return new TrackFile(file.Name, format, $"message {name}", [best with { UnixTimeAtZeroS = _unixTimeAtBootS }], warnings);
    }

    /// <summary>The ground is the home at the highest point. Records with another home, or none, go by RelHomeAlt.</summary>
    private Track OverHomeOfFlight(Track track)
    {
        double HomeM((int Index, double HeightM) record) => track.Fixes[record.Index].AltitudeM - record.HeightM;
        double flownHomeM = HomeM(_heightsAboveHome.MaxBy(record => record.HeightM));
        bool IsFlownHome(double homeM) => Math.Abs(homeM - flownHomeM) <= Track.AltitudeDriftM;
        double groundM = _heightsAboveHome.Select(HomeM).First(IsFlownHome);
        foreach ((int index, double heightM) in _heightsAboveHome.Where(record => !IsFlownHome(HomeM(record))))
        {
            track.Fixes[index] = track.Fixes[index] with { AltitudeM = groundM + heightM };
        }

        return track with
        {
            GroundElevationM = groundM,
        };
    }
}
