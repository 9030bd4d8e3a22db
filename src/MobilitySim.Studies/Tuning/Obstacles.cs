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

    /// <summary>Too many share a cell.</summary>
    SharedCells,
}

internal static class Obstacles
{
    // The budget is an obstacle if ignoring it saves this share of the flight.
    private const double LeastSaved = 0.1;

    // With sound estimates, ground users on the narrow band hardly ever miss while the UAVs are silent.
    private const double MostSoundFloor = 0.05;

    /// <summary>
    /// The budget, if the link is much better where that is ignored. And unless it is then usable, what limits it where it is
    /// weakest, with all the power that a tuning may give.
    /// </summary>
    public static Obstacle[] Find(TuningSetup setup, Trials trials, Contest contest, Seeds seeds)
    {
        ScenarioSettings settings = setup.Scenario.Settings;
        if (settings.NeedKbps() > settings.TopKbps(setup.Scenario.Band.Rate))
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
            return HasPoorPilots(setup.Scenario, loud) ? [Obstacle.Estimates, Obstacle.Budget] : [Obstacle.Budget];
        }

        Obstacle limit = weakest?.Limit switch
        {
            StretchLimit.OtherUavs => Obstacle.OtherUavs,
            StretchLimit.SharedCell => Obstacle.SharedCells,
            StretchLimit.PilotNoise or StretchLimit.SharedPilot or StretchLimit.Ageing or StretchLimit.PilotTime =>
                Obstacle.Estimates,
            _ => HasPoorPilots(setup.Scenario, loud) ? Obstacle.Estimates : Obstacle.Coverage,
        };
        bool budgetMatters = Array.Exists(overBudget, runs => Failing(runs) <= Failing(contest.Winner.Runs) - LeastSaved);
        return budgetMatters ? [Obstacle.Budget, limit] : [limit];
    }

    /// <summary>Shared or old pilots blunt the beams, so that every UAV does more harm for its rate.</summary>
    private static bool HasPoorPilots(Scenario scenario, CellResult runs) =>
        scenario.Band.Pilots is { } plan && (plan.Count < scenario.Band.MostUsers || runs.GroundFloor?.Mean > MostSoundFloor);

    /// <summary>The share of the flight that is under the need or in an outage.</summary>
    private static double Failing(CellResult runs) => Math.Max(runs.Outage.Mean, 1 - runs.NeedMet?.Mean ?? 0);
}
