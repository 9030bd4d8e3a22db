using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Statistics;

namespace MobilitySim.Studies.Sweeps;

/// <summary>Which figure of the least rate a choice protects.</summary>
internal enum RateGoal
{
    Mean,
    P05,
}

/// <summary>
/// One cell's runs, in seed order. Every interval is across seeds, because the ticks of one run are correlated.
/// </summary>
internal sealed record CellResult(SweepCell Cell, RunSummary[] Runs)
{
    // This and UpdatesPerS are kept, because the Pareto front reads them for every pair of cells.
    public Estimate MeanRate { get; } = Estimate.Of(Runs.Select(RateOf));

    public Estimate P05Rate => Across(run => run.P05MinUavRate ?? 0);

    public Estimate Outage => Across(run => run.OutageFraction ?? 0);

    public Estimate GroundViolation => Across(run => run.GroundViolationFraction ?? 0);

    /// <summary>This and the like are null where there are no ground users, and for a sweep that format 1 stored.</summary>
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

    /// <summary>The same as a share of the other's rate.</summary>
    public Estimate ChangeFrom(CellResult other, RateGoal goal = RateGoal.Mean)
    {
        Estimate above = RateAbove(other, goal: goal);
        double scale = Math.Max(1e-12, other.Runs.Take(above.Count).Average(run => RateOf(run, goal)));
        return new Estimate(above.Mean / scale, above.StandardError / scale, above.Count);
    }

    public double Rate(RateGoal goal) => goal == RateGoal.Mean ? MeanRate.Mean : P05Rate.Mean;

    public CellResult OnFirstSeeds(int count) => new(Cell, Runs[..count]);

    public static double RateOf(RunSummary run) => run.MeanMinUavRate ?? 0;

    private static double RateOf(RunSummary run, RateGoal goal) => goal == RateGoal.Mean ? RateOf(run) : run.P05MinUavRate ?? 0;

    private Estimate? AcrossKnown(Func<RunSummary, double?> figure) =>
        Array.TrueForAll(Runs, run => figure(run) is not null) ? Across(run => figure(run) ?? 0) : null;

    public Estimate Across(Func<RunSummary, double> figure) => Estimate.Of(Runs.Select(figure));

    private static double PerSecond(RunSummary[] runs, Func<RunSummary, double> count) =>
        runs.Average(run => count(run) / run.SimulatedSeconds);
}
