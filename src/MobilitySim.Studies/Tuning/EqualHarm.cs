using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a candidate gains over a tuned rule.</summary>
internal static class EqualHarm
{
    // Harm grows about exponentially with the offset. This keeps its log finite.
    private const double Trace = 1e-5;

    /// <summary>
    /// Where the harm cannot be matched, as when there is none, the rule has all the power that the budget allows.
    /// </summary>
    public static Comparison Compare(TunedRule rule, ScenarioSettings settings, CellResult candidate)
    {
        Comparison matched = rule.Compare(candidate);
        double budget = settings.Power.GroundBudget.Value;
        bool isUnmatched = matched.Standing == Standing.Unmatched || matched.IsAtEqualPower;
        bool fallsBack = isUnmatched && !BudgetFit.Breaks(candidate.GroundHarmInFlight?.Mean, budget);
        return fallsBack ? rule.CompareAt(candidate, Math.Min(OffsetAt(budget, rule), settings.Power.MostBoostDb)) : matched;
    }

    /// <summary>The offset at which the mean harm first passes the budget, within those tried.</summary>
    private static double OffsetAt(double budget, TunedRule rule)
    {
        static double LogHarm(CellResult rival) => Math.Log(Math.Max(0, rival.GroundHarmInFlight?.Mean ?? 0) + Trace);

        IReadOnlyList<CellResult> rivals = rule.Rivals;
        double limit = Math.Log(budget + Trace);
        int within = rivals.TakeWhile(rival => LogHarm(rival) <= limit).Count();
        if (within == 0 || within == rivals.Count)
        {
            return rule.OffsetOf(Math.Max(0, within - 1));
        }

        (double below, double above) = (LogHarm(rivals[within - 1]), LogHarm(rivals[within]));
        return double.Lerp(rule.OffsetOf(within - 1), rule.OffsetOf(within), (limit - below) / (above - below));
    }
}
