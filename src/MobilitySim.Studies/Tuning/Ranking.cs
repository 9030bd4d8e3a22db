using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>How a candidate came out.</summary>
internal enum Outcome
{
    Recommended,

    /// <summary>Within the loss, but a simpler one is too.</summary>
    NotNeeded,

    /// <summary>Within the loss on the means, but not with 95 % confidence.</summary>
    TooCloseToCall,
    LosesTooMuch,
    HarmsTooMuch,

    /// <summary>It is shown to lose the link more often than <c>a3</c>.</summary>
    LosesTheLink,
}

/// <summary>
/// Compares the candidates as they would be deployed, and picks the simplest that is within the loss of the best.
/// </summary>
internal sealed class Ranking
{
    private readonly CellResult[] _runs;
    private readonly TuningGoal _goal;
    private readonly double _mostHarm;

    /// <param name="runs">On the same seeds, simplest first. The first is <c>a3</c>.</param>
    /// <param name="goal">The loss that is allowed, and of what.</param>
    /// <param name="budget">Of harm in flight. If no candidate keeps it, those that come closest are compared.</param>
    public Ranking(CellResult[] runs, TuningGoal goal, double budget)
    {
        (_runs, _goal) = (runs, goal);
        double leastHarm = runs.Where(KeepsLink).Min(HarmOf);
        _mostHarm = BudgetFit.Leeway * (leastHarm <= BudgetFit.Leeway * budget ? budget : leastHarm);
        Best = runs.Where(IsEligible).MaxBy(each => each.Rate(goal.Protects)) ?? runs[0];
        WinnerIndex = Array.FindIndex(runs, each => IsEligible(each) && IsSurelyWithinLoss(each));
    }

    public CellResult Best { get; }

    public int WinnerIndex { get; }

    public bool IsEligible(CellResult runs) => KeepsLink(runs) && HarmOf(runs) <= _mostHarm;

    public Outcome OutcomeOf(int index) =>
        _runs[index] switch
        {
            _ when index == WinnerIndex => Outcome.Recommended,
            var runs when !KeepsLink(runs) => Outcome.LosesTheLink,
            var runs when !IsEligible(runs) => Outcome.HarmsTooMuch,
            var runs when SpareRate(runs).Mean < 0 => Outcome.LosesTooMuch,
            _ => index < WinnerIndex ? Outcome.TooCloseToCall : Outcome.NotNeeded,
        };

    private static double HarmOf(CellResult runs) => Math.Max(0, runs.GroundHarmInFlight?.Mean ?? 0);

    private bool KeepsLink(CellResult runs) => !runs.LosesLinkMoreThan(_runs[0]);

    private Estimate SpareRate(CellResult runs) => runs.RateAbove(Best, _goal.KeptShare, _goal.Protects);

    private bool IsSurelyWithinLoss(CellResult runs)
    {
        Estimate spare = SpareRate(runs);
        return runs == Best || spare.Mean >= spare.Margin(confidence: 0.95);
    }
}
