using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>
/// One sender's positions in a tlog. A radio link delays them unevenly, so within each boot they are timed by the sender's own
/// clock. The ground station's gives each boot its date.
/// </summary>
/// <param name="track">Empty. Its fixes hold their times of arrival until <see cref="Timed"/>.</param>
internal sealed class TlogTrack(Track track)
{
    // A longer silence covers no more of the log than this.
    private const double LongestCoveredStepS = 30;

    // A second link may bring half of all reports. A clock that fits still fewer is of no use.
    private const double LeastInStepShare = 1.0 / 3;

    // The quickest reports tell the clocks' offset. The very quickest may have a damaged stamp, which no checksum covers.
    private const double QuickestShare = 0.05;

    private const double MostDriftShare = 0.05;

    // Fewer or rarer bursts are a link that dropped out now and then.
    private const int FewestBursts = 5;
    private const int MostMovesPerBurst = 20;

    private readonly List<double> _ownTimesS = [];

    public bool HasPlace => track.Fixes.Exists(fix => fix.HasPlace);

    public int RecordCount => track.RecordsWithoutFix + track.Fixes.Count;

    /// <summary>How much of the log has its positions, by the ground station's clock. Ask before <see cref="Timed"/>.</summary>
    public double CoveredS =>
        track.Fixes.Zip(track.Fixes.Skip(1), (from, to) => Math.Clamp(to.TimeS - from.TimeS, 0, LongestCoveredStepS)).Sum();

    /// <param name="fix">At its time of arrival; null for a record without one.</param>
    /// <param name="ownTimeS">On the sender's clock.</param>
    public void Add(Fix? fix, double ownTimeS)
    {
        if (fix is Fix known)
        {
            track.Add(known);
            _ownTimesS.Add(ownTimeS);
        }
        else
        {
            track.RecordsWithoutFix++;
        }
    }

    /// <summary>Ask once, after the last record.</summary>
    public Track Timed(List<string> warnings)
    {
        bool isRetimed = KeepsOwnTime() && TryToRetime(warnings);
        if (!isRetimed && CameInBursts())
        {
            warnings.Add(
                $"the positions of system {track.Name} have no usable times of their own and reached the ground station in bursts, "
                    + "so the UAV stops and leaps; a log from the aircraft itself is timed better"
            );
        }

        return track;
    }

    /// <summary>Whether the sender's clock changes with nearly every move. Some bridges leave it at zero.</summary>
    private bool KeepsOwnTime()
    {
        int[] moves = [.. Moves()];
        return 3 * moves.Count(end => _ownTimesS[end] != _ownTimesS[end - 1]) > 2 * moves.Length;
    }

    /// <summary>The indices of the fixes that lie elsewhere than the one before.</summary>
    private IEnumerable<int> Moves() =>
        Enumerable
            .Range(1, track.Fixes.Count - 1)
            .Where(end => track.Fixes[end] with { TimeS = 0 } != track.Fixes[end - 1] with { TimeS = 0 });

    /// <summary>False if the sender's clock is of no use, which leaves the times of arrival.</summary>
    private bool TryToRetime(List<string> warnings)
    {
        var clock = new TlogClock([.. track.Fixes.Select(fix => fix.TimeS)], [.. _ownTimesS]);
        List<List<int>> boots = clock.HasImplausibleRate ? [] : clock.Boots();
        int strayCount = track.Fixes.Count - boots.Sum(boot => boot.Count);
        if (strayCount > (1 - LeastInStepShare) * track.Fixes.Count)
        {
            string fault = clock.HasImplausibleRate
                ? $"counts {clock.Rate:G4} s in each of the ground station's, as if in a wrong unit"
                : "keeps no steady count";
            warnings.Add($"the clock of system {track.Name} {fault}, so its positions are timed by their arrival");
            return false;
        }

        int newest = boots[^1].MaxBy(index => _ownTimesS[index]);
        double arrivalSpanS = track.Fixes[newest].TimeS - track.Fixes[boots[0][0]].TimeS;
        List<Fix> timed = [];
        boots.ForEach(boot => AddBoot(boot, timed));
        track.Fixes.Clear();
        track.Fixes.AddRange(timed);
        warnings.AddRange(NotesOnTiming(arrivalSpanS, boots.Count, strayCount));
        return true;
    }

    private IEnumerable<string> NotesOnTiming(double arrivalSpanS, int bootCount, int strayCount)
    {
        if (Math.Abs(track.DurationS - arrivalSpanS) > TlogClock.LongestDelayS + (MostDriftShare * arrivalSpanS))
        {
            yield return $"system {track.Name} is timed by its own clock, which counts {track.DurationS:N1} s where the ground "
                + $"station's counts {arrivalSpanS:N1} s, as when that was set, or a simulation was paused or sped up";
        }

        if (bootCount > 1)
        {
            yield return $"the clock of system {track.Name} restarts or leaps {Wording.Count(bootCount - 1, "time")}; "
                + "the ground station's gives the time in between";
        }

        if (strayCount > 0)
        {
            yield return $"dropped {Wording.Count(strayCount, "position")} of system {track.Name} out of step with its clock: "
                + "late, wrongly stamped, or from another sender with its id";
        }
    }

    private void AddBoot(List<int> boot, List<Fix> timed)
    {
        int[] order = [.. boot.OrderBy(index => _ownTimesS[index])];
        double[] offsetsS = [.. order.Select(index => track.Fixes[index].TimeS - _ownTimesS[index]).Order()];
        double offsetS = offsetsS[(int)(QuickestShare * offsetsS.Length)];
        if (timed is [.., Fix last])
        {
            // Where the clocks run at different rates, two boots could overlap.
            offsetS = Math.Max(offsetS, last.TimeS + Track.ShortestS - _ownTimesS[order[0]]);
        }

        timed.AddRange(order.Select(index => track.Fixes[index] with { TimeS = _ownTimesS[index] + offsetS }));
    }

    /// <summary>
    /// A burst begins where a move takes under a tenth of the time of the one before. A change of rate does so only once.
    /// </summary>
    private bool CameInBursts()
    {
        double[] movesS = [.. Moves().Select(end => track.Fixes[end].TimeS - track.Fixes[end - 1].TimeS)];
        int burstCount = movesS.Zip(movesS.Skip(1)).Count(pair => pair.Second < pair.First / 10);
        return burstCount >= FewestBursts && burstCount * MostMovesPerBurst >= movesS.Length;
    }
}
