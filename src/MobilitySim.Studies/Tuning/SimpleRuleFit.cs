using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>
/// The budget is a ceiling, and no aim. Where UAVs disturb each other, more power can lower their rates, and where a need is met
/// already it only adds harm.
/// </summary>
internal static class SimpleRuleFit
{
    /// <summary>Fits rules from rough settings. One that does as well far under the budget is spared the rounds of a close fit.</summary>
    public static Tried[] FitSimpleRules(this Trials trials, Deployment[] rough, RateGoal goal, double budget, Seeds seeds)
    {
        // All in one round first, so that they share their worlds.
        trials.Run([.. rough.SelectMany(UpTo)], seeds);
        Tried[] quiet = Array.ConvertAll(trials.Run(rough, seeds), tried => trials.NoLouderThanPays(tried, goal, seeds));
        bool IsSettled(int rule) =>
            quiet[rule].Deployment.KnobDb < rough[rule].KnobDb && quiet[rule].Runs.GroundHarmInFlight?.High <= budget;

        int[] open = [.. Enumerable.Range(0, rough.Length).Where(rule => !IsSettled(rule))];
        foreach ((int rule, Tried fitted) in open.Zip(trials.Fit(Array.ConvertAll(open, rule => rough[rule]), seeds)))
        {
            quiet[rule] = trials.NoLouderThanPays(fitted, goal, seeds);
        }

        return quiet;
    }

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

        Tried[] tried = trials.Run(UpTo(loudest), seeds);
        CellResult[] runs = TuningGoal.UsableFirst(Array.ConvertAll(tried, each => each.Runs));
        Allowance allowance = new Allowance(goal, Comparison.LeastThatMatters).Among(runs);
        CellResult best = runs.MaxBy(each => each.Rate(allowance.Goal)) ?? runs[0];

        // Half, so that what this gives up cannot by itself put the rule behind an optimiser.
        return tried.First(each => runs.Contains(each.Runs) && allowance.LossOf(each.Runs, best) <= allowance.Size / 2);
    }

    private static Deployment[] UpTo(Deployment loudest) =>
        loudest.KnobDb <= 0
            ? [loudest]
            : [loudest with { KnobDb = 0 }, loudest with { KnobDb = Math.Round(loudest.KnobDb / 2, 1) }, loudest];
}
