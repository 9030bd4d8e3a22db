using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>
/// The budget is a ceiling, and no aim. Where UAVs disturb each other, more power can lower their rates, and where a need is met
/// already it only adds harm.
/// </summary>
internal static class SimpleRuleFit
{
    /// <summary>
    /// For a rule that was turned up to the budget: the lowest of that setting, half of it and none that does as well as any.
    /// </summary>
    public static Tried NoLouderThanPays(this Trials trials, Tried fitted, RateGoal goal, Seeds seeds)
    {
        Deployment loudest = fitted.Deployment;
        if (loudest.KnobDb <= 0)
        {
            return fitted;
        }

        double[] knobsDb = [0, Math.Round(loudest.KnobDb / 2, 1), loudest.KnobDb];
        Tried[] tried = trials.Run(Array.ConvertAll(knobsDb, knobDb => loudest with { KnobDb = knobDb }), seeds);
        CellResult[] runs = TuningGoal.UsableFirst(Array.ConvertAll(tried, each => each.Runs));
        Allowance allowance = new Allowance(goal, Comparison.LeastThatMatters).Among(runs);
        CellResult best = runs.MaxBy(each => each.Rate(allowance.Goal)) ?? runs[0];

        // Half, so that what this gives up cannot by itself put the rule behind an optimiser.
        return tried.First(each => runs.Contains(each.Runs) && allowance.LossOf(each.Runs, best) <= allowance.Size / 2);
    }
}
