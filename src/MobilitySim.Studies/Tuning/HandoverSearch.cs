using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>
/// Chooses the offset and the time to trigger of <c>a3</c>. As with a period, it takes the calmest that will
/// do: the fewest handovers among those that keep the link as well as any, and lose no rate that matters.
/// </summary>
internal sealed class HandoverSearch(TuningSetup setup, TuningGoal goal, Trials trials)
{
    public const string OffsetKey = "Handover:A3OffsetDb";
    public const string TimeKey = "Handover:A3TimeToTrigger";

    // Values that 3GPP allows. The rule looks every 100 ms, so finer times would come to the same.
    private static readonly double[] TimesS = [0, 0.1, 0.256, 0.48];

    /// <summary>The tuning's settings with the two put in, if its band has any to try. One that the user has set stays.</summary>
    public SettingLayers Choose(SeedPlan seeds)
    {
        if (setup.Band.A3OffsetsDb is [])
        {
            return setup.Layers;
        }

        trials.Step = "fitting the simple rules to the budget";
        Tried fitted = trials.Fit([new Candidates(setup, setup.Layers).Simple(PowerMode.Fixed).Once], seeds.Screening)[0];
        Deployment simple = trials.NoLouderThanPays(fitted, goal.Protects, seeds.Screening).Deployment;
        trials.Step = "choosing a3's offset and time to trigger";
        HandoverSettings given = setup.Scenario.Settings.Handover;
        HandoverSettings usual = new();

        // A stored scenario spells out the defaults too, and those are no choice of the user's.
        double[] offsetsDb = given.A3OffsetDb == usual.A3OffsetDb ? setup.Band.A3OffsetsDb : [given.A3OffsetDb];
        Duration[] times =
            given.A3TimeToTrigger == usual.A3TimeToTrigger
                ? Array.ConvertAll(TimesS, Duration.FromSeconds)
                : [given.A3TimeToTrigger];
        Deployment[] grid =
        [
            .. from offsetDb in offsetsDb from time in times select simple.With(OffsetKey, offsetDb).With(TimeKey, time),
        ];
        Tried[] tried = trials.Run(grid, seeds.Choosing.Take(seeds.Looks[^1]));
        SettingLayers chosen = tried[Calmest([.. tried.Select(each => each.Runs)], goal.Protects)].Deployment.Layers;
        return setup.Layers.Set(OffsetKey, chosen.TextOf(OffsetKey)).Set(TimeKey, chosen.TextOf(TimeKey));
    }

    public static int Calmest(CellResult[] runs, RateGoal goal)
    {
        CellResult safest = runs.MinBy(each => each.FailuresPerMin?.Mean) ?? runs[0];
        CellResult[] safe = Array.FindAll(runs, each => !each.LosesLinkMoreThan(safest));
        Allowance allowance = new Allowance(goal, Comparison.LeastThatMatters).Among(safe);
        CellResult best = safe.MaxBy(each => each.Rate(allowance.Goal)) ?? safest;
        return Array.IndexOf(
            runs,
            safe.Where(each => allowance.LossOf(each, best) <= allowance.Size).MinBy(each => each.HandoversPerMin)
        );
    }
}
