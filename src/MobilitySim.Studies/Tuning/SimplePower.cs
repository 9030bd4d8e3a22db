using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>The one power level to recommend for the simple rule, and what others gain over that rule.</summary>
internal static class SimplePower
{
    private const double StepDb = 0.5;

    /// <summary>The highest offset whose mean harm is within the budget, but none that backs off below the outage rate.</summary>
    /// <param name="rivals">By rising offset.</param>
    /// <param name="settings">Gives the budget, the most boost and the outage rate.</param>
    public static double OffsetDb(IReadOnlyList<CellResult> rivals, ScenarioSettings settings)
    {
        // Harm grows about exponentially with the offset. The small term keeps its log finite.
        const double Trace = 1e-5;
        double withinBudgetDb = Crossing(
            rivals,
            rival => Math.Log(Math.Max(0, rival.GroundHarm?.Mean ?? 0) + Trace),
            Math.Log(settings.Power.GroundBudget.Value + Trace)
        );
        double keepsLinkDb = Crossing(rivals, rival => rival.P05Rate.Mean, settings.OutageBpsHz());
        double offsetDb = Math.Max(Math.Floor(withinBudgetDb / StepDb), Math.Ceiling(Math.Min(keepsLinkDb, 0) / StepDb)) * StepDb;
        return Math.Min(offsetDb, settings.Power.MostBoostDb) + 0.0;
    }

    /// <summary>
    /// Compares at equal harm. Where a harm cannot be matched, as when there is none, the rule is given all the power that the
    /// budget allows instead, for every candidate alike.
    /// </summary>
    public static Comparison[] Compare(TunedRule rule, ScenarioSettings settings, params CellResult[] candidates)
    {
        Comparison[] matched = Array.ConvertAll(candidates, rule.Compare);
        double mostHarm = PeriodSearch.MostHarm(settings.Power.GroundBudget.Value, shortestHarm: 0);
        bool fallsBack =
            Array.Exists(matched, comparison => comparison.Standing == Standing.Unmatched)
            && !Array.Exists(candidates, candidate => candidate.GroundHarm?.Mean > mostHarm);
        double offsetDb = OffsetDb(rule.Rivals, settings);
        return fallsBack ? Array.ConvertAll(candidates, candidate => rule.CompareAt(candidate, offsetDb)) : matched;
    }

    /// <summary>The offset at which a rising figure first passes a limit, within those tried.</summary>
    private static double Crossing(IReadOnlyList<CellResult> rivals, Func<CellResult, double> figure, double limit)
    {
        double OffsetOf(int rival) => rivals[rival].Cell.RivalOffsetDb ?? 0;

        int within = rivals.TakeWhile(rival => figure(rival) <= limit).Count();
        if (within == 0 || within == rivals.Count)
        {
            return OffsetOf(Math.Max(0, within - 1));
        }

        (double below, double above) = (figure(rivals[within - 1]), figure(rivals[within]));
        return double.Lerp(OffsetOf(within - 1), OffsetOf(within), (limit - below) / (above - below));
    }
}
