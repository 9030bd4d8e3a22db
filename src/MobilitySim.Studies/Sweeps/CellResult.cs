using MobilitySim.Scenarios.Maps;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Statistics;

namespace MobilitySim.Studies.Sweeps;

/// <summary>Which figure of the least rate a choice protects.</summary>
internal enum RateGoal
{
    Mean,
    P05,

    /// <summary>The share of the flight on which it meets the need.</summary>
    Need,
}

/// <summary>
/// One cell's runs, in seed order. Every interval is across seeds, because the ticks of one run are correlated.
/// </summary>
internal sealed record CellResult(SweepCell Cell, RunSummary[] Runs)
{
    /// <summary>This and the next are in the unit that rates are shown in, which is what studies compare.</summary>
    /// <remarks>It is kept, as are the updates, because the Pareto front reads them for every pair of cells.</remarks>
    public Estimate MeanRate { get; } = Estimate.Of(Runs.Select(RateOf));

    public Estimate P05Rate => Across(run => run.P05ShownRate() ?? 0);

    public Estimate MeanRateBpsHz => Across(run => run.MeanMinUavRate ?? 0);

    public Estimate P05RateBpsHz => Across(run => run.P05MinUavRate ?? 0);

    /// <summary>This and the next two are null without a standard.</summary>
    public Estimate? MeanKbps => InKbps(run => run.MeanMinUavKbps);

    public Estimate? P05Kbps => InKbps(run => run.P05MinUavKbps);

    public Estimate? FailuresPerMin => AcrossKnown(run => 60 * (run.LinkFailures + run.HandoverFailures) / run.SimulatedSeconds);

    public Estimate? NeedMet => AcrossKnown(run => run.NeedMetFraction);

    public Estimate? WorstUavNeedMet => AcrossKnown(run => run.WorstUavNeedMetFraction);

    /// <summary>On the worst seed. Null without a need, and for a sweep that an earlier release stored.</summary>
    public double? LongestUnderNeedS => Runs.Max(run => run.LongestUnderNeedS);

    /// <summary>Null without a radio map.</summary>
    public MapTrust? Trust => MapTrust.Of(Runs[0].MapErrorDb, AcrossKnown(run => run.MapCoveredFraction)?.Mean);

    public Estimate Outage => Across(run => run.OutageFraction ?? 0);

    public Estimate GroundViolation => Across(run => run.GroundViolationFraction ?? 0);

    /// <summary>This and the other figures of the ground are null where there are no ground users, and for a sweep that format 1 stored.</summary>
    public Estimate? GroundHarm => AcrossKnown(run => run.GroundHarm);

    public Estimate? GroundHarmInFlight => AcrossKnown(run => run.GroundHarmInFlight ?? run.GroundHarm);

    public Estimate? GroundRateLoss => AcrossKnown(run => run.GroundRateLoss);

    public Estimate? WorstGroundHarm => AcrossKnown(run => run.WorstGroundHarm);

    public Estimate? GroundUserMiss => AcrossKnown(run => run.GroundUserMissFraction);

    public Estimate? GroundFloor => AcrossKnown(run => run.GroundFloorFraction);

    public Estimate? TxPowerDbm => AcrossKnown(run => run.MeanTxPowerDbm);

    public double UpdatesPerS { get; } = PerSecond(Runs, run => run.Updates);

    public double HandoversPerMin => 60 * PerSecond(Runs, run => run.Handovers);

    public double PingPongsPerMin => 60 * PerSecond(Runs, run => run.PingPongs);

    public double SolveMsPerS => 1000 * PerSecond(Runs, run => run.SolveSeconds);

    /// <summary>This cell's rate less a share of another's, seed by seed, which cancels the luck of the draw.</summary>
    public Estimate RateAbove(CellResult other, double share = 1, RateGoal goal = RateGoal.Mean) =>
        Estimate.Of(Runs.Zip(other.Runs, (run, paired) => RateOf(run, goal) - (share * RateOf(paired, goal))));

    /// <summary>The same as a share of the other's rate or, for a need, of the flight.</summary>
    public Estimate ChangeFrom(CellResult other, RateGoal goal = RateGoal.Mean)
    {
        Estimate above = RateAbove(other, goal: goal);
        double scale =
            goal == RateGoal.Need ? 1 : Math.Max(1e-12, other.Runs.Take(above.Count).Average(run => RateOf(run, goal)));
        return new Estimate(above.Mean / scale, above.StandardError / scale, above.Count);
    }

    /// <summary>The difference of the mean rates in bit/s/Hz, seed by seed.</summary>
    public Estimate BpsHzAbove(CellResult other) =>
        Estimate.Of(Runs.Zip(other.Runs, (run, paired) => (run.MeanMinUavRate ?? 0) - (paired.MeanMinUavRate ?? 0)));

    /// <summary>Whether the seeds show, with 95 % confidence, that this cell loses the link more often than another.</summary>
    public bool LosesLinkMoreThan(CellResult other)
    {
        Estimate more = Estimate.Of(Runs.Zip(other.Runs, (run, paired) => run.FailuresPerMin() - paired.FailuresPerMin()));
        return more.Mean > more.Margin(confidence: 0.95);
    }

    /// <summary>How much more harm this cell does in flight than another, paired by seed.</summary>
    public Estimate HarmAbove(CellResult other) =>
        Estimate.Of(Runs.Zip(other.Runs, (run, paired) => run.GroundHarmInFlight - paired.GroundHarmInFlight ?? 0));

    public double Rate(RateGoal goal) => goal == RateGoal.Mean ? MeanRate.Mean : Across(run => RateOf(run, goal)).Mean;

    public CellResult OnFirstSeeds(int count) => new(Cell, Runs[..count]);

    public static double RateOf(RunSummary run) => run.MeanShownRate() ?? 0;

    private static double RateOf(RunSummary run, RateGoal goal) =>
        goal switch
        {
            RateGoal.Mean => RateOf(run),
            RateGoal.P05 => run.P05ShownRate() ?? 0,
            _ => run.NeedMetFraction ?? 0,
        };

    private Estimate? InKbps(Func<RunSummary, double?> rate) => Runs[0].Unit().IsSpectral ? null : Across(run => rate(run) ?? 0);

    private Estimate? AcrossKnown(Func<RunSummary, double?> figure) =>
        Array.TrueForAll(Runs, run => figure(run) is not null) ? Across(run => figure(run) ?? 0) : null;

    public Estimate Across(Func<RunSummary, double> figure) => Estimate.Of(Runs.Select(figure));

    private static double PerSecond(RunSummary[] runs, Func<RunSummary, double> count) =>
        runs.Average(run => count(run) / run.SimulatedSeconds);
}
