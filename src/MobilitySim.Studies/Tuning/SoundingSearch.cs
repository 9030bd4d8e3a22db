using MobilitySim.Radio.Pilots;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a tuning found of its pilots, on the choosing seeds.</summary>
/// <param name="Curve">It has one point where the user set the period.</param>
/// <param name="WithoutPrediction">The same periods with a memory of one; null if that is the tracker's own.</param>
internal sealed record SoundingFindings(PeriodCurve Curve, PeriodCurve? WithoutPrediction)
{
    public double PeriodS => Curve.PeriodOf(Curve.Answer);
}

/// <summary>
/// Chooses the pilots' period before anything else, since all candidates must then share it. It does so under the simplest of
/// them, <c>a3</c> at open loop, whose power is fitted to the budget. On a short flight a fit rests on few misses, and its luck
/// would swamp what a period changes. There the periods share one fit, unless their harm is shown to differ.
/// </summary>
internal sealed class SoundingSearch(TuningSetup setup, TuningGoal goal, SeedPlan seeds, Trials trials, PilotPlan plan)
{
    // From around the best period for walking users to well past it, so that the curve shows both of its sides.
    private const int FirstRungs = 5;
    private const double FirstShortestS = 0.001;

    // With this many misses in all its runs, a fit's luck moves the rate by a few per cent at most.
    private const double FewestMissesForOwnFit = 200;

    private static readonly double[] PeriodsS = [0.0001, 0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1];

    private double Budget => setup.Scenario.Settings.Power.GroundBudget.Value;

    public SoundingFindings Choose()
    {
        trials.Step = setup.SetsCsiPeriod ? "measuring what prediction buys" : "choosing the sounding period";
        double[] ladderS = setup.SetsCsiPeriod ? [plan.Period.TotalSeconds] : Array.FindAll(PeriodsS, LeavesTime);
        int lowest = Math.Max(0, Array.FindIndex(ladderS, periodS => periodS >= FirstShortestS));
        Deployment rule = RoughlyFittedRule();
        PeriodCurve curve = Search(rule, plan.Memory, ladderS, seeds.Looks)
            .Run(lowest, highest: Math.Min(lowest + FirstRungs, ladderS.Length) - 1);
        if (plan.Memory == 1)
        {
            return new SoundingFindings(curve, WithoutPrediction: null);
        }

        trials.Step = "measuring what prediction buys";
        int seedCount = curve.Answer.Runs.Length;
        return new SoundingFindings(
            curve,
            Search(rule, memory: 1, curve.PeriodsS, [seedCount]).Run(0, curve.PeriodsS.Length - 1)
        );
    }

    private static Deployment At(Deployment rule, int memory, double periodS) =>
        rule.With(CsiSettings.PeriodKey, Period.FromSeconds(periodS)).With(PilotSettings.MemoryKey, memory);

    private static bool HarmsAlike(CellResult one, CellResult other)
    {
        Estimate above = one.HarmAbove(other);
        return !(above.Low > 0 || above.High < 0);
    }

    private CellResult[] AtEqualHarm(Deployment rule, int memory, double[] periodsS, Seeds some)
    {
        Tried shared = trials.Fit([At(rule, plan.Memory, plan.Period.TotalSeconds)], some)[0];
        Tried[] tried = trials.Run(Array.ConvertAll(periodsS, periodS => At(shared.Deployment, memory, periodS)), some);
        bool hasMisses = Budget * setup.Scenario.GroundCount * setup.Scenario.TickCount * some.Count >= FewestMissesForOwnFit;
        int[] unlike =
        [
            .. Enumerable.Range(0, tried.Length).Where(index => hasMisses || !HarmsAlike(tried[index].Runs, shared.Runs)),
        ];
        foreach (
            (int index, Tried own) in unlike.Zip(trials.Fit(Array.ConvertAll(unlike, index => tried[index].Deployment), some))
        )
        {
            tried[index] = own;
        }

        return Array.ConvertAll(tried, each => each.Runs);
    }

    private bool LeavesTime(double periodS) => (plan with { Period = Duration.FromSeconds(periodS).Value }).LeavesTime;

    /// <summary>Its knob is where the shared fit starts. Where more power does not pay, the fits go no higher.</summary>
    private Deployment RoughlyFittedRule()
    {
        Tried fitted = trials.Fit([new Candidates(setup, setup.Layers).Simple(PowerMode.Fixed).Once], seeds.Screening)[0];
        Deployment paying = trials.NoLouderThanPays(fitted, goal.Protects, seeds.Screening).Deployment;
        Candidate capped = paying.Candidate with { Knob = paying.Candidate.Knob with { HighestDb = paying.KnobDb } };
        return paying.KnobDb < fitted.Deployment.KnobDb ? paying with { Candidate = capped } : paying;
    }

    private PeriodSearch Search(Deployment rule, int memory, double[] ladderS, int[] looks)
    {
        CellResult[] Run(double[] periodsS, int seedCount) => AtEqualHarm(rule, memory, periodsS, seeds.Choosing.Take(seedCount));

        return new PeriodSearch(ladderS, looks, goal.MaxLoss, Run)
        {
            Goal = goal.Protects,
            HarmBudget = Budget,
            MostFloorRise = Budget,
        };
    }
}
