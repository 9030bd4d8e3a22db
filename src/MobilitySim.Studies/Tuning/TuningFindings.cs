using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>The runs behind a tuning's answer, and their summary.</summary>
/// <param name="Setup">What was tuned.</param>
/// <param name="Goal">What for.</param>
/// <param name="Recommended">The recommended scenario.</param>
/// <param name="Expected">Its runs on fresh seeds.</param>
/// <param name="SimpleOffsetDb">The simple rule's power, if that is what is recommended.</param>
internal sealed record TuningFindings(
    TuningSetup Setup,
    TuningGoal Goal,
    Scenario Recommended,
    CellResult Expected,
    double? SimpleOffsetDb
)
{
    public required PeriodCurve Curve { get; init; }

    public required PeriodCurve OptimiserCurve { get; init; }

    /// <summary>This and the two rivals are on the fresh seeds.</summary>
    public required CellResult Optimiser { get; init; }

    public required TunedRule Nearest { get; init; }

    public required TunedRule A3 { get; init; }

    public required ClockFindings Clocks { get; init; }

    public required WeakestStretch? Weakest { get; init; }

    public required SeedUse Seeds { get; init; }

    public TuningSummary Summarise()
    {
        ScenarioSettings settings = Recommended.Settings;
        Comparison againstNearest = Against(Nearest, Expected);
        var summary = new TuningSummary
        {
            Recommendation = Advice(againstNearest.Gain),
            Expected = Expect(),
            AgainstTunedNearest = againstNearest,
            AgainstTunedA3 = Against(A3, Expected),
            Optimiser = new OptimiserTried(
                Optimiser.Cell.Name(),
                Setup.Scenario.Settings.Power.Control,
                Finite(Optimiser.Cell.PeriodS()),
                Optimiser.MeanRate.Mean,
                HarmOf(Optimiser),
                Against(Nearest, Optimiser)
            ),
            BeamPeriodS = Clocks.Beams.PeriodOf(Clocks.Beams.Answer),
            Weakest = Weakest,
            Curves = Curves(),
            MaxLoss = Goal.MaxLoss,
            GroundBudget = settings.Power.GroundBudget.Value,
            BandwidthKHz = settings.Radio.BandwidthKHz,
            OutageKbps = settings.Simulation.OutageKbps,
            Seeds = Seeds,
            Assumptions = [.. Setup.Assumptions],
            Warnings = [.. Recommended.Notes, .. CommonWarnings()],
        };
        return summary with { Text = TuningWords.Answer(summary, settings.Power.Latency.Value) };
    }

    private static double? Finite(double? periodS) => periodS is double known && double.IsFinite(known) ? known : null;

    private static double HarmOf(CellResult cell) => cell.GroundHarm?.Mean ?? 0;

    private static CurvePoint Point(double periodS, CellResult cell, CellResult reference)
    {
        Estimate above = cell.RateAbove(reference);
        double scale = Math.Max(1e-12, reference.MeanRate.Mean);
        Measured change = Measured.Of(new Estimate(above.Mean / scale, above.StandardError / scale, above.Count));
        return new CurvePoint(Finite(periodS), Measured.Of(cell.MeanRate), change, cell.P05Rate.Mean, HarmOf(cell));
    }

    private static CurvePoint[] Points(PeriodCurve curve) =>
        [
            .. curve.PeriodsS.Zip(curve.Cells, (periodS, cell) =>
                Point(periodS, cell, curve.Choice.Best) with
                {
                    IsChosen = cell == curve.Answer,
                    HarmsTooMuch = !curve.Eligible.Contains(cell),
                }
            ),
        ];

    private static RivalPoint[] Points(TunedRule rule) =>
        [.. rule.Rivals.Select(rival => new RivalPoint(rival.Cell.RivalOffsetDb ?? 0, rival.MeanRate.Mean, HarmOf(rival)))];

    private Comparison Against(TunedRule rule, CellResult cell) => SimplePower.Compare(rule, Setup.Scenario.Settings, cell)[0];

    private TuningAdvice Advice(double gain) =>
        new(
            Expected.Cell.Name(),
            Finite(Expected.Cell.PeriodS()),
            Expected.MeanRate.Mean,
            Expected.HandoversPerMin,
            HarmOf(Expected),
            gain
        )
        {
            Power = Recommended.Settings.Power.Control,
            PowerOffsetDb = SimpleOffsetDb,
            TargetReceiveDbm = Recommended.Settings.Radio.Air.TargetReceiveDbm,
            PeriodIsShown = Curve.Choice.Chosen is not null,
        };

    private Expectation Expect()
    {
        Measured Across(Func<RunSummary, double?> figure) => Measured.Of(Expected.Across(run => figure(run) ?? 0));

        return new Expectation(
            Across(run => run.MeanMinUavRate),
            Across(run => run.P05MinUavRate),
            Across(run => run.OutageFraction),
            Across(run => run.LongestOutageS),
            Across(run => run.GroundHarm),
            Across(run => run.GroundFloorFraction),
            Across(run => 60 * run.Handovers / run.SimulatedSeconds),
            Across(run => run.MeanTxPowerDbm)
        );
    }

    private TuningCurves Curves() =>
        new(
            Points(Curve),
            Points(OptimiserCurve),
            Points(Clocks.Beams),
            Array.ConvertAll(Clocks.PowerLoop, loop => Point(loop.PeriodS, loop.Cell, Clocks.Recommended)),
            Points(Nearest),
            Points(A3)
        );

    /// <summary>What only a seed or two warn of is that seed's luck, and the figures show it.</summary>
    private IEnumerable<string> CommonWarnings() =>
        Expected
            .Runs.SelectMany(run => run.Warnings)
            .GroupBy(StudyWords.KindOf)
            .Where(kind => 3 * kind.Count() >= Expected.Runs.Length)
            .Select(kind => kind.First());
}
