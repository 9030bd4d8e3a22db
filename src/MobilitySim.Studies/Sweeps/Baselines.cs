using MobilitySim.Optimization;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Studies.Sweeps;

/// <summary>
/// The runs of the simple rules against which gains are stated. They have the scenario's latency and interruption.
/// </summary>
internal static class Baselines
{
    /// <summary>
    /// A baseline looks for the strongest station at the longer of these, and never more often than at the shorter.
    /// </summary>
    public const double ShortestPeriodS = 0.1;
    public const double LongestPeriodS = 0.5;

    // By rising harm.
    private static readonly double[] GuardMarginsDb = [10, 6, 4, 3, 2, 1, 0, -3];

    /// <summary>A rule for the stations at open loop, at each offset.</summary>
    public static IEnumerable<(Scenario Scenario, SweepCell Cell)> OpenLoop(
        Scenario scenario,
        Period period,
        string[] axisValues,
        SolverKind rule = SolverKind.Nearest
    )
    {
        foreach (double offsetDb in StudyBand.Of(scenario.Settings).OffsetsDb)
        {
            ScenarioSettings settings = scenario.Settings.AsNearest(period, scenario.Settings.Optimizer.Latency, offsetDb);
            settings.Optimizer.Solver = rule;
            SweepCell cell = SweepCell.Of(settings, axisValues) with { RivalOffsetDb = offsetDb };
            yield return (Scenario.Resolve(settings, scenario.Flights), cell);
        }
    }

    /// <summary>
    /// <c>nearest</c> under the feedback rules, which set powers at least as often as the scenario does, and as late.
    /// </summary>
    public static IEnumerable<(Scenario Scenario, SweepCell Cell)> Feedback(Scenario scenario, Period period, string[] axisValues)
    {
        ScenarioSettings given = scenario.Settings;
        Period? ownLoop = given.Power.FeedbackPeriod() ?? given.Power.Period;
        double usualS = PowerSettings.BalancePeriod.Seconds(scenario.Tick);
        double loopS = Math.Min(usualS, ownLoop?.Seconds(scenario.Tick) ?? usualS);
        Duration latency = ownLoop is null ? new Duration(given.Optimizer.Latency.Value) : given.Power.Latency;

        (Scenario, SweepCell) Cell(PowerMode rule, double offsetDb)
        {
            ScenarioSettings settings = given.AsNearest(period, given.Optimizer.Latency);
            settings.Power = new PowerSettings
            {
                Control = rule,
                Period = Period.FromSeconds(loopS),
                Latency = latency,
                MeanLevelDb = offsetDb,
                GuardMarginDb = -offsetDb,
                MostBoostDb = given.Power.MostBoostDb,
            };
            SweepCell cell = SweepCell.Of(settings, axisValues) with
            {
                RivalOffsetDb = offsetDb,
                RivalRule = rule,
                RivalLoop = new LoopTiming(loopS, latency.Value.TotalSeconds),
            };
            return (Scenario.Resolve(settings, scenario.Flights), cell);
        }

        // A guard that is no faster than the ground users' fading only chases it.
        double[] marginsDb = loopS < usualS ? GuardMarginsDb : [];
        return
        [
            .. StudyBand.Of(given).OffsetsDb.Select(offsetDb => Cell(PowerMode.Balance, offsetDb)),
            .. marginsDb.Select(marginDb => Cell(PowerMode.Guard, 0 - marginDb)),
        ];
    }

    /// <summary>One for each power rule among these runs.</summary>
    public static TunedRule[] Rules(IEnumerable<CellResult> rivals) =>
        [.. rivals.GroupBy(rival => rival.Cell.RivalRule).Select(runs => new TunedRule([.. runs]))];

    /// <summary>The comparison with the best rule, which is the least gain. One whose harm was matched counts first.</summary>
    public static Comparison? Hardest(IEnumerable<Comparison> comparisons) =>
        comparisons.MinBy(comparison => (comparison.Standing == Standing.Unmatched, comparison.Gain));
}
