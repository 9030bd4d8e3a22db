using MobilitySim.Input;

namespace MobilitySim.Trajectories.Cleaning;

/// <summary>
/// Asks whether what a reader gave can be a flight. It doubts only what the file left unstated, so a table with units and a
/// column of UAVs, such as a run's stored flight, always passes.
/// </summary>
internal static class Plausibility
{
    private const double HighestFlightM = 12_000;
    private const double HighestGroundDriftM = 20;

    public static TrackFile Check(TrackFile file, ReadOptions options)
    {
        Track? longest = file.Tracks.MaxBy(track => track.Fixes.Count);
        if (longest is not { Fixes.Count: > 1 })
        {
            return TimeScale.Settle(file, options);
        }

        file = CheckHeights(PlaceScale.Settle(file, longest, options), options);
        file = TimeScale.Settle(file, options);
        RefuseCollapsedTimes(file, longest);
        file = file.Unstated.HasFlag(Unstated.HeightUnit) ? WarnOfFastClimbs(file, longest) : file;
        if (file.Unstated.HasFlag(Unstated.Uavs) && !options.Table.Columns.ContainsKey("uav"))
        {
            RefuseShuttling(file, options);
        }

        return file;
    }

    private static TrackFile CheckHeights(TrackFile file, ReadOptions options)
    {
        (double lowestM, double highestM) = file.Range(fix => fix.AltitudeM);
        if (file.Unstated.HasFlag(Unstated.HeightUnit) && highestM - lowestM > HighestFlightM)
        {
            throw new BadInputException(
                file.Name,
                $"the heights span {highestM - lowestM:N0}, too much for metres; give their unit with --unit z=mm, cm, ft or m"
            );
        }

        // Indoors, a whole flight stays within the drift of an outdoor one.
        bool isBelow = lowestM < -Track.AltitudeDriftM ? highestM < -lowestM / 4 : lowestM < -1 && highestM < -lowestM / 10;
        if (file.Unstated.HasFlag(Unstated.Axes) && isBelow)
        {
            throw new BadInputException(
                file.Name,
                $"z runs from {lowestM:0.#} to {highestM:0.#} m, so it seems to point down. "
                    + "If x is north, y east and z down, add --axes ned; if z points up, add --axes enu"
            );
        }

        bool mayBeSeaLevel =
            file.Unstated.HasFlag(Unstated.Reference) && options.AltitudeReference is null && lowestM > HighestGroundDriftM;
        return mayBeSeaLevel
            ? file.Warning(
                $"the altitudes never fall below {lowestM:0.#} m, and are taken as above the ground; "
                    + "if they are above sea level, add --altitude-reference sealevel"
            )
            : file;
    }

    /// <summary>Decimetres or centimetres, taken as metres, make a usual climb faster than nearly any drone's.</summary>
    private static TrackFile WarnOfFastClimbs(TrackFile file, Track longest)
    {
        const int FewestFastSeconds = 5;
        double[] fastMps = Speeds.FastClimbsMps(longest);
        return fastMps.Length < FewestFastSeconds
            ? file
            : file.Warning(
                $"the heights have no unit, and as metres they climb at {fastMps[fastMps.Length / 2]:N0} m/s; "
                    + "if they are not, add --unit z=dm, cm or ft"
            );
    }

    /// <summary>A recorder's useless times are ignored later, but times written for a simulation are meant.</summary>
    private static void RefuseCollapsedTimes(TrackFile file, Track longest)
    {
        (double firstS, double lastS) = file.Range(fix => fix.TimeS);
        bool isWritten = file.Tracks.All(track => track.IsOnScenarioClock);
        if (isWritten && lastS - firstS < Track.ShortestS / 2 && longest.HorizontalPathM > 1 && longest.Fixes.Count > 2)
        {
            throw new BadInputException(
                file.Name,
                $"the times span only {lastS - firstS:G2} s, in which the path covers {longest.HorizontalPathM:N0} m. "
                    + "Give their unit with --unit time=UNIT, or ignore them with --column time=none"
            );
        }
    }

    /// <summary>The rows of several UAVs, taken as one, shuttle between them. Impossible steps are left to Jumps.</summary>
    private static void RefuseShuttling(TrackFile file, ReadOptions options)
    {
        const double ShortestM = 10;
        const double FastMps = 40;
        const int FewestTurns = 5;
        foreach (Track track in file.Tracks)
        {
            IReadOnlyList<Fix> fixes = track.TimedFixes();
            double pathM = 0;
            List<(Fix Fix, double LegM)> turns = [];
            for (int index = 1; index + 1 < fixes.Count; index++)
            {
                (Fix before, Fix fix, Fix after) = (fixes[index - 1], fixes[index], fixes[index + 1]);
                double legM = track.HorizontalDistanceM(before, fix);
                double legS = fix.TimeS - before.TimeS;
                pathM += legM;
                bool isFast = legM > Math.Max(ShortestM, FastMps * legS) && Jumps.IsReachable(legM, legS, options.MaxSpeedMps);
                if (isFast && track.HorizontalDistanceM(before, after) < Math.Max(legM, track.HorizontalDistanceM(fix, after)))
                {
                    turns.Add((fix, legM));
                }
            }

            if (turns.Count >= Math.Max(FewestTurns, fixes.Count / 20) && turns.Sum(turn => turn.LegM) > pathM / 3)
            {
                throw new CleaningLog(file, null, []).Refuse(
                    turns[0].Fix,
                    $"the position jumps {turns[0].LegM:N0} m and back, {turns.Count:N0} times in all, "
                        + "as if between several UAVs. "
                        + "Name their column with --column uav=HEADER, or say that it is one with --column uav=none"
                );
            }
        }
    }
}
