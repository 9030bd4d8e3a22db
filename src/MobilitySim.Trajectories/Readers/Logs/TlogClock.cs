using MobilitySim.Trajectories.Columns;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>Holds a sender's own clock against the ground station's, to tell where it began to count from a new zero.</summary>
internal sealed class TlogClock
{
    /// <summary>Reports overtake each other by at most this much, and usually follow each other sooner.</summary>
    public const double LongestDelayS = 5;

    // A simulation may run this much faster or slower than the wall clock. A wrong unit is a factor of 1,000.
    private const double FarthestRate = 200;

    // Under this, a rate cannot be told from the link's uneven delays.
    private const double LeastSpeedUp = 1.5;

    // A zero holds once this many reports count from it, out of twice as many in a row.
    private const int FewestOfBoot = 4;

    // A clock that is heard again within this time, or this many reports, has not stopped.
    private const double LongestAbsenceS = 30;
    private const int MostAbsentReports = 2000;

    // A second link lags by no more than this.
    private const double LongestLagS = 60;

    private readonly double[] _arrivalsS;
    private readonly double[] _ownTimesS;
    private readonly double _speedUp;
    private readonly double _toleranceS;

    /// <param name="arrivalsS">Of two or more reports, in the file's order.</param>
    /// <param name="ownTimesS">Of the same, on the sender's clock.</param>
    public TlogClock(double[] arrivalsS, double[] ownTimesS)
    {
        (_arrivalsS, _ownTimesS) = (arrivalsS, ownTimesS);
        double usualSilenceS = UsualStepS(arrivalsS);
        double arrivalSpreadS = SpreadS(arrivalsS);

        // Bursts spoil the first measure, and leaps the second. A true difference of rates shows in both.
        double[] rates = [UsualStepS(ownTimesS) / usualSilenceS, SpreadS(ownTimesS) / arrivalSpreadS];
        Rate = arrivalSpreadS > 0 ? Math.Clamp(1, rates.Min(), rates.Max()) : 1;
        _speedUp = Rate >= LeastSpeedUp ? Rate : 1;
        _toleranceS = _speedUp * (LongestDelayS + usualSilenceS);
    }

    /// <summary>The sender's seconds in one of the ground station's.</summary>
    public double Rate { get; }

    public bool HasImplausibleRate => Rate is > FarthestRate or < 1 / FarthestRate;

    private int Count => _ownTimesS.Length;

    /// <summary>The indices of the reports that count from each zero. A report that is in step with none is in no list.</summary>
    public List<List<int>> Boots()
    {
        int first = Enumerable.Range(0, Count).FirstOrDefault(Holds, defaultValue: Count);
        List<List<int>> boots =
            first < Count
                ?
                [
                    [first],
                ]
                : [];
        (int newest, int quickest) = (first, first);
        int? stray = null;
        for (int next = first + 1; next < Count; next++)
        {
            if (!GoesOn(newest, next))
            {
                if (IsFromSlowLink(next, newest, stray))
                {
                    continue;
                }

                if (!Holds(next) || IsHeardAgain(newest, after: next))
                {
                    stray = next;
                    continue;
                }

                // A link that was held up may skip from its old reports to the present, which is no new zero.
                if (!SharesZero(quickest, next))
                {
                    boots.Add([]);
                    (newest, quickest, stray) = (next, next, null);
                }
            }

            boots[^1].Add(next);
            newest = _ownTimesS[next] >= _ownTimesS[newest] ? next : newest;
            quickest = LeadS(quickest, next) > 0 ? next : quickest;
        }

        return boots;
    }

    private static double UsualStepS(double[] timesS) =>
        Series.Median(timesS.Zip(timesS.Skip(1), (fromS, toS) => Math.Abs(toS - fromS)));

    /// <summary>The length of the middle half.</summary>
    private static double SpreadS(double[] timesS)
    {
        double[] sortedS = [.. timesS.Order()];
        return sortedS[3 * sortedS.Length / 4] - sortedS[sortedS.Length / 4];
    }

    /// <summary>How much the sender's clock gains on the ground station's between two reports.</summary>
    private double LeadS(int from, int to) =>
        _ownTimesS[to] - _ownTimesS[from] - (_speedUp * (_arrivalsS[to] - _arrivalsS[from]));

    private bool SharesZero(int first, int second) => Math.Abs(LeadS(first, second)) <= _toleranceS;

    /// <summary>Whether delays, a silence or a step of the ground station's clock can explain the later report's time.</summary>
    private bool GoesOn(int from, int to)
    {
        double ownStepS = _ownTimesS[to] - _ownTimesS[from];
        if (ownStepS is >= 0 and <= LongestDelayS)
        {
            return true;
        }

        // A later boot may be heard first at a higher count than the last one reached. The silence then holds all of it.
        double leadS = LeadS(from, to);
        bool mayHaveRebooted = leadS < -_toleranceS && _arrivalsS[to] - _arrivalsS[from] >= _ownTimesS[to];
        return ownStepS >= -_toleranceS && leadS <= _toleranceS && !mayHaveRebooted;
    }

    private bool Holds(int report)
    {
        int inStepCount = Enumerable
            .Range(report, Math.Min((2 * FewestOfBoot) - 1, Count - report))
            .Count(later => GoesOn(report, later));
        return inStepCount >= Math.Min(FewestOfBoot, (Count + 1) / 2);
    }

    private bool IsHeardAgain(int report, int after) =>
        Enumerable
            .Range(after, Math.Min(MostAbsentReports, Count - after))
            .TakeWhile(later => later < after + (2 * FewestOfBoot) || _arrivalsS[later] - _arrivalsS[after] <= LongestAbsenceS)
            .Any(later => SharesZero(report, later));

    /// <summary>A link that lagged beside a quick one goes on delivering after that has ended.</summary>
    private bool IsFromSlowLink(int report, int newest, int? stray) =>
        stray is int earlier
        && earlier < newest
        && SharesZero(earlier, report)
        && _ownTimesS[newest] - _ownTimesS[report] is > 0 and <= LongestLagS;
}
