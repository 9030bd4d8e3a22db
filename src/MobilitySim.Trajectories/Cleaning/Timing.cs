using MobilitySim.Input;

namespace MobilitySim.Trajectories.Cleaning;

/// <summary>Gives a track strictly rising times.</summary>
internal static class Timing
{
    // A clock that falls back further than this, and runs on from there, was restarted.
    private const double LongestJitterS = 5;

    // Positions logged under one coarse time stamp lie closer than this; two vehicles seldom do.
    private const double FarthestRepeatM = 50;

    public static bool HasUsableTimes(Track track, CleaningLog log)
    {
        int timedCount = track.Fixes.Count(fix => double.IsFinite(fix.TimeS));
        if (timedCount == 0)
        {
            return false;
        }

        double firstS = track.Fixes.First(fix => double.IsFinite(fix.TimeS)).TimeS;
        bool neverAdvances = track.Fixes.Count > 1 && !track.Fixes.Exists(fix => Math.Abs(fix.TimeS - firstS) >= Track.ShortestS);
        if ((neverAdvances || timedCount * 2 < track.Fixes.Count) && !track.IsOnScenarioClock)
        {
            log.Warn("the times are missing or never advance, and are ignored");
            return false;
        }

        log.Dropped(track.Fixes.RemoveAll(fix => !double.IsFinite(fix.TimeS)), "with no time");
        return true;
    }

    /// <summary>Times a path by its legs' speeds and its waits.</summary>
    public static Track Fly(Track path, ReadOptions options, CleaningLog log)
    {
        double defaultSpeedMps = options.DefaultSpeedMps ?? ReadOptions.UsualSpeedMps,
            timeS = 0;
        List<Fix> timed = [];
        bool usedDefault = false;
        foreach (Fix waypoint in path.Fixes)
        {
            double legM = timed.Count == 0 ? 0 : path.DistanceM(timed[^1], waypoint);
            if (timed.Count == 0 || legM > 1e-3)
            {
                usedDefault |= legM > 0 && !(waypoint.SpeedMps > 0);
                timeS += legM / (waypoint.SpeedMps > 0 ? waypoint.SpeedMps : defaultSpeedMps);
                timed.Add(waypoint with { TimeS = timeS });
            }

            if (waypoint.HoldS > 1e-3)
            {
                timeS += waypoint.HoldS;
                timed.Add(waypoint with { TimeS = timeS });
            }
        }

        if (usedDefault && options.DefaultSpeedMps is null)
        {
            log.Warn(
                $"where the file gives neither times nor a speed, "
                    + $"the path is flown at {defaultSpeedMps} m/s (change with --default-speed)"
            );
        }

        return path with
        {
            Fixes = timed,
            IsPlanned = true,
            IsOnScenarioClock = true,
            UnixTimeAtZeroS = null,
        };
    }

    /// <summary>Sorts a table; in a log, drops what runs backwards and starts a new track where the clock restarted.</summary>
    public static List<Track> Order(Track track, CleaningLog log)
    {
        List<Fix> fixes = track.Fixes;
        if (!track.MayBeShuffled)
        {
            log.Dropped(DropStrayTimes(fixes), "whose time is far from both its neighbours'");
        }
        else if (fixes.Zip(fixes.Skip(1)).Any(pair => pair.Second.TimeS < pair.First.TimeS))
        {
            fixes = [.. fixes.OrderBy(fix => fix.TimeS)];
            log.Warn("the rows were out of order, and are sorted by time");
        }

        List<Track> pieces = [track with { Fixes = [fixes[0]] }];
        double shiftS = 0;
        int repeated = 0,
            backward = 0;
        foreach (Fix fix in fixes.Skip(1))
        {
            Fix last = pieces[^1].Fixes[^1];
            double stepS = fix.TimeS + shiftS - last.TimeS;
            if (stepS >= 1e-6)
            {
                pieces[^1].Fixes.Add(fix with { TimeS = fix.TimeS + shiftS });
            }
            else if (stepS < -LongestJitterS)
            {
                shiftS += 1 - stepS;
                string name = $"{track.Name ?? "flight"} ({pieces.Count + 1})";
                pieces.Add(track with { Name = name, Fixes = [fix with { TimeS = fix.TimeS + shiftS }], UnixTimeAtZeroS = null });
            }
            else if (track.MayBeShuffled && track.DistanceM(last, fix) > FarthestRepeatM)
            {
                throw log.Refuse(
                    fix,
                    $"has the time of {log.RowOf(last)} but lies {track.DistanceM(last, fix):N0} m away; "
                        + "if the table holds several UAVs, name their column with --column uav=HEADER; "
                        + "if its times are too coarse, name finer ones with --column time=HEADER or ignore them with time=none"
                );
            }
            else
            {
                backward += stepS < 0 ? 1 : 0;
                repeated += stepS < 0 ? 0 : 1;
            }
        }

        log.Dropped(repeated, "with a repeated time (the first is kept)");
        log.Dropped(backward, "whose time runs backwards");
        if (pieces.Count == 1)
        {
            return pieces;
        }

        log.Warn(
            $"the clock restarts {Wording.Count(pieces.Count - 1, "time")}; "
                + "each part is a track of its own, flown 1 s after the one before"
        );
        return [.. pieces.Select(piece => piece with { FixesRead = piece.Fixes.Count })];
    }

    /// <summary>A damaged time stamp must not pass for a restart, nor hold back everything after it.</summary>
    private static int DropStrayTimes(List<Fix> fixes)
    {
        const double DayS = 86_400;
        int count = fixes.Count,
            kept = 1;
        if (
            fixes is [Fix first, Fix second, Fix third, ..]
            && Math.Abs(second.TimeS - first.TimeS) > DayS
            && Math.Abs(third.TimeS - second.TimeS) < DayS
        )
        {
            fixes.RemoveAt(0);
        }

        for (int index = 1; index < fixes.Count; index++)
        {
            double beforeS = fixes[kept - 1].TimeS,
                timeS = fixes[index].TimeS;
            bool isStray =
                index + 1 < fixes.Count
                    ? fixes[index + 1].TimeS is var afterS
                        && afterS >= beforeS
                        && (timeS < beforeS - LongestJitterS || timeS > afterS + LongestJitterS)
                    : timeS < beforeS - LongestJitterS || (kept > 1 && timeS > beforeS + DayS);
            if (!isStray)
            {
                fixes[kept++] = fixes[index];
            }
        }

        fixes.RemoveRange(kept, fixes.Count - kept);
        return count - kept;
    }
}
