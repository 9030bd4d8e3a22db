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

    public Comparison Compare(CellResult candidate) => Compare(candidate, [.. candidate.Runs.Select(MatchOf)]);

    /// <summary>Against the rival that takes the same share of the ground users' rate; null where that is not known.</summary>
    public Comparison? CompareAtEqualLoss(CellResult candidate) =>
        candidate.GroundRateLoss is null ? null : Compare(candidate, [.. candidate.Runs.Select(LossMatchOf)]);

    /// <summary>Against the rival at one offset within those tried, whatever harm that does.</summary>
    public Comparison CompareAt(CellResult candidate, double offsetDb)
    {
        int below = Math.Clamp(Array.FindLastIndex(rivals, rival => rival.Cell.RivalOffsetDb <= offsetDb), 0, rivals.Length - 2);
        Match Between(RunSummary _, int seedIndex)
        {
            (Match from, Match to) = (At(below, seedIndex, Fit.Matched), At(below + 1, seedIndex, Fit.Matched));
            double share = (offsetDb - from.OffsetDb) / (to.OffsetDb - from.OffsetDb);
            return new Match(double.Lerp(from.Rate, to.Rate, share), offsetDb, Fit.Matched);
        }

        return Compare(candidate, [.. candidate.Runs.Select(Between)]) with
        {
            IsAtGivenPower = true,
        };
    }

    private Comparison Compare(CellResult candidate, Match[] matches)
    {
        Estimate above = Estimate.Of(candidate.Runs.Zip(matches, (run, match) => CellResult.RateOf(run) - match.Rate));
        double rivalRate = Math.Max(1e-12, matches.Average(match => match.Rate));
        (int tooRare, int outOfRange) = (
            matches.Count(match => match.Fit == Fit.TooRare),
            matches.Count(match => match.Fit == Fit.OutOfRange)
        );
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

    private Match MatchOf(RunSummary run, int seedIndex)
    {
        // Harm grows about exponentially with the offset, and the rate about linearly.
        Match match = Matching(run, seedIndex, cost: each => Math.Log(MissesOf(each) + 1), out bool isBetween);
        return isBetween && MissesOf(run) < FewestMisses ? match with { Fit = Fit.TooRare } : match;
    }

    private Match LossMatchOf(RunSummary run, int seedIndex) =>
        Matching(run, seedIndex, cost: each => each.GroundRateLoss ?? 0, out _);

    private Match Matching(RunSummary run, int seedIndex, Func<RunSummary, double> cost, out bool isBetween)
    {
        int below = Array.FindLastIndex(rivals, rival => cost(rival.Runs[seedIndex]) <= cost(run));
        isBetween = below >= 0 && below < rivals.Length - 1;
        if (below < 0)
        {
            return At(0, seedIndex, Fit.OutOfRange);
        }

        RunSummary lower = rivals[below].Runs[seedIndex];
        if (!isBetween)
        {
            bool isLouder = run.MeanTxPowerDbm > lower.MeanTxPowerDbm + SamePowerDb;
            return At(below, seedIndex, isLouder ? Fit.OutOfRange : Fit.Matched);
        }

        double share = (cost(run) - cost(lower)) / (cost(rivals[below + 1].Runs[seedIndex]) - cost(lower));
        (Match from, Match to) = (At(below, seedIndex, Fit.Matched), At(below + 1, seedIndex, Fit.Matched));
        return new Match(double.Lerp(from.Rate, to.Rate, share), double.Lerp(from.OffsetDb, to.OffsetDb, share), Fit.Matched);
    }

    private Match At(int rival, int seedIndex, Fit fit) =>
        new(CellResult.RateOf(rivals[rival].Runs[seedIndex]), rivals[rival].Cell.RivalOffsetDb ?? 0, fit);

    private readonly record struct Match(double Rate, double OffsetDb, Fit Fit);
}
