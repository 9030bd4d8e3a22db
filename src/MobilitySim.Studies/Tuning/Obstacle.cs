using MobilitySim.Scenarios;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What keeps every candidate from a link worth having.</summary>
internal enum Obstacle
{
    Budget,
    Coverage,
    OtherUavs,

    /// <summary>The band's top rate is too low.</summary>
    Bandwidth,
}

internal static class Obstacles
{
    /// <summary>
    /// It is the budget if the link is usable once that is ignored. Otherwise it is what limits the link where it is weakest,
    /// with all the power that a tuning may give.
    /// </summary>
    public static Obstacle Find(TuningSetup setup, Trials trials, Contest contest, Seeds seeds)
    {
        if (contest.Fresh.Append(contest.Today).Any(tried => IsUsableBeyondBudget(tried.Runs, contest.Ranking)))
        {
            return Obstacle.Budget;
        }

        trials.Step = "finding why no candidate is good enough";
        Deployment simple = contest.Fresh[0].Deployment;
        (Scenario scenario, SweepCell cell) = setup.Cell(simple with { KnobDb = simple.Candidate.Knob.HighestDb });
        (CellResult loud, WeakestStretch? weakest) = trials.Profile(scenario, cell, seeds);
        return weakest?.Limit switch
        {
            _ when IsUsableBeyondBudget(loud, contest.Ranking) => Obstacle.Budget,
            StretchLimit.OtherUavs => Obstacle.OtherUavs,
            StretchLimit.Ceiling => Obstacle.Bandwidth,
            _ => Obstacle.Coverage,
        };
    }

    private static bool IsUsableBeyondBudget(CellResult runs, Ranking ranking) =>
        TuningGoal.IsUsable(runs) && runs.GroundHarmInFlight?.Mean > ranking.MostHarm;
}
