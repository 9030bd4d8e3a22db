using System.Runtime.InteropServices;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Cleaning;

/// <summary>Turns a track's altitudes into heights above flat ground.</summary>
internal static class Altitudes
{
    /// <summary>Ground that rises by less is flat enough: about two masts' heights.</summary>
    public const double FlatWithinM = 50;

    private const double LandingM = 10;

    // An aircraft that stands on the ground seems to wander, but not this far.
    private const double ShortestFlightM = 50;

    /// <summary>Gives every fix an altitude: from its neighbours, or the default where the track has none.</summary>
    public static Track Fill(Track track, ReadOptions options, CleaningLog log)
    {
        if (track.Fixes.Exists(HeightGaps.IsKnown))
        {
            if (HeightGaps.Fill(track) is int filledCount and > 0)
            {
                log.Warn($"{Wording.Count(filledCount, "position")} without an altitude, {HeightGaps.Remedy}");
            }

            return track with
            {
                AltitudeReference = options.AltitudeReference ?? track.AltitudeReference,
            };
        }

        double heightM = options.DefaultHeightM ?? ReadOptions.UsualHeightM;
        if (options.DefaultHeightM is null)
        {
            log.Warn($"there are no altitudes, so the path is flown {heightM} m above the ground (change with --default-height)");
        }

        return track with
        {
            Fixes = track.Fixes.ConvertAll(fix => fix with { AltitudeM = heightM }),
            AltitudeReference = AltitudeReference.Ground,
        };
    }

    public static Track Ground(Track track, ReadOptions options, CleaningLog log)
    {
        if (track.AltitudeReference == AltitudeReference.SeaLevel)
        {
            SubtractGround(track, options, log);
        }

        if (track.AltitudeReference == AltitudeReference.Ground && options.GroundElevationM is not null)
        {
            log.Warn(
                "--ground-elevation has no effect, because the heights are taken as above the ground; "
                    + "if they are not, add --altitude-reference sealevel"
            );
        }

        WarnOfHighLanding(track, log);
        double lowestM = track.Fixes.Min(fix => fix.AltitudeM);
        if (lowestM < -Track.AltitudeDriftM)
        {
            log.Warn(
                $"the path goes {-lowestM:0.#} m underground, and is flown at ground level there; "
                    + "check --altitude-reference and --ground-elevation"
            );
        }

        return track;
    }

    /// <summary>A steep descent at a track's end is a landing, so one that ends high up shows that the ground rises.</summary>
    private static void WarnOfHighLanding(Track track, CleaningLog log)
    {
        Fix last = track.Fixes[^1];
        double riseM = last.AltitudeM - track.Fixes[0].AltitudeM;
        if (track.AltitudeReference == AltitudeReference.Ground || Math.Min(riseM, last.AltitudeM) < FlatWithinM)
        {
            return;
        }

        int above = track.Fixes.FindLastIndex(fix => fix.AltitudeM >= last.AltitudeM + LandingM);
        if (above >= 0 && track.HorizontalDistanceM(track.Fixes[above], last) < LandingM)
        {
            log.Warn(
                $"the path seems to land {riseM:0} m above its start, but the ground is taken as flat, so it ends in the air; "
                    + "heights above the ground would serve better"
            );
        }
    }

    private static void SubtractGround(Track track, ReadOptions options, CleaningLog log)
    {
        double? knownM = options.GroundElevationM ?? track.GroundElevationM;
        double groundM = knownM ?? track.Fixes[0].AltitudeM;
        foreach (ref Fix fix in CollectionsMarshal.AsSpan(track.Fixes))
        {
            fix = fix with { AltitudeM = fix.AltitudeM - groundM };
        }

        if (knownM is null)
        {
            log.Warn(
                $"altitudes are above {(track.IsAboveEllipsoid ? "the WGS84 ellipsoid" : "sea level")}, "
                    + $"and the first, {groundM:0.#} m, is taken as the ground (change with --ground-elevation)"
            );
            WarnOfStartInTheAir(track, log);
        }
        else if (track.IsAboveEllipsoid)
        {
            log.Warn(
                "this format's altitudes are above the WGS84 ellipsoid, which lies up to 100 m from sea level; "
                    + "--ground-elevation is taken as above the same surface"
            );
        }
    }

    /// <summary>A plan, or a log that begins in the air, never gets far above its first altitude.</summary>
    private static void WarnOfStartInTheAir(Track track, CleaningLog log)
    {
        double LengthUnderM(double heightM) =>
            track
                .Fixes.Zip(track.Fixes.Skip(1))
                .Where(leg => Math.Max(leg.First.AltitudeM, leg.Second.AltitudeM) <= heightM)
                .Sum(leg => track.HorizontalDistanceM(leg.First, leg.Second));

        double pathM = track.HorizontalPathM;
        bool getsAway = track.Fixes.Exists(fix => track.HorizontalDistanceM(track.Fixes[0], fix) > ShortestFlightM);
        if (!getsAway || LengthUnderM(LandingM) < pathM / 2)
        {
            return;
        }

        string finding = track.Fixes.TrueForAll(fix => fix.AltitudeM <= Track.AltitudeDriftM)
            ? "the whole path lies on the ground"
            : $"half of the path or more lies within {LandingM} m of the ground";
        log.Warn(
            $"{finding}. If it starts in the air, give the ground's altitude with --ground-elevation; "
                + "if the altitudes are heights above the ground, add --altitude-reference ground"
        );
    }
}
