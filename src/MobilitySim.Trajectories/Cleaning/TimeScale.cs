using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Cleaning;

/// <summary>Decides what bare times count. They are seconds unless the flight then could not be one.</summary>
internal sealed class TimeScale
{
    // Fewer positions are waypoints, which may be any time apart.
    private const int FewestSamples = 10;
    private const double CrawlMps = 0.1;
    private const double FastestInferredMps = 100;
    private const double ShortestStepS = 1e-3;

    private readonly TrackFile _file;
    private readonly Fix[] _fixes;
    private readonly double _perSecond;
    private readonly double _durationS;
    private readonly double _stepS;
    private readonly double _pathM;
    private readonly double _reachM;

    // A parked aircraft's positions wander this far, at a speed that says nothing of the unit.
    private readonly double _scatterM;

    // Half of the path is flown slower than this.
    private readonly double _speedMps;

    private TimeScale(TrackFile file, Track track)
    {
        _file = file;
        _scatterM = track.IsGeographic ? 10 : 1;
        _fixes = [.. track.TimedFixes().DistinctBy(fix => fix.TimeS)];
        _perSecond = TimeNumbers.PerSecond(_fixes[_fixes.Length / 2].TimeS);
        _durationS = (_fixes[^1].TimeS - _fixes[0].TimeS) / _perSecond;
        (double M, double S)[] legs =
        [
            .. _fixes.Zip(_fixes.Skip(1), (from, to) => (track.KnownDistanceM(from, to), (to.TimeS - from.TimeS) / _perSecond)),
        ];
        _stepS = legs.Select(leg => leg.S).Order().ElementAtOrDefault(legs.Length / 2);
        _pathM = legs.Sum(leg => leg.M);
        _reachM = _fixes
            .Select(fix => track.KnownDistanceM(_fixes[_fixes.Length / 2], fix))
            .Order()
            .ElementAt(_fixes.Length * 3 / 4);
        double coveredM = 0;
        foreach ((double legM, double legS) in legs.OrderBy(leg => leg.M / leg.S).TakeWhile(_ => coveredM < _pathM / 2))
        {
            coveredM += legM;
            _speedMps = legM / legS;
        }
    }

    public static TrackFile Settle(TrackFile file, ReadOptions options)
    {
        Track? longest = file.Tracks.MaxBy(track => track.Fixes.Count(fix => double.IsFinite(fix.TimeS)));
        if (!file.Unstated.HasFlag(Unstated.TimeUnit) || longest is not { HasTimes: true })
        {
            return file;
        }

        var scale = new TimeScale(file, longest);
        return scale.IfTooSlow() ?? scale.IfTooFast(options.MaxSpeedMps) ?? scale.IfClockDigits() ?? scale.AsSeconds();
    }

    private TrackFile AsSeconds() => Convert((time, _) => time / _perSecond, isRecorded: false);

    private TrackFile? IfTooSlow()
    {
        // Within these years, a day's worth of Unix seconds is no stretch of any faster clock.
        bool isUnixTime = _fixes[0].TimeS / _perSecond is > 1e9 and < 4e9 && _durationS < TimeNumbers.DayS;
        bool crawls = _fixes.Length >= 5 && _durationS > 600 && _stepS >= 2 && _pathM > 1 && _speedMps < CrawlMps;
        bool lastsDays = _stepS > 3600 && _durationS > 3 * TimeNumbers.DayS && _fixes.Length > 2;
        if (isUnixTime || !(crawls || lastsDays))
        {
            return null;
        }

        foreach ((double perSecond, string unit) in new[] { (1e3, "ms"), (1e6, "us"), (1e9, "ns") })
        {
            double speedUp = perSecond / _perSecond;
            bool fits = _speedMps * speedUp is >= 5 * CrawlMps and < FastestInferredMps && _stepS / speedUp >= ShortestStepS;
            if (fits && _fixes.Length >= FewestSamples && _reachM > _scatterM)
            {
                return Convert((time, _) => time / perSecond, isRecorded: true).Warning(Instead(unit));
            }
        }

        throw Refuse("ms, us or ns");
    }

    private TrackFile? IfTooFast(double maxSpeedMps)
    {
        // Scatter at a high rate is fast too, but gets nowhere.
        bool isDays = TimeNumbers.IsDayNumber(_fixes[0].TimeS) && _durationS < 1 && _stepS < ShortestStepS;
        bool races = _speedMps > maxSpeedMps && _reachM / _durationS > maxSpeedMps / 10 && _pathM < 20 * _reachM;
        if (_fixes.Length < 3 || !(isDays || races))
        {
            return null;
        }

        return TimeNumbers.IsDayNumber(_fixes[0].TimeS) && _speedMps / TimeNumbers.DayS < FastestInferredMps && _durationS < 1
            ? Convert((time, _) => TimeNumbers.FromDays(time), isRecorded: true).Warning(Instead("days"))
            : throw Refuse("min, h or days");
    }

    /// <summary>hhmmss gives itself away by leaping 40 at the turn of each minute.</summary>
    private TrackFile? IfClockDigits()
    {
        const double LongestStepS = 15;
        double[] clockS = Array.ConvertAll(_fixes, fix => TimeNumbers.FromHhmmss(fix.TimeS));
        if (_fixes.Length < FewestSamples || _stepS > LongestStepS || clockS.Any(double.IsNaN))
        {
            return null;
        }

        bool IsTurn(int index) => Math.Floor(_fixes[index].TimeS / 100) != Math.Floor(_fixes[index - 1].TimeS / 100);
        double[] turnStepsS =
        [
            .. Enumerable.Range(1, _fixes.Length - 1).Where(IsTurn).Select(index => clockS[index] - clockS[index - 1]),
        ];
        bool runsOn = turnStepsS.Count(stepS => stepS <= 3 * _stepS || stepS > TimeNumbers.DayS - 7200) * 2 > turnStepsS.Length;
        return runsOn
            ? Convert((time, previousS) => TimeNumbers.Unwrap(TimeNumbers.FromHhmmss(time), previousS), isRecorded: true)
                .Warning(Instead("hhmmss"))
            : null;
    }

    private string Instead(string unit) =>
        $"as seconds, the times would give {_pathM:N0} m in {_durationS:#,0.####} s, so they are read as {unit} instead "
        + "(change with --unit time=s)";

    private BadInputException Refuse(string units) =>
        new(
            _file.Name,
            $"the times have no unit, and as seconds they give {_pathM:N0} m in {_durationS:#,0.####} s. "
                + $"Give it with --unit time=UNIT: {units}, or s if that is right"
        );

    private TrackFile Convert(Func<double, double?, double> secondsOf, bool isRecorded)
    {
        List<Track> tracks = [];
        foreach (Track track in _file.Tracks)
        {
            double? previousS = null;
            for (int index = 0; index < track.Fixes.Count; index++)
            {
                Fix fix = track.Fixes[index];
                double timeS = secondsOf(fix.TimeS, previousS);
                if (Math.Abs(timeS) > TimeNumbers.LatestUnixTimeS)
                {
                    throw new CleaningLog(_file, null, []).Refuse(fix, $"{fix.TimeS} is out of range for a time");
                }

                track.Fixes[index] = fix with { TimeS = timeS };
                previousS = double.IsFinite(timeS) ? timeS : previousS;
            }

            tracks.Add(track.WithClock(isRecorded));
        }

        return _file with
        {
            Tracks = tracks,
        };
    }
}
