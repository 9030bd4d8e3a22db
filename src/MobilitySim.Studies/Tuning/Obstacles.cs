using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What keeps every candidate from a link worth having.</summary>
internal enum Obstacle
{
    Budget,
    Coverage,
    OtherUavs,

    /// <summary>The need is over the band's top rate.</summary>
    Bandwidth,

    /// <summary>Those that pilots give.</summary>
    Estimates,
}

internal static class Obstacles
{
    // The budget is an obstacle if ignoring it saves this share of the flight.
    private const double LeastSaved = 0.1;

    /// <summary>
    /// The budget, if the link is much better where that is ignored. And unless it is then usable, what limits it where it is
    /// weakest, with all the power that a tuning may give.
    /// </summary>
    public static Obstacle[] Find(TuningSetup setup, Trials trials, Contest contest, Seeds seeds)
    {
        ScenarioSettings settings = setup.Scenario.Settings;
        double topKbps = settings.GrantKHz() * setup.Scenario.Band.Rate.RateBpsHz(double.PositiveInfinity);
        if (settings.Simulation.NeedKbps > topKbps)
        {
            return [Obstacle.Bandwidth];
        }

        trials.Step = "finding why no candidate is good enough";
        Deployment simple = contest.Fresh[0].Deployment;
        (Scenario scenario, SweepCell cell) = setup.Cell(simple with { KnobDb = simple.Candidate.Knob.HighestDb });
        (CellResult loud, WeakestStretch? weakest) = trials.Profile(scenario, cell, seeds);
        CellResult[] tried = [.. contest.Fresh.Select(each => each.Runs), contest.Today.Runs, loud];
        CellResult[] overBudget = Array.FindAll(tried, runs => runs.GroundHarmInFlight?.Mean > contest.Ranking.MostHarm);
        if (Array.Exists(overBudget, TuningGoal.IsUsable))
        {
            return [Obstacle.Budget];
        }

        Obstacle limit = weakest?.Limit switch
        {
            StretchLimit.OtherUavs => Obstacle.OtherUavs,
            StretchLimit.PilotNoise or StretchLimit.SharedPilot or StretchLimit.Ageing or StretchLimit.PilotTime =>
                Obstacle.Estimates,
            _ => Obstacle.Coverage,
        };
        bool budgetMatters = Array.Exists(overBudget, runs => Failing(runs) <= Failing(contest.Winner.Runs) - LeastSaved);
        return budgetMatters ? [Obstacle.Budget, limit] : [limit];
    }

    /// <summary>The share of the flight that is under the need or in an outage.</summary>
    private static double Failing(CellResult runs) => Math.Max(runs.Outage.Mean, 1 - runs.NeedMet?.Mean ?? 0);
}
