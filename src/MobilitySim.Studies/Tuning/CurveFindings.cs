using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>Turns a tuning's runs into the points of its curves.</summary>
internal sealed class CurveFindings(TuningSetup setup, Contest contest, SideStudies? side)
{
    public TuningCurves Curves()
    {
        var curves = new TuningCurves();
        if (contest.OptimiserIndex is int index && contest.Fitted[index] is { Curve: PeriodCurve curve } optimiser)
        {
            string fittedKey = optimiser.Candidate.Knob.Key;
            CurvePoint[] updates =
            [
                .. Points(curve)
                    .Zip(optimiser.AlongCurve, (point, tried) => point with { Fit = tried.Deployment.Layers.TextOf(fittedKey) }),
            ];
            curves = curves with
            {
                ShownUpdates = Array.ConvertAll(updates, point =>
                    Moved(point, from: optimiser.Chosen.Runs, to: contest.Fresh[index].Runs, curve.Choice.Best.MeanRate.Mean)
                ),
                Updates = updates,
                OptimiserUpdates = updates,
                UpdatesGoal = curve.Choice.Allowance.Goal,
                FittedKey = fittedKey,
            };
        }

        return side is null ? curves : WithSideStudies(curves, side);
    }

    public static CurvePoint[] Points(PeriodCurve curve) => [.. curve.PeriodsS.Zip(curve.Cells, (periodS, cell) =>
            {
                Outcome outcome = curve.OutcomeOf(cell);
                return Point(periodS, cell, curve.Choice.Best) with
                {
                    IsChosen = cell == curve.Answer,
                    HarmsTooMuch = outcome == Outcome.HarmsTooMuch,
                    LosesTheLink = outcome == Outcome.LosesTheLink,
                    Outcome = outcome,
                    Loss = curve.Choice.LossOf(cell),
                    MostLoss = curve.Choice.MostLossOf(cell),
                };
            })];

    private static CurvePoint Point(double periodS, CellResult cell, CellResult reference) =>
        new(
            double.IsFinite(periodS) ? periodS : null,
            Measured.Of(cell.MeanRate),
            Measured.Of(cell.ChangeFrom(reference)),
            cell.P05Rate.Mean,
            cell.GroundHarm?.Mean ?? 0
        )
        {
            P05Change = Measured.Of(cell.ChangeFrom(reference, RateGoal.P05)),
            NeedMetFraction = cell.NeedMet?.Mean,
            Floor = cell.GroundFloor?.Mean,
        };

    private static RivalPoint[] Points(TunedRule rule) =>
        [
            .. rule.Rivals.Select(
                (rival, index) => new RivalPoint(rule.OffsetOf(index), rival.MeanRate.Mean, rival.GroundHarm?.Mean ?? 0)
            ),
        ];

    /// <summary>
    /// Seeds differ far more in their level than in how a period changes it. So a curve keeps its changes, and takes its level
    /// from the fresh seeds, which makes it pass through the figures of the verdict.
    /// </summary>
    /// <param name="point">Of the curve.</param>
    /// <param name="from">One deployment on the curve's seeds.</param>
    /// <param name="to">The same on the fresh seeds.</param>
    /// <param name="topRate">A higher rate, as of a period that breaks the budget, moves only as far as this one does.</param>
    private static CurvePoint Moved(CurvePoint point, CellResult from, CellResult to, double topRate = double.PositiveInfinity)
    {
        (double fromMean, double toMean) = (from.Rate(RateGoal.Mean), to.Rate(RateGoal.Mean));
        double growth = fromMean > 0 ? (toMean / fromMean) - 1 : 0;
        double ownGrowth = point.Rate.Mean > Math.Max(topRate, fromMean) ? growth * topRate / point.Rate.Mean : growth;
        double Move(double rate) => fromMean > 0 ? rate * (1 + ownGrowth) : rate + toMean;

        // A 5th percentile can be next to nothing, so its own ratio could be huge. What the mean's leaves open is added instead.
        double fromP05 = from.Rate(RateGoal.P05);
        double rest = to.Rate(RateGoal.P05) - (fromP05 * (1 + growth));
        double p05 = Math.Max(0, (point.P05 * (1 + ownGrowth)) + (point.P05 < fromP05 ? rest * point.P05 / fromP05 : rest));

        (double mean, double low, double high) = point.Rate;
        double shift = to.Rate(RateGoal.Need) - from.Rate(RateGoal.Need);
        return point with
        {
            Rate = new Measured(Move(mean), Move(low), Move(high)),
            P05 = point.P05 == fromP05 ? p05 : Math.Min(p05, Move(mean)),
            NeedMetFraction = point.NeedMetFraction is double met ? Math.Clamp(met + shift, 0, 1) : null,
        };
    }

    private TuningCurves WithSideStudies(TuningCurves curves, SideStudies studies)
    {
        ClockFindings clocks = studies.Clocks;
        double budget = setup.Scenario.Settings.Power.GroundBudget.Value;
        CurvePoint AtFreshLevel(CurvePoint point) => Moved(point, from: clocks.Recommended, to: contest.Winner.Runs);
        CurvePoint LoopPoint(double periodS, CellResult cell) =>
            AtFreshLevel(Point(periodS, cell, clocks.Recommended)) with
            {
                HarmsTooMuch = BudgetFit.Breaks(cell.GroundHarmInFlight?.Mean, budget),
            };

        double guardPeriodS = PowerSettings.GuardPeriod.Seconds(setup.Scenario.Tick);
        return curves with
        {
            Beams = Array.ConvertAll(Points(clocks.Beams), AtFreshLevel),
            PowerLoop = Array.ConvertAll(clocks.PowerLoop, loop => LoopPoint(loop.PeriodS, loop.Cell)),
            Guard = clocks.Guard is CellResult guard ? LoopPoint(guardPeriodS, guard) : null,
            TunedNearest = Points(studies.Nearest),
            TunedA3 = Points(studies.A3),
            TunedBalance = studies.Feedback is [TunedRule balance, ..] ? Points(balance) : [],
        };
    }
}
