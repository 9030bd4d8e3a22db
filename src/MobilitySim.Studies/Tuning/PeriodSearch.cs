using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a search along one period found.</summary>
/// <param name="PeriodsS">Those tried, rising; infinite for never.</param>
/// <param name="Cells">Their runs.</param>
/// <param name="Eligible">Those of them that keep to the limits on harm and on the floor, keep the link, and are usable if any is.</param>
/// <param name="Choice">The tests among the eligible ones.</param>
internal sealed record PeriodCurve(double[] PeriodsS, CellResult[] Cells, CellResult[] Eligible, PeriodChoice Choice)
{
    /// <summary>The longest period that is shown to qualify or, if none is, the best.</summary>
    public CellResult Answer => Choice.Chosen ?? Choice.Best;

    /// <summary>Those that are out for losing the link.</summary>
    public CellResult[] Unsafe { get; init; } = [];

    /// <summary>Those that are out for their harm.</summary>
    public CellResult[] Harmful { get; init; } = [];

    /// <summary>Those that are out because ground users miss their target too often even with the UAVs silent.</summary>
    public CellResult[] OverTheFloor { get; init; } = [];

    public double PeriodOf(CellResult cell) => PeriodsS[Array.IndexOf(Cells, cell)];

    public Outcome OutcomeOf(CellResult cell) =>
        cell switch
        {
            _ when Unsafe.Contains(cell) => Outcome.LosesTheLink,
            _ when OverTheFloor.Contains(cell) => Outcome.RaisesTheFloor,
            _ when Harmful.Contains(cell) => Outcome.HarmsTooMuch,
            _ when cell == Answer => Outcome.Recommended,
            _ when Choice.LossOf(cell) > Choice.Allowance.Size => Outcome.LosesTooMuch,
            _ when !Eligible.Contains(cell) => Outcome.NotUsable,
            _ => PeriodOf(cell) > PeriodOf(Answer) ? Outcome.TooCloseToCall : Outcome.NotNeeded,
        };
}

/// <summary>The rungs of the ladder that a search tries, both included, and which of its numbers of seeds.</summary>
internal sealed record SearchStep(int Lowest, int Highest, int Look);

/// <summary>
/// Finds the longest period within the loss. It starts on a few rungs of a ladder, widens while the answer is at an edge,
/// and adds seeds while it is close. The risk is split beforehand over every rung and every look, so it holds however the
/// search goes and whenever it stops.
/// </summary>
/// <param name="ladderS">Every period that may be tried, rising.</param>
/// <param name="looks">The numbers of seeds at which it may stop, rising.</param>
/// <param name="maxLoss">As a share of the best rate.</param>
/// <param name="run">Gives the runs of some periods over so many seeds.</param>
internal sealed class PeriodSearch(double[] ladderS, int[] looks, double maxLoss, Func<double[], int, CellResult[]> run)
{
    /// <summary>The most harm that a period may do, given that of the shortest.</summary>
    public static double MostHarm(double budget, double shortestHarm) => BudgetFit.Leeway * Math.Max(budget, shortestHarm);

    /// <summary>
    /// A period may buy rate with harm, so one that does more than this, or than the shortest, is out. Null for no limit.
    /// </summary>
    public double? HarmBudget { get; init; }

    /// <summary>A period whose floor is more than this over the lowest of those tried is out. Null for no such limit.</summary>
    public double? MostFloorRise { get; init; }

    /// <summary>A period that is shown to lose the link more often than these runs is out. Null for no such limit.</summary>
    public CellResult? SafeEnough { get; init; }

    /// <summary>Whether runs at such a rate would be the answer, if they kept the link.</summary>
    public Func<CellResult, bool> CouldWin { get; init; } = _ => true;

    /// <summary>How many searches could supply the answer, and so share the risk.</summary>
    public int SearchCount { get; init; } = 1;

    /// <summary>Whether a period that is not usable is out, where another is usable.</summary>
    public bool PrefersUsable { get; init; }

    public RateGoal Goal { get; init; }

    /// <summary>Starts with these rungs, both included.</summary>
    public PeriodCurve Run(int lowest, int highest)
    {
        (PeriodCurve curve, SearchStep? next) = Take(new SearchStep(lowest, highest, Look: 0));
        while (next is not null)
        {
            (curve, next) = Take(next);
        }

        return curve;
    }

    /// <summary>The runs that a step needs.</summary>
    public (double[] PeriodsS, int SeedCount) RunsOf(SearchStep step) =>
        (ladderS[step.Lowest..(step.Highest + 1)], looks[step.Look]);

    /// <summary>What a step finds, and the next one unless that is the answer.</summary>
    public (PeriodCurve Curve, SearchStep? Next) Take(SearchStep step)
    {
        (double[] periodsS, int seedCount) = RunsOf(step);
        PeriodCurve curve = Try(periodsS, seedCount);
        bool goesShorter = step.Lowest > 0 && (LosesLink(curve.Cells[0]) ? IsWorthSaving(curve) : IsStillRising(curve));
        bool goesLonger = step.Highest < ladderS.Length - 1 && curve.Choice.Hopeful == curve.Cells[^1];
        if (goesShorter || goesLonger)
        {
            int lowest = goesShorter ? step.Lowest - 1 : step.Lowest;
            int highest = goesLonger ? step.Highest + 1 : step.Highest;
            return (curve, step with { Lowest = lowest, Highest = highest });
        }

        bool needsMoreSeeds = curve.Choice.IsClose && step.Look + 1 < looks.Length;
        return (curve, needsMoreSeeds ? step with { Look = step.Look + 1 } : null);
    }

    /// <summary>Whether the shortest period is the best, and by enough that a shorter one could move the answer.</summary>
    private static bool IsStillRising(PeriodCurve curve)
    {
        // A period that loses the link still shows how the rate runs. One that buys its rate with harm does not.
        CellResult? next = curve.Eligible.Concat(curve.Unsafe.Except(curve.Harmful)).ElementAtOrDefault(1);
        return curve.Choice.Best == curve.Cells[0]
            && (next is null || curve.Choice.LossOf(next) > curve.Choice.Allowance.Size / 3);
    }

    /// <summary>Whether to try still shorter periods, which are slow to run, once the shortest tried has lost the link.</summary>
    private bool IsWorthSaving(PeriodCurve curve) =>
        curve.Cells is not [CellResult shortest, CellResult next, ..]
        || curve.Choice.Allowance.LossOf(next, shortest) > curve.Choice.Allowance.Size / 3
        || CouldWin(shortest);

    private bool LosesLink(CellResult cell) => SafeEnough is not null && cell.LosesLinkMoreThan(SafeEnough);

    private PeriodCurve Try(double[] periodsS, int seedCount)
    {
        CellResult[] cells = run(periodsS, seedCount);
        double? mostHarm = HarmBudget is double budget ? MostHarm(budget, cells[0].GroundHarmInFlight?.Mean ?? 0) : null;
        CellResult[] harmful = Array.FindAll(cells, cell => cell.GroundHarmInFlight?.Mean > mostHarm);

        // Waiting longer saves no link, though its failures may vary too much to show that. If all are out, the shortest stands.
        CellResult[] losing = [.. cells.SkipWhile(cell => !LosesLink(cell))];
        double? mostFloor = cells.Min(cell => cell.GroundFloor?.Mean) + MostFloorRise;
        CellResult[] overTheFloor = Array.FindAll(cells, cell => cell.GroundFloor?.Mean > mostFloor);
        CellResult[] eligible = Array.FindAll(cells, cell =>
            !harmful.Contains(cell) && !losing.Contains(cell) && !overTheFloor.Contains(cell)
        );
        eligible = eligible is [] ? [cells[0]] : eligible;
        eligible = PrefersUsable ? TuningGoal.UsableFirst(eligible) : eligible;
        var choice = new PeriodChoice(eligible, new Tolerances(maxLoss), ladderS.Length * looks.Length * SearchCount)
        {
            Goal = Goal,
        };
        return new PeriodCurve(periodsS, cells, eligible, choice)
        {
            Unsafe = losing,
            Harmful = harmful,
            OverTheFloor = overTheFloor,
        };
    }
}
