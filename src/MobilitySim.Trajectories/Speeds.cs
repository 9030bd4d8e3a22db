namespace MobilitySim.Trajectories;

/// <summary>What the readers and the cleaning hold true of speeds.</summary>
internal static class Speeds
{
    /// <summary>That a file may state.</summary>
    public const double FastestMps = 1e3;

    /// <summary>Of a flight that rests on a guess about a column.</summary>
    public const double FastestGuessedMps = 100;

    /// <summary>Of nearly any drone.</summary>
    public const double FastestClimbMps = 15;

    /// <summary>A receiver that stands still reports less, and its jitter would take minutes at such a speed.</summary>
    public const double SlowestRecordedMps = 0.5;

    /// <summary>A file's speed is for the leg that leaves a waypoint, and a fix has that of the leg that ends there.</summary>
    public static void MoveToLegEnds(List<Fix> path)
    {
        for (int index = path.Count - 1; index > 0; index--)
        {
            path[index] = path[index] with { SpeedMps = path[index - 1].SpeedMps };
        }
    }

    /// <summary>For each second in which the track climbs faster than a drone, slowest first.</summary>
    public static double[] FastClimbsMps(Track track, double heightScale = 1)
    {
        double ClimbMps(Fix from, Fix to) => heightScale * (to.AltitudeM - from.AltitudeM) / (to.TimeS - from.TimeS);

        Fix[] eachSecond =
        [
            .. track.TimedFixes().Where(fix => double.IsFinite(fix.AltitudeM)).DistinctBy(fix => Math.Floor(fix.TimeS)),
        ];
        double[] climbsMps = [.. eachSecond.Zip(eachSecond.Skip(1), ClimbMps)];

        // A receiver's spike rises once, and a climb goes on.
        return [.. climbsMps.Zip(climbsMps.Skip(1), Math.Min).Where(climbMps => climbMps > FastestClimbMps).Order()];
    }
}
