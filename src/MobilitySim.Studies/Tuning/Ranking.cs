using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>How a candidate came out, or one of its periods.</summary>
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

    /// <summary>Its link is not worth having, and another's is.</summary>
    NotUsable,

    /// <summary>At this sounding period, ground users miss their target too often even with the UAVs silent.</summary>
    RaisesTheFloor,
}

/// <summary>
/// Compares the candidates as they would be deployed, and picks the simplest that is within the loss of the best.
/// </summary>
internal sealed class Ranking
{
    private readonly CellResult[] _runs;
    private readonly CellResult[] _contenders;
    private readonly double _budget;

    /// <param name="runs">On the same seeds, simplest first. The first is <c>a3</c>.</param>
    /// <param name="goal">The loss that is allowed, and of what.</param>
    /// <param name="budget">Of harm in flight. If no candidate keeps it, those that come closest are compared.</param>
    public Ranking(CellResult[] runs, TuningGoal goal, double budget)
    {
        (_runs, _budget) = (runs, budget);
        double leastHarm = runs.Where(KeepsLink).Min(HarmOf);
        MostHarm = BudgetFit.Leeway * (BudgetFit.Breaks(leastHarm, budget) ? leastHarm : budget);
        _contenders = TuningGoal.UsableFirst(Array.FindAll(runs, IsEligible));
        Allowance = goal.ForCandidates.Among(_contenders);
        Best = _contenders.MaxBy(each => each.Rate(Allowance.Goal)) ?? runs[0];
        WinnerIndex = Array.IndexOf(runs, _contenders.First(IsWithinAllowance));
    }

    public Allowance Allowance { get; }

    /// <summary>A candidate that does more is out.</summary>
    public double MostHarm { get; }

    public CellResult Best { get; }

    public int WinnerIndex { get; }

    /// <summary>Whether the winner would be within a point even of a candidate that always met the need.</summary>
    public bool CannotBeBeaten =>
        _runs[WinnerIndex] is var winner
        && winner.NeedMet?.Mean >= 1 - Allowance.NeedPoint
        && TuningGoal.IsUsable(winner)
        && !BudgetFit.Breaks(HarmOf(winner), _budget);

    public bool IsEligible(CellResult runs) => KeepsLink(runs) && HarmOf(runs) <= MostHarm;

    public Outcome OutcomeOf(int index) =>
        index == WinnerIndex
            ? Outcome.Recommended
            : FaultOf(_runs[index]) ?? (index < WinnerIndex ? Outcome.TooCloseToCall : Outcome.NotNeeded);

    /// <summary>Why these runs would not do; null if they would, on the means.</summary>
    public Outcome? FaultOf(CellResult runs) =>
        runs switch
        {
            _ when !KeepsLink(runs) => Outcome.LosesTheLink,
            _ when !IsEligible(runs) => Outcome.HarmsTooMuch,
            _ when Allowance.Spare(runs, Best).Mean < 0 => Outcome.LosesTooMuch,
            _ when !TuningGoal.IsUsable(runs) && TuningGoal.IsUsable(Best) => Outcome.NotUsable,
            _ => null,
        };

    private static double HarmOf(CellResult runs) => Math.Max(0, runs.GroundHarmInFlight?.Mean ?? 0);

    private bool KeepsLink(CellResult runs) => !runs.LosesLinkMoreThan(_runs[0]);

    private bool IsWithinAllowance(CellResult runs)
    {
        Estimate spare = Allowance.Spare(runs, Best);
        return runs == Best || spare.Mean >= (Allowance.NeedsProof ? spare.Margin(confidence: 0.95) : 0);
    }
}
