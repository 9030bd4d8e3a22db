using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Trajectories;

namespace MobilitySim.Studies.Mapping;

/// <summary>How often a modem changed its cell along a log, and how often <c>a3</c> does along the same path on a map.</summary>
internal sealed record HandoverRates(double MeasuredPerMin, double PredictedPerMin, double Minutes);

internal static class LoggedHandovers
{
    private const int SeedCount = 4;
    private const double ShortestS = 60;
    private const double LongestS = 3600;

    // A longer gap, such as for a new battery, counts as only this long.
    private const double LongestStepS = 10;

    /// <summary>Over the log's first hour. Null if it has no minute of times and serving cells.</summary>
    public static HandoverRates? Along(SurveyLog log, StoredMap map, CancellationToken stopping)
    {
        TimedScan[] served =
        [
            .. log
                .Scans.Where(scan => scan.ServingCell is not null && double.IsFinite(scan.TimeS))
                .DistinctBy(scan => scan.TimeS),
        ];
        Waypoint[] path = [.. PathOf(served).TakeWhile(place => place.TimeS <= LongestS)];
        if (path is not [.., { TimeS: >= ShortestS }])
        {
            return null;
        }

        double minutes = path[^1].TimeS / 60;
        int changeCount = served
            .Take(path.Length)
            .Zip(served.Skip(1).Take(path.Length - 1))
            .Count(pair => pair.First.ServingCell != pair.Second.ServingCell);
        return new HandoverRates(changeCount / minutes, Simulate(new Trajectory("checked", path), map, stopping), minutes);
    }

    private static IEnumerable<Waypoint> PathOf(TimedScan[] scans)
    {
        double timeS = 0;
        foreach ((int index, TimedScan timed) in scans.Index())
        {
            timeS += index == 0 ? 0 : Math.Min(LongestStepS, timed.TimeS - scans[index - 1].TimeS);
            yield return new Waypoint(timeS, timed.Scan.Place.X, timed.Scan.Place.Y, timed.Scan.Place.Z);
        }
    }

    /// <summary>Handovers follow the downlink at the rule's own times, so neither ground users nor a fine tick are needed.</summary>
    private static double Simulate(Trajectory flight, StoredMap map, CancellationToken stopping)
    {
        string[] assignments =
        [
            $"{MapSettings.Key}={MapDocument.FileName}",
            "Optimizer:Solver=a3",
            "Network:GroundUsersPerStation=0",
            "Simulation:Tick=1",
        ];
        ScenarioSettings settings = assignments
            .Aggregate(SettingLayers.Defaults, (layers, each) => layers.WithAssignment(each, "map"))
            .Bind();
        Scenario scenario = Scenario.Resolve(settings, new Flights([], [flight], Frame: null, Notes: []) { Map = map });
        var plan = new SweepPlan([(scenario, SweepCell.Of(settings, []))], SeedCount);
        return new SweepResults(plan.Manifest, SweepRunner.RunAll(plan, stopping)).Cells[0].HandoversPerMin;
    }
}
