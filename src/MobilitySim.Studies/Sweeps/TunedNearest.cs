using MobilitySim.Optimization;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Statistics;

namespace MobilitySim.Studies.Sweeps;

internal enum Standing
{
    Better,
    Worse,
    NoDifferenceShown,

    /// <summary>In most seeds, no power of <c>nearest</c> could be shown to do the same harm.</summary>
    Unmatched,
}

/// <summary>A setting against <c>nearest</c> at the power that harms ground users as much.</summary>
/// <param name="Standing">What the interval warrants.</param>
/// <param name="Gain">The share by which the mean least rate is higher.</param>
/// <param name="Low">The lower end of its 95 % interval; null for a single seed.</param>
/// <param name="High">The upper end.</param>
/// <param name="OffsetDb">How far the rival's power is raised, on average.</param>
/// <param name="TooRare">The seeds whose harm was too rare to match.</param>
/// <param name="OutOfRange">The seeds whose harm lay outside that of the offsets tried.</param>
internal sealed record Comparison(
    Standing Standing,
    double Gain,
    double? Low,
    double? High,
    double OffsetDb,
    int TooRare,
    int OutOfRange
)
{
    /// <summary>Whether the rival instead has one given power in every seed.</summary>
    public bool IsAtGivenPower { get; init; }
}

/// <summary>
/// The fair baseline. Much of what an optimiser seems to gain is only more power, so <c>nearest</c> is given the one power
/// offset that does the same harm. It is found seed by seed, between runs at a few offsets on the same channels.
/// </summary>
/// <param name="rivals">Those runs, by rising offset.</param>
internal sealed class TunedNearest(CellResult[] rivals)
{
    /// <summary>Close together where optimisers usually land, and up to the usual cap on a UAV's boost.</summary>
    public static readonly double[] OffsetsDb = [-12, -6, -3, 0, 3, 6, 10, 15, 20];

    /// <summary>
    /// The rival looks for the strongest station at the longer of these, and never more often than at the shorter.
    /// </summary>
    public const double ShortestPeriodS = 0.1,
        LongestPeriodS = 0.5;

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

    /// <summary>The rival's runs: a simple rule at each offset, with the latency and the interruption of the scenario.</summary>
    public static IEnumerable<(Scenario Scenario, SweepCell Cell)> Cells(
        Scenario scenario,
        Period period,
        string[] axisValues,
        SolverKind rule = SolverKind.Nearest
    )
    {
        foreach (double offsetDb in OffsetsDb)
        {
            ScenarioSettings settings = scenario.Settings.AsNearest(period, scenario.Settings.Optimizer.Latency, offsetDb);
            settings.Optimizer.Solver = rule;
            yield return (
                Scenario.Resolve(settings, scenario.Flights),
                SweepCell.Of(settings, axisValues) with
                {
                    RivalOffsetDb = offsetDb,
                }
            );
        }
    }

    public Comparison Compare(CellResult candidate) => Compare(candidate, [.. candidate.Runs.Select(MatchOf)]);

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

    private static Comparison Compare(CellResult candidate, Match[] matches)
    {
        Estimate above = Estimate.Of(candidate.Runs.Zip(matches, (run, match) => CellResult.RateOf(run) - match.Rate));
        double rivalRate = Math.Max(1e-12, matches.Average(match => match.Rate));
        (int tooRare, int outOfRange) = (
            matches.Count(match => match.Fit == Fit.TooRare),
            matches.Count(match => match.Fit == Fit.OutOfRange)
        );
        Standing standing = 2 * (tooRare + outOfRange) > matches.Length ? Standing.Unmatched : Judge(above);
        return new Comparison(
            standing,
            above.Mean / rivalRate,
            above.Low / rivalRate,
            above.High / rivalRate,
            matches.Average(match => match.OffsetDb),
            tooRare,
            outOfRange
        );
    }

    /// <summary>What the interval of a paired difference warrants.</summary>
    public static Standing Judge(Estimate difference) =>
        difference switch
        {
            { Low: > 0 } => Standing.Better,
            { High: < 0 } => Standing.Worse,
            _ => Standing.NoDifferenceShown,
        };

    /// <summary>The user-ticks that missed only because of the UAVs.</summary>
    private static double MissesOf(RunSummary run) => Math.Max(0, Math.Round(run.GroundHarm * run.GroundUserTicks ?? 0));

    private Match MatchOf(RunSummary run, int seedIndex)
    {
        double misses = MissesOf(run);
        int below = Array.FindLastIndex(rivals, rival => MissesOf(rival.Runs[seedIndex]) <= misses);
        if (below < 0)
        {
            return At(0, seedIndex, Fit.OutOfRange);
        }

        RunSummary lower = rivals[below].Runs[seedIndex];
        if (below == rivals.Length - 1)
        {
            bool isLouder = run.MeanTxPowerDbm > lower.MeanTxPowerDbm + SamePowerDb;
            return At(below, seedIndex, isLouder ? Fit.OutOfRange : Fit.Matched);
        }

        // Harm grows about exponentially with the offset, and the rate about linearly.
        RunSummary upper = rivals[below + 1].Runs[seedIndex];
        double share = Math.Log((misses + 1) / (MissesOf(lower) + 1)) / Math.Log((MissesOf(upper) + 1) / (MissesOf(lower) + 1));
        (Match from, Match to) = (At(below, seedIndex, Fit.Matched), At(below + 1, seedIndex, Fit.Matched));
        return new Match(
            double.Lerp(from.Rate, to.Rate, share),
            double.Lerp(from.OffsetDb, to.OffsetDb, share),
            misses < FewestMisses ? Fit.TooRare : Fit.Matched
        );
    }

    private Match At(int rival, int seedIndex, Fit fit) =>
        new(CellResult.RateOf(rivals[rival].Runs[seedIndex]), rivals[rival].Cell.RivalOffsetDb ?? 0, fit);

    private readonly record struct Match(double Rate, double OffsetDb, Fit Fit);
}
