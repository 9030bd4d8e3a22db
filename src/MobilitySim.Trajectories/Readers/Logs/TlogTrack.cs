using System.Runtime.InteropServices;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>
/// One sender's positions in a tlog. A radio link delays them unevenly, so within each boot they are timed by the sender's own
/// clock. The ground station's gives each boot its date.
/// </summary>
/// <param name="track">Empty. Its fixes hold their times of arrival until <see cref="Timed"/>.</param>
internal sealed class TlogTrack(Track track)
{
    // A report comes at most this late, and one boot's reports usually follow each other sooner.
    private const double LongestDelayS = 5;

    // A clock that leaps this far ahead of the ground station's has begun to count from another zero.
    private const double LongestLeapS = 3600;

    // The quickest reports tell the clocks' offset. The very quickest may have a damaged stamp, which no checksum covers.
    private const double QuickestShare = 0.05;

    private const double MostDriftShare = 0.05;

    // Fewer or rarer bursts are a link that dropped out now and then.
    private const int FewestBursts = 5;
    private const int MostMovesPerBurst = 20;

    private readonly List<double> _ownTimesS = [];

    public bool HasPlace => track.Fixes.Exists(fix => fix.HasPlace);

    public int RecordCount => track.RecordsWithoutFix + track.Fixes.Count;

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
        if (KeepsOwnTime())
        {
            RetimeBoots(warnings);
        }
        else if (CameInBursts())
        {
            warnings.Add(
                $"the positions of system {track.Name} have no times of their own and reached the ground station in bursts, "
                    + "so the UAV stops and leaps; a log from the aircraft itself is timed better"
            );
        }

        return track;
    }

    /// <summary>Whether the sender's clock advances with nearly every move. Some bridges leave it at zero.</summary>
    private bool KeepsOwnTime()
    {
        int[] moves = [.. Moves()];
        return 3 * moves.Count(end => _ownTimesS[end] > _ownTimesS[end - 1]) > 2 * moves.Length;
    }

    /// <summary>The indices of the fixes that lie elsewhere than the one before.</summary>
    private IEnumerable<int> Moves() =>
        Enumerable
            .Range(1, track.Fixes.Count - 1)
            .Where(end => track.Fixes[end] with { TimeS = 0 } != track.Fixes[end - 1] with { TimeS = 0 });

    private void RetimeBoots(List<string> warnings)
    {
        int count = track.Fixes.Count;
        int[] starts = [0, .. Enumerable.Range(1, count - 1).Where(BeginsBoot)];
        double arrivalSpanS = track.DurationS;
        foreach ((int start, int end) in starts.Zip([.. starts[1..], count]))
        {
            Retime(start, end);
        }

        if (Math.Abs(track.DurationS - arrivalSpanS) > LongestDelayS + (MostDriftShare * arrivalSpanS))
        {
            warnings.Add(
                $"system {track.Name} is timed by its own clock, which counts {track.DurationS:N1} s where the ground station's "
                    + $"counts {arrivalSpanS:N1} s, as in a simulation that was paused or sped up"
            );
        }

        if (starts.Length > 1)
        {
            warnings.Add(
                $"the clock of system {track.Name} restarts {Wording.Count(starts.Length - 1, "time")}; "
                    + "the ground station's gives the time in between"
            );
        }
    }

    private bool BeginsBoot(int index)
    {
        double ownStepS = _ownTimesS[index] - _ownTimesS[index - 1];
        double silenceS = track.Fixes[index].TimeS - track.Fixes[index - 1].TimeS;
        if (ownStepS < -LongestDelayS || ownStepS > Math.Max(0, silenceS) + LongestLeapS)
        {
            return true;
        }

        // A later boot may be heard first at a higher count than the last one reached. The silence then holds all of it.
        bool goesOn = ownStepS is >= 0 and <= LongestDelayS;
        return !goesOn && silenceS >= _ownTimesS[index] && silenceS - ownStepS > LongestDelayS;
    }

    private void Retime(int start, int end)
    {
        List<Fix> fixes = track.Fixes;
        int[] order = [.. Enumerable.Range(start, end - start).OrderBy(index => _ownTimesS[index])];
        double[] offsetsS = [.. order.Select(index => fixes[index].TimeS - _ownTimesS[index]).Order()];
        double offsetS = offsetsS[(int)(QuickestShare * offsetsS.Length)];
        if (start > 0)
        {
            // Where the clocks run at different rates, two boots could overlap.
            offsetS = Math.Max(offsetS, fixes[start - 1].TimeS + Track.ShortestS - _ownTimesS[order[0]]);
        }

        Fix[] timed = Array.ConvertAll(order, index => fixes[index] with { TimeS = _ownTimesS[index] + offsetS });
        timed.CopyTo(CollectionsMarshal.AsSpan(fixes)[start..]);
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
