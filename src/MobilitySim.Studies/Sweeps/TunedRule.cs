using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Statistics;

namespace MobilitySim.Studies.Sweeps;

/// <summary>
/// A fair baseline. Much of what an optimiser seems to gain is only more power, so a simple rule is given the one setting
/// that costs ground users as much. It is found seed by seed, between runs at a few settings on the same channels.
/// </summary>
/// <param name="rivals">Those runs, by rising offset.</param>
internal sealed class TunedRule(CellResult[] rivals)
{
    private const int FewestMisses = 3;

    // A rival at its highest power is fair as long as the setting transmits no more than this above it.
    private const double SamePowerDb = 1;

    private enum Fit
    {
        Matched,
        TooRare,
        OutOfRange,
    }

    public IReadOnlyList<CellResult> Rivals => rivals;

    public double OffsetOf(int rival) => rivals[rival].Cell.RivalOffsetDb ?? 0;

    public Comparison Compare(CellResult candidate) =>
        Compare(candidate, [.. candidate.Runs.Select(MatchOf)]) with
        {
            IsAtEqualPower = Array.TrueForAll(candidate.Runs, HasNoGroundUsers),
        };

    /// <summary>Against the rival that takes the same share of the ground users' rate; null where that is not known.</summary>
    public Comparison? CompareAtEqualLoss(CellResult candidate) =>
        candidate.GroundRateLoss is null ? null : Compare(candidate, [.. candidate.Runs.Select(LossMatchOf)]);

    /// <summary>Against the rival at one offset within those tried, whatever harm that does.</summary>
    public Comparison CompareAt(CellResult candidate, double offsetDb)
    {
        int below = Math.Clamp(Array.FindLastIndex(rivals, rival => rival.Cell.RivalOffsetDb <= offsetDb), 0, rivals.Length - 2);
        double share = (offsetDb - OffsetOf(below)) / (OffsetOf(below + 1) - OffsetOf(below));
        Match[] matches = [.. candidate.Runs.Select((_, seedIndex) => Between(below, share, seedIndex))];
        return Compare(candidate, matches) with { IsAtGivenPower = true };
    }

    private Comparison Compare(CellResult candidate, Match[] matches)
    {
        Estimate above = Estimate.Of(candidate.Runs.Zip(matches, (run, match) => CellResult.RateOf(run) - match.Rate));
        double rivalRate = Math.Max(1e-12, matches.Average(match => match.Rate));
        int tooRare = matches.Count(match => match.Fit == Fit.TooRare);
        int outOfRange = matches.Count(match => match.Fit == Fit.OutOfRange);
        Standing standing = 2 * (tooRare + outOfRange) > matches.Length ? Standing.Unmatched : Judge(above, rivalRate);
        return new Comparison(
            standing,
            above.Mean / rivalRate,
            above.Low / rivalRate,
            above.High / rivalRate,
            matches.Average(match => match.OffsetDb),
            tooRare,
            outOfRange
        )
        {
            Rule = rivals[0].Cell.RivalRule,
        };
    }

    /// <summary>What the interval of a paired difference warrants.</summary>
    private static Standing Judge(Estimate difference, double rivalRate) =>
        difference switch
        {
            _ when Math.Abs(difference.Mean) < Comparison.LeastThatMatters * rivalRate => Standing.NoDifferenceShown,
            { Low: > 0 } => Standing.Better,
            { High: < 0 } => Standing.Worse,
            _ => Standing.NoDifferenceShown,
        };

    /// <summary>The user-ticks that missed only because of the UAVs.</summary>
    private static double MissesOf(RunSummary run) => Math.Max(0, Math.Round(run.GroundHarm * run.GroundUserTicks ?? 0));

    /// <summary>How far a value lies from one end to the other, within 0 to 1.</summary>
    private static double ShareOf(double value, double from, double to) =>
        from == to ? 0 : Math.Clamp((value - from) / (to - from), 0, 1);

    private static bool HasNoGroundUsers(RunSummary run) => run.GroundHarm is null;

    private static double PowerOf(RunSummary run) => run.MeanTxPowerDbm ?? 0;

    private static double LossOf(RunSummary run) => run.GroundRateLoss ?? 0;

    private Match MatchOf(RunSummary run, int seedIndex)
    {
        // Harm grows about exponentially with the offset, and the rate about linearly.
        bool isRare = !HasNoGroundUsers(run) && MissesOf(run) < FewestMisses;
        Match? match = Matching(run, seedIndex, cost: each => Math.Log(MissesOf(each) + 1), isRough: isRare);
        return match is null ? AtEdge(run, seedIndex, MissesOf) : match with { Fit = isRare ? Fit.TooRare : Fit.Matched };
    }

    private Match LossMatchOf(RunSummary run, int seedIndex) =>
        Matching(run, seedIndex, LossOf, isRough: false) ?? AtEdge(run, seedIndex, LossOf);

    /// <summary>
    /// Null if no offset has the run's cost. A count of misses can stay level or fall as the offset rises, so several may have.
    /// Of those, it takes the one whose power is nearest to the run's, which favours neither side. A rough cost only says between
    /// which two rivals the match lies.
    /// </summary>
    private Match? Matching(RunSummary run, int seedIndex, Func<RunSummary, double> cost, bool isRough) =>
        (
            from below in Enumerable.Range(0, rivals.Length - 1)
            let lower = rivals[below].Runs[seedIndex]
            let upper = rivals[below + 1].Runs[seedIndex]
            where (cost(run) - cost(lower)) * (cost(run) - cost(upper)) <= 0
            let measure = isRough || cost(lower) == cost(upper) ? PowerOf : cost
            select Between(below, ShareOf(measure(run), measure(lower), measure(upper)), seedIndex)
        ).MinBy(match => Math.Abs(match.PowerDbm - PowerOf(run)));

    /// <summary>For a run that costs less than every rival, or more.</summary>
    private Match AtEdge(RunSummary run, int seedIndex, Func<RunSummary, double> cost)
    {
        bool costsMore = cost(run) > cost(rivals[0].Runs[seedIndex]);
        Match edge = costsMore ? Between(rivals.Length - 2, share: 1, seedIndex) : Between(0, share: 0, seedIndex);
        return costsMore && PowerOf(run) <= edge.PowerDbm + SamePowerDb ? edge : edge with { Fit = Fit.OutOfRange };
    }

    private Match Between(int below, double share, int seedIndex)
    {
        (RunSummary lower, RunSummary upper) = (rivals[below].Runs[seedIndex], rivals[below + 1].Runs[seedIndex]);
        return new Match(
            double.Lerp(CellResult.RateOf(lower), CellResult.RateOf(upper), share),
            double.Lerp(OffsetOf(below), OffsetOf(below + 1), share),
            double.Lerp(PowerOf(lower), PowerOf(upper), share)
        );
    }

    private sealed record Match(double Rate, double OffsetDb, double PowerDbm, Fit Fit = Fit.Matched);
}
